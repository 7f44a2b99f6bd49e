load helpers

@test "emst2tour visits every row, and gives the length" {
    printf '%s\n' '0 0' '2 0' '1 0' '2 0' | pts2dt | dt2emst > a.emst
    equal "$(lines_of emst2tour -q a.emst)" '0|2|1|3|'
    equal "$(emst2tour a.emst 2>&1 > /dev/null)" 'emst2tour: the length is 4'
    contains "$(lines_of emst2tour -q --to tsplib a.emst)" '|DIMENSION : 4|TOUR_SECTION|1|3|2|4|-1|EOF|'
}

@test "a TSPLIB tour lists the file's node numbers, and other weights get a warning" {
    printf 'DIMENSION: 3\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n2 0 0\n3 1 0\n1 3 0\n' | pts2dt 2> warnings | dt2emst > three.emst
    warned "the weights are 'ATT'"
    contains "$(emst2tour -q --to tsplib three.emst)" $'SECTION\n2\n3\n1\n-1'
    reads 'DIMENSION: 1\nNODE_COORD_SECTION\n1 0 0 9\n' '0 0~9'
    warned 'third coordinate'
}

@test "a tour as a graph has its length" {
    equal "$(printf '%s\n' '0 0' '4 3' '4 0' '0 3' '4 0' | pts2dt | dt2emst | emst2tour -q --to graph | section edges)" '0 2|0 3|1 2|1 3'
}
