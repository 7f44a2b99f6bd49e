# A filter works from the structure it is given: a wrong one must show in the result.
load helpers

# A flat rhombus. Its short diagonal, 1 3, is in the triangulation and in the tree.
rhombus() { printf '%s\n' '-100 0' '0 -1' '100 0' '0 1'; }
flipped_rhombus() { rhombus | pts2dt | with_rows triangles '0 1 2' '0 2 3'; }

@test "dt2ct follows a triangulation that lacks a needed edge" {
    equal "$(rhombus | to_ct | section nodes)" '0 4|1 3'
    equal "$(flipped_rhombus | dt2ct | section nodes)" '0 4'
}

@test "dtsplit keeps a flipped edge among the triangles that stay" {
    flipped_rhombus > flipped.dt
    dtsplit --box -100,-1,100,1 flipped.dt | cmp - flipped.dt
    qdgen grid 49 | pts2dt > grid.dt
    sed 's/^16 17 24$/16 17 23/; s/^16 24 23$/17 24 23/' grid.dt > flipped.dt
    seq 0 47 > all-but-a-corner
    dtsplit --keep all-but-a-corner flipped.dt > got
    equal "$(comm -13 <(dtsplit --keep all-but-a-corner grid.dt | sort) <(sort got))" $'16 17 23\n17 24 23'
}

@test "wspd2emst refuses pairs of which one is missing" {
    printf '%s\n' '0 0' '1 0' '3 0' | to_wspd > line.wspd
    equal "$(wspd2emst line.wspd | section edges)" '0 1|1 2'
    with_rows pairs '0 1' '0 2' < line.wspd | refuses 'do not cover all points' wspd2emst
}

@test "emst2dt is right on a random tree, but takes more steps" {
    qdgen uniform 3000 | to_emst > short.emst
    mapfile -t edges < <(awk 'BEGIN { for (i = 1; i < 3000; i++) print (i * i * 7919 + 13) % 10007 % i, i }')
    with_rows edges "${edges[@]}" < short.emst > long.emst
    emst2dt short.emst > expected
    emst2dt long.emst | cmp - expected
    [ "$(reported steps emst2dt long.emst)" -gt $((4 * $(reported steps emst2dt short.emst))) ]
}

@test "cq2qt takes its order from the squares" {
    printf '%s\n' '0 0' '1 0' '3 0' | to_cq > line.cq
    equal "$(section squares < line.cq)" '+ 2 . .|0 1 . .'
    with_rows squares '+ 2 . .' '1 0 . .' < line.cq | refuses 'against their coordinates' cq2qt
}

@test "ct2cq builds on the clusters it is given" {
    six_points | to_ct | with_rows nodes '0 5' | ct2cq > got
    equal "$(section nodes < got)" '0 5 2'
    printf '%s\n' '0 0' '1e-300 0' '-1e300 -1e300' '1e300 0' | to_ct | with_rows nodes '0 4' |
        refuses 'clusters inside it that the tree leaves out' ct2cq
}

@test "qt2wspd and wspd2emst refuse a tree or a pair that would mislead them" {
    six_points | to_qt | with_rows order 1 0 3 2 4 | refuses 'stdin:18: the children of node 0 5' qt2wspd
    six_points | to_wspd | with_rows pairs '5 0' | refuses 'not well separated' wspd2emst
    printf '0 0\n1 0\n' | to_wspd | with_rows pairs '0 1' '1 0' | refuses 'twice' wspd2emst
}

@test "a duplicate that a stream does not list is reported, not computed with" {
    for step in ct:ct2cq cq:cq2qt qt:qt2wspd wspd:wspd2emst emst:emst2dt; do
        six_points | "to_${step%:*}" | sed 's/^4.25 4.125$/4 4/' > wrong
        refuses 'coincides with another' "${step#*:}" wrong
    done
}

@test "emst2dt does not wind around a spiral whose arms the strips cut" {
    qdgen spiral 100000 | pts2dt | dt2emst > spiral.emst
    [ "$(reported steps emst2dt -j2 spiral.emst)" -lt 3000000 ]
}

@test "dt2ct and dt2emst refuse triangles that fall into two parts" {
    # A triangle, and a torus on seven other points, have the counts of a triangulation and close up.
    local torus=() i
    for i in 0 1 2 3 4 5 6; do
        torus+=("$i $(((i + 1) % 7)) $(((i + 3) % 7))" "$i $(((i + 3) % 7)) $(((i + 2) % 7))")
    done
    mapfile -t torus < <(printf '%s\n' "${torus[@]}" | awk '{ while ($1 > $2 || $1 > $3) $0 = $2 " " $3 " " $1 } { print }')
    qdgen uniform 10 | pts2dt | with_rows triangles "${torus[@]}" '7 8 9' | with_rows hull 7 8 9 > apart.dt
    refuses 'do not connect all vertices' dt2ct apart.dt
    refuses 'do not connect all vertices' dt2emst apart.dt
}

@test "cq2qt refuses squares that are split below the least double" {
    printf '0 0\n5e-324 0\n' | to_cq | with_rows squares '+ 1 . .' '0 . . .' | refuses 'hold only one double' cq2qt
}
