load helpers

@test "qt2cq records both constants" {
    six_points | pts2qt | qt2cq -c 4 > a.cq
    equal "$(section params < a.cq)" 'c 4|c2 8'
    equal "$(section nodes < a.cq)" '0 5 2|2 4 -2'
}

@test "qt2cq does not search down the whole depth of a spiral for each node" {
    qdgen spiral 3000 | pts2qt > spiral.qt
    [ "$(reported steps qt2cq spiral.qt)" -lt $((3000 * 150)) ]
    qt2cq spiral.qt | qdcheck
}
