load helpers

@test "rqlocate reads each kind of shape, and adds radii" {
    ring > ring.rq
    rqdilate -r 1 ring.rq > ring.curves
    rqdilate -r 1 --quadtree ring.rq > ring.sq
    local queries='1 1|2 2|4 4|5 2|6 2'
    equal "$(located "$queries" ring.rq)" '1 0 0 0 0'
    equal "$(located "$queries" -r 0.5 ring.rq)" '1 1 0 0 0'
    equal "$(located "$queries" ring.curves)" '1 1 1 0 0'
    equal "$(located "$queries" ring.sq)" '1 1 1 0 0'
    equal "$(located "$queries" -r 0.5 ring.sq)" '1 1 1 1 0'
    echo 0.5 1 | refuses 'whole numbers' rqlocate ring.rq
}

@test "rqlocate follows the cells that it is given" {
    dot | rqdilate -r 1 --quadtree | with_rows cells '8 8 1 1 0' | with_rows members > moved.sq
    equal "$(located '0 0|9 9' moved.sq)" '0 1'
    refuses 'wrong side' qdcheck moved.sq
}

@test "rqlocate follows the curves that it is given" {
    dot | rqdilate -r 1 > dot.curves
    with_rows pieces < dot.curves | with_rows curves > empty.curves
    equal "$(located '0 0|1 1|2 0' dot.curves)" '1 1 0'
    equal "$(located '0 0|1 1|2 0' empty.curves)" '0 0 0'
}

@test "a point off the grid is named, far into a long input" {
    dot > dot.rq
    awk 'BEGIN { for (i = 0; i < 400000; i++) print i, i == 390000 ? 0.5 : 7 }' | refuses "row 390001 of the points is '390000 0.5'" rqlocate dot.rq
}
