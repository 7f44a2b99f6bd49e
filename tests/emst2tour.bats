load helpers

@test "emst2tour visits every row, and gives the length" {
    printf '%s\n' '0 0' '2 0' '1 0' '2 0' | pts2dt | dt2emst > a.emst
    equal "$(lines_of emst2tour -q a.emst)" '0|2|1|3|'
    equal "$(emst2tour a.emst 2>&1 > /dev/null)" 'emst2tour: the length is 4'
    contains "$(lines_of emst2tour -q --to tsplib a.emst)" '|DIMENSION : 4|TOUR_SECTION|1|3|2|4|-1|EOF|'
}

@test "a TSPLIB tour lists the file's node numbers, and other weights are refused unless asked for" {
    printf 'DIMENSION: 3\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n2 0 0\n3 1 0\n1 3 0\n' > three.tsp
    refuses "the weights are 'ATT', which are not plane distances" pts2dt three.tsp
    contains "$(pts2dt --planar three.tsp | dt2emst | emst2tour -q --to tsplib)" $'SECTION\n2\n3\n1\n-1'
    rejects 'DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_3D\nNODE_COORD_SECTION\n1 0 0 9\n' 'or in space --dimensions 3'
}

@test "a tour as a graph has its length" {
    equal "$(printf '%s\n' '0 0' '4 3' '4 0' '0 3' '4 0' | pts2dt | dt2emst | emst2tour -q --to graph | section edges)" '0 2|0 3|1 2|1 3'
}
