load helpers

three_points() { printf '%s\n' '0 0' '3 0' '7 7'; }

@test "dt2tq gives the nodes and threads of the definition" {
    three_points | pts2dt | dt2tq --neighbors 1 > a.tq
    equal "$(section nodes < a.tq)" '0 3 3|0 1 1|0 1 0|1 2 1|1 2 0|2 3 1|2 3 0'
    equal "$(section threads < a.tq)" '1 3'
    equal "$(section neighbors < a.tq)" '1 3|2 1|3 1|4 3|6 5'
}

@test "the threaded quadtree of every family is certified" {
    for family in $FAMILIES; do
        qdgen "$family" 2000 | pts2dt | dt2tq --neighbors 2 | qdcheck
    done
}

@test "the finest level can be below that of any double" {
    printf '%s\n' '0 0' '5e-324 0' '-1.7e308 1.7e308' | pts2dt | dt2tq --neighbors 100 | qdcheck --pass > a.tq
    contains "$(qdstat a.tq | tr '\n' '|')" 'min_level -1076|max_level 1025'
}

@test "qdcheck names a wrong node, thread or neighbor" {
    three_points | pts2dt | dt2tq --neighbors 1 > a.tq
    sed 's/^2 3 1$/2 3 2/' a.tq | refuses 'node 5 must be 2 3 1' qdcheck
    with_rows threads '1 5' < a.tq | refuses 'expected a thread from node 1' qdcheck
    with_rows threads '1 3' '3 5' < a.tq | refuses 'one too many' qdcheck
    with_rows neighbors '1 3' < a.tq | refuses 'expected the neighbors 2 1' qdcheck
    sed 's/^0 1 0$/0 1 2/' a.tq | refuses 'not inside its parent' qdstat
}

@test "threads are exported and drawn" {
    three_points | pts2dt | dt2tq > a.tq
    equal "$(qdexport --to wkt --part threads a.tq | tail -n 1)" '"LINESTRING (1 1,3 1)",1,3,1,1'
    contains "$(qddraw a.tq)" 'class="threads"'
}
