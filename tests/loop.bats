load helpers

@test "the loop returns its triangulation, and qdcheck accepts every stage, on every family" {
    for family in $FAMILIES; do
        qdgen "$family" 2000 | pts2dt | qdcheck --pass > first.dt
        dt2ct first.dt | qdcheck --pass | ct2cq | qdcheck --pass | cq2qt | qdcheck --pass |
            qt2wspd | qdcheck --pass | wspd2emst | qdcheck --pass | emst2dt | cmp - first.dt
    done
}

@test "streams with no, one and two vertices go round" {
    printf '%s\n' 'quadrel dt 1' 'points 0' 'duplicates 0' 'triangles 0' 'hull 0' end > 0.dt
    printf '1 2\n1 2\n' | pts2dt > 1.dt
    printf '1 2\n-1 2\n' | pts2dt > 2.dt
    for file in 0.dt 1.dt 2.dt; do
        to_emst < "$file" | emst2dt > again
        cmp again "$file"
        for kind in dt ct cq qt wspd emst; do "to_$kind" < "$file" | qdcheck; done
    done
}

@test "attributes and their names come through unchanged" {
    printf '%s\n' 'quadrel dt 1' 'columns 2' 'end' 'Höhe\t(m)' 'points 3' \
        $'0 0\tpoints 1\t' $'1 0\ta\\\\b\\n\t7' $'0 1\t\tend' \
        'duplicates 0' 'triangles 1' '0 1 2' 'hull 3' 0 1 2 end > named.dt
    to_emst < named.dt | emst2dt > again
    without_origins < again | cmp - named.dt
}

@test "dt2ct finds the cluster, and counts a tie as one" {
    six_points | to_ct > got
    equal "$(section order < got)/$(section nodes < got)" '0|1|2|4|3/0 5|2 4'
    printf '%s\n' '0 0' '1 1' '9 9' | pts2dt > tie.dt
    equal "$(dt2ct tie.dt | section nodes)" '0 3|0 2'
    equal "$(dt2ct -c 8.000000000000002 tie.dt | section nodes)" '0 3'
}

@test "parameters are printed plainly" {
    equal "$(six_points | pts2dt | dt2ct -c 1e3 | section params)" 'c 1000'
    equal "$(six_points | to_qt | qt2wspd -e 6e-7 | section params)" 'epsilon 0.0000006'
}

@test "parameters out of range are refused" {
    misused 'above 1' dt2ct -c 1
    misused 'at most 1' qt2wspd --epsilon 1.5
    misused 'above 0' qt2wspd -e 0
    six_points | pts2dt | dt2ct -c 1.5 > low.ct
    refuses 'low.ct:2: a cluster quadtree needs c of at least 2' ct2cq low.ct
}

@test "cq2qt gives the compressed quadtree, also across the axes" {
    six_points | to_qt > got
    equal "$(section order < got)/$(section nodes < got)" '0|1|3|2|4/0 5 3|3 5 -1'
    equal "$(printf '%s\n' '-1 0' '0.5 0.75' '0.75 0.5' | to_qt | section nodes)" '0 3 1|1 3 -1'
}

@test "wspd2emst breaks ties by point number" {
    equal "$(six_points | to_emst | section edges)" '0 1|0 3|1 2|2 4'
}

@test "qt2wspd writes its pairs in blocks" {
    qdgen uniform 4000 | to_qt | qt2wspd -e 0.5 | qdcheck --pass > got
    [ "$(grep -c '^pairs ' got)" -gt 1 ]
}

@test "qdgen is seeded" {
    equal "$(qdgen grid 5 | tr '\n' '|')" '0 0|1 0|2 0|0 1|1 1|'
    equal "$(qdgen uniform 20000 --seed 2 -j1 | cksum)" "$(qdgen uniform 20000 --seed 2 -j3 | cksum)"
    [ "$(qdgen uniform 9 --seed 2)" != "$(qdgen uniform 9 --seed 3)" ]
    misused 'must be one of uniform,' qdgen square 9
}

@test "the paper's methods lead to the bytes of the defaults" {
    for family in $FAMILIES; do
        qdgen "$family" 400 --seed 3 | pts2dt > a.dt
        pts2qt a.dt > a.qt
        dt2ct --with-dt a.dt | qdcheck --pass | ct2cq --method paper | qdcheck --pass | cq2qt | cmp - a.qt
        qt2cq a.qt | qdcheck --pass | cq2qt | cmp - a.qt
        qt2wspd -e 0.06 a.qt | wspd2emst --method paper | cmp - <(dt2emst a.dt)
        seq 0 3 399 > some
        dtsplit --keep some --method paper a.dt | cmp - <(dtsplit --keep some a.dt)
    done
}

@test "each says what it needs" {
    six_points | to_wspd | refuses 'use qt2wspd -e 0.25' wspd2emst --method paper
    six_points | to_ct | refuses 'use dt2ct --with-dt' ct2cq --method paper
    misused 'needs --method paper' wspd2emst --supergraph
    misused 'one of fast, paper' ct2cq --method slow
    misused 'from 2' qt2cq -c 1.5
}

@test "the default method takes a cluster tree with a triangulation too" {
    six_points | pts2dt | dt2ct --with-dt | ct2cq | cmp - <(six_points | to_cq)
}
