load helpers

@test "in the plane the tree is that of the triangulation, on every family" {
    for family in $FAMILIES; do
        qdgen "$family" 3000 > points
        pts2qt points | qt2emst | cmp - <(pts2dt points | dt2emst)
    done
}

@test "in space the tree is that of the pairs, and is certified" {
    for family in uniform grid rings repeats clustered; do
        qdgen "$family" 1500 --dimensions 3 | pts2qt --dimensions 3 > qt
        qt2emst qt | qdcheck --pass | cmp - <(qt2wspd qt | wspd2emst)
    done
}

@test "qdcheck refuses a tree in space that is not minimal" {
    printf '0 0 0\n0 0 1\n0 0 3\n' | pts2qt --dimensions 3 | qt2emst | with_rows edges '0 1' '0 2' |
        refuses 'a lesser edge than 0 2' qdcheck
}

@test "steps stay linear in a cube, and between rails in the plane" {
    qdgen uniform 40000 --dimensions 3 | pts2qt --dimensions 3 > qt
    [ "$(reported steps qt2emst qt)" -lt $((40000 * 110)) ]
    qdgen rails 200000 | pts2qt > qt
    [ "$(reported steps qt2emst qt)" -lt $((200000 * 90)) ]
}
