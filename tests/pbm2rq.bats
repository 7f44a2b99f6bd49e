load helpers

@test "plain and raw images give one tree, and come back" {
    printf 'P4\n10 2\n\300\100\000\200' > raw.pbm
    pbm2rq raw.pbm > raw.rq
    printf 'P1\r\n# a comment\r\n10 2\r\n1100000001\r\n0 0 0 0 0 0 0 0 1 0' | pbm2rq | cmp - raw.rq
    printf 'P4 10 2\n\300\177\000\277' | pbm2rq | cmp - raw.rq
    qdexport --to pbm raw.rq | cmp - raw.pbm
    equal "$(figure black_pixels < raw.rq)" 4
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
