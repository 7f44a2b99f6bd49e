load helpers

@test "a wrong kind comes with the remedy" {
    six_points | pts2dt > six.dt
    refuses 'ct2cq: stdin:1: expected a ct stream but got dt; pipe it through dt2ct first' ct2cq < six.dt
    refuses 'pipe it through dt2ct | ct2cq first' cq2qt six.dt
    six_points | refuses 'if it holds points, pipe it through pts2dt first' dt2ct
}

@test "a newer version or an unknown kind is refused" {
    six_points | pts2dt | sed '1s/1/2/' | refuses 'version 2 of the dt format' dt2ct
    six_points | pts2dt | sed '1s/dt/mesh/' | refuses "'mesh' is not a kind" pts2dt
}

@test "UTF-16 is named where only UTF-8 will do" {
    for tool in dt2ct pbm2rq ptsnear; do printf '\377\376q\0' | refuses 'stdin:1: this was saved as UTF-16' "$tool"; done
}

@test "CRLF and unknown sections are accepted" {
    six_points | pts2dt > six.dt
    dt2ct six.dt > expected
    sed 's/$/\r/' six.dt | dt2ct | cmp - expected
    awk '/^(points|hull|end)/ { print "notes 2\nend\nhull 1" } { print }' six.dt | dt2ct | cmp - expected
}

@test "a stream without its end, or with more after it, is refused" {
    six_points | pts2dt > six.dt
    sed '$d' six.dt | refuses 'cut short' dt2ct
    sed '$d' six.dt | refuses 'cut short' pts2dt
    cat six.dt six.dt | refuses "stdin:22: there is more after 'end'" dt2ct
}

@test "a count that lies is refused" {
    six_points | pts2dt > six.dt
    sed 's/^points 6/points 7/' six.dt | refuses 'stdin:9: the points section ends after 6 rows' dt2ct
    sed 's/^triangles 4/triangles 3/' six.dt | refuses "'triangles 3' on line 11 too low" dt2ct
    sed 's/^points 6/points 400000000/' six.dt | refuses 'ends after 6 rows' dt2ct
    sed 's/^hull 4/hull 99999999999/' six.dt | refuses 'too high' dt2ct
}

@test "a bad row is refused with its line" {
    six_points | pts2dt > six.dt
    sed 's/^2 4 3/2 6 3/' six.dt | refuses "stdin:15: '6' is out of range" dt2ct
    sed 's/^2 4 3/2 5 3/' six.dt | refuses 'stdin:15: point 5 is a duplicate' dt2ct
    sed 's/^2 4 3/2 4/' six.dt | refuses "stdin:15: expected 'A B C'" dt2ct
    sed 's/^0 4$/0 inf/' six.dt | refuses "stdin:6: expected 'X Y' but 'inf'" dt2ct
    sed 's/^0 4$/0 4\tx/' six.dt | refuses 'stdin:6: expected 0 attributes but got 1' dt2ct
}

@test "structure that does not hold together is refused" {
    six_points | pts2dt | with_rows triangles '0 1 2' '0 2 3' '1 4 2' '1 4 3' | refuses 'do not fit together' dt2ct
    six_points | to_ct | with_rows nodes '0 5' '0 3' '2 4' | refuses 'overlaps' ct2cq
    six_points | to_ct | with_rows order 0 1 2 4 4 | refuses 'listed twice' ct2cq
    six_points | to_cq | with_rows squares '0 1 4 6' '2 2 . .' | refuses 'second leaf' cq2qt
    six_points | to_cq | with_rows squares '0 1 4 6' '2 3 3 .' | refuses 'second leaf' cq2qt
    six_points | to_cq | with_rows squares '0 1 2 6' '4 3 . .' | refuses '2 is not a child of node 0' cq2qt
    six_points | to_cq | with_rows squares '0 1 4 6' '2 3 + .' | refuses 'before the quadtree of node 1 is complete' cq2qt
    six_points | to_cq | with_rows squares '0 1 4 6' '2 3 . .' '. . . .' | refuses 'belongs to no cluster' cq2qt
    six_points | to_emst | with_rows edges '0 1' | refuses 'cannot connect' emst2dt
    six_points | to_emst | with_rows edges '0 1' '2 3' '2 4' '3 4' | refuses 'edge 3 4 closes a cycle' emst2dt
    six_points | to_emst | with_rows edges '0 1' '0 3' '1 3' '2 4' | refuses 'edge 1 3 closes a cycle' emst2dt
    six_points | to_emst | with_rows edges '0 1' '0 3' '1 2' '2 4' '3 4' | refuses 'closes a cycle' emst2dt
}

@test "a saved stream of each kind and version is still read, whole" {
    for file in "$ROOT"/tests/saved/*; do
        qdcheck "$file"
    done
    for step in dt:dt2ct:ct ct:ct2cq:cq cq:cq2qt:qt qt:qt2wspd:wspd wspd:wspd2emst:emst emst:emst2dt:dt; do
        IFS=: read -r from tool to <<< "$step"
        "$tool" "$ROOT/tests/saved/version1.$from" | qdcheck --pass > got
        pts2dt got | without_origins | cmp - "$ROOT/tests/saved/version1.dt"
        case $to in dt | ct | qt | emst) without_origins < got | cmp - "$ROOT/tests/saved/version1.$to" ;; esac
    done
    rqdilate -r 0 --grid "$ROOT/tests/saved/version1.rq" | cmp - "$ROOT/tests/saved/version1.rq"
    equal "$(printf '5 3\n6 3\n' | rqlocate "$ROOT/tests/saved/version1.sq" | paste -sd ' ' -)" '1 0'
}

@test "a saved stream gives its user's table back, and reads a second file as it did the first" {
    printf '%s\n' 'Name;Alter;Lohn' 'a;21,5;900' 'b;50;1100,25' 'c;33;4000' > staff.csv
    qdexport --part rows --to csv "$ROOT/tests/saved/version1-with-origins.qt" | cmp - staff.csv
    equal "$(lines_of qt2knn --at staff.csv "$ROOT/tests/saved/version1-with-origins.qt")" '0 0 0|1 1 0|2 2 0|'
}

@test "a saved stream from a scan still gives its LAS file" {
    qdexport --to las "$ROOT/tests/saved/version1-with-las.pts" | ptsproject --heights us-foot > again
    for name in columns vertical points; do equal "$(section $name < again)" "$(section $name < "$ROOT/tests/saved/version1-with-las.pts")"; done
}
