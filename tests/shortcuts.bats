load helpers

@test "dt2emst and pts2qt give the bytes of the long way round" {
    for family in $FAMILIES; do
        qdgen "$family" 1500 --seed 2 | to_qt > long.qt
        pts2qt long.qt | cmp - long.qt
        qt2wspd long.qt | wspd2emst > long.emst
        pts2dt long.qt | dt2emst | cmp - long.emst
    done
}

@test "dt2emst gives the tree of the triangulation it is given" {
    printf '%s\n' '-100 0' '0 -1' '100 0' '0 1' | pts2dt > rhombus.dt
    equal "$(dt2emst rhombus.dt | section edges)" '0 1|1 2|1 3'
    equal "$(with_rows triangles '0 1 2' '0 2 3' < rhombus.dt | dt2emst | section edges)" '0 1|0 3|1 2'
}
