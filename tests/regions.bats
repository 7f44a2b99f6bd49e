load helpers

# A ring of eight pixels around (2, 2).
ring() { echo P1 5 5 00000 01110 01010 01110 00000 | pbm2rq; }
dot() { echo P1 1 1 1 | pbm2rq; }
stat_of() { qdstat | sed -n "s/^$1 //p"; }
located() { tr '|' '\n' <<< "$1" | rqlocate "${@:2}" | paste -sd ' ' -; }

@test "plain and raw images give one tree, and come back" {
    printf 'P4\n10 2\n\300\100\000\200' > raw.pbm
    pbm2rq raw.pbm > raw.rq
    printf 'P1\r\n# a comment\r\n10 2\r\n1100000001\r\n0 0 0 0 0 0 0 0 1 0' | pbm2rq | cmp - raw.rq
    printf 'P4 10 2\n\300\177\000\277' | pbm2rq | cmp - raw.rq
    qdexport --to pbm raw.rq | cmp - raw.pbm
    equal "$(stat_of black_pixels < raw.rq)" 4
}

@test "squares of one colour are merged" {
    equal "$(echo P1 4 2 1101 1100 | pbm2rq | section blocks)" '# + . .|. # . .'
    equal "$(echo P1 2 2 0000 | pbm2rq | section blocks)" '. . . .'
}

@test "a damaged image gets its place and cause" {
    printf 'P1\n2 2\n1 0\n1 x\n' | refuses "stdin:4: expected 0 or 1 for pixel 1 1 but got 'x'" pbm2rq
    echo P1 2 2 101 | refuses 'ends before pixel 1 1' pbm2rq
    echo P1 2 2 10101 | refuses 'more after the last pixel' pbm2rq
    echo P1 0 2 | refuses 'expected the width' pbm2rq
    echo P1 4294967296 4294967296 1 | refuses 'ends before pixel 1 0' pbm2rq
    printf 'P4 8 3\nab' | refuses 'offset 9: the image ends in row 2 of its 3' pbm2rq
    printf 'P4 8 1\nab' | refuses 'offset 8: there is more after the last row' pbm2rq
    echo P2 1 1 255 7 | refuses pgmtopbm pbm2rq
    refuses 'the input is empty' pbm2rq < /dev/null
}

@test "a grown pixel has four sides and four quarter circles" {
    dot | rqdilate -r 2 > dot.curves
    equal "$(stat_of pieces < dot.curves)" 8
    contains "$(section pieces < dot.curves)" 'line 2.5 -0.5 2.5 0.5|arc 2.5 0.5 0.5 2.5 0.5 0.5'
    contains "$(stat_of area < dot.curves)" 21.566370614
    contains "$(stat_of length < dot.curves)" 16.566370614
}

@test "a hole shrinks, and closes exactly at its radius" {
    equal "$(ring | rqdilate -r 0 | stat_of area)" 8
    equal "$(ring | rqdilate -r 0.49999999999999994 | stat_of holes)" 1
    equal "$(ring | rqdilate -r 0.5 | stat_of holes)" 0
    equal "$(echo P1 1 1 0 | pbm2rq | rqdilate -r 3 | stat_of curves)" 0
}

@test "--grid has the pixels at exactly the radius, clipped to the image" {
    echo P1 4 2 1000 0000 | pbm2rq > corner.rq
    rqdilate -r 1.5 --grid corner.rq | cmp - <(echo P1 4 2 1110 1100 | pbm2rq)
    rqdilate -r 0 --grid corner.rq | cmp - corner.rq
    equal "$(rqdilate -r 1e12 --grid corner.rq | stat_of black_pixels)" 8
}

@test "the widest shape needs no bitmap" {
    printf '%s\n' 'quadrel rq 1' 'params 2' 'width 4294967296' 'height 4294967296' 'blocks 1' '# . . .' end > wide.rq
    rqdilate -r 1000 --quadtree wide.rq | qdcheck --pass > wide.sq
    equal "$(stat_of pieces < wide.sq)" 8
    equal "$(located '5 2147484647|5 2147484648|4294967295 4294967295' wide.sq)" '1 0 0'
    rqdilate -r 0.25 --grid wide.rq | cmp - wide.rq
}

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

@test "wrong kinds and options are explained" {
    echo P1 1 1 1 | refuses 'pipe it through pbm2rq first' rqdilate -r 1
    dot | refuses 'but got rq' pts2dt
    misused 'give the radius' rqdilate
    misused '-r must be from 0' rqdilate -r -1
    misused 'exclude each other' rqdilate -r 1 --grid --quadtree
    misused "name the shape's file" rqlocate
}

@test "qdcheck rejects each kind of wrong image stream" {
    ring | with_rows blocks '+ . . .' '. . . .' | refuses 'stdin:7: a square of one colour' qdcheck
    ring | with_rows blocks '. # . .' | refuses 'reaches out of the image' qdcheck
    ring | with_rows blocks '+ . . .' | refuses '1 split squares have none' qdcheck
    dot | with_rows blocks '+ . . .' '# . . .' | refuses 'cannot be split' qdcheck
    ring | rqdilate -r 1 | sed 's/^radius 1/radius 0.75/' | refuses 'not a piece of the boundary' qdcheck
    dot | rqdilate -r 1 | with_rows pieces | with_rows curves | refuses 'is missing' qdcheck
    dot | rqdilate -r 1 | with_rows curves '0 4' '4 8' | refuses 'does not start where this one ends' qdcheck
    dot | rqdilate -r 1 --quadtree | with_rows cells '1 0 1 0 0' | refuses 'not aligned' qdcheck
}

@test "shapes export and draw" {
    equal "$(echo P1 2 2 0100 | pbm2rq | qdexport --to csv | tr -d '\r' | tail -n 1)" '0.5,-0.5,1,0,1'
    equal "$(ring | rqdilate -r 0 | qdexport --to csv | tr -d '\r' | cut -d , -f 3,4 | sort | paste -sd ' ' -)" \
        '12,9 4,-1 length,area'
    contains "$(dot | rqdilate -r 0 | qdexport --to geojson)" '"LineString"'
    dot | rqdilate -r 1 | refuses 'cannot be written as pbm' qdexport --to pbm
    ring | rqdilate -r 1 --quadtree | qddraw > ring.svg
    for class in blocks border cells curves; do grep -q "class=\"$class\"" ring.svg; done
}
