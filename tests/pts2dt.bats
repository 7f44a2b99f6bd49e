load helpers

@test "pts2dt writes the canonical stream" {
    six_points | pts2dt > got
    printf '%s\n' 'quadrel dt 1' 'points 6' '0 0' '4 0' '4 4' '0 4' '4.25 4.125' '4 0' \
        'duplicates 1' '5 1' 'triangles 4' '0 1 2' '0 2 3' '1 4 2' '2 4 3' \
        'hull 4' 0 1 4 3 end | cmp - got
}

@test "cocircular points are fanned from the least" {
    printf '%s\n' '5 0' '3 4' '0 5' '-5 0' '0 -5' | pts2dt > got
    equal "$(section triangles < got)" '0 1 3|0 3 4|1 2 3'
    equal "$(section hull < got)" '3|4|0|1|2'
}

@test "collinear points have a hull and no triangles" {
    printf '%s\n' '2 2' '0 0' '3 3' '1 1' | pts2dt > got
    equal "$(section triangles < got)/$(section hull < got)" '/1|3|0|2'
}

@test "spellings are kept, and equal values are duplicates" {
    printf '%s\n' '+5. -0' '.5e1 0' '0005 1e-999' | pts2dt > got
    equal "$(section points < got)" '+5. -0|.5e1 0|0005 1e-999'
    equal "$(section duplicates < got)" '1 0|2 0'
}

@test "the smallest and the largest doubles are ordinary" {
    printf '%s\n' '0 0' '5e-324 0' '0 5e-324' '1.7976931348623157e308 1.7976931348623157e308' | pts2dt > got
    equal "$(section triangles < got)" '0 1 2|1 3 2'
}

@test "pts2dt takes the points of any stream" {
    six_points | pts2dt > expected
    for kind in dt ct cq qt wspd emst; do
        six_points | "to_$kind" | pts2dt | cmp - expected
    done
}

@test "pts2dt names the line of a bad number" {
    printf '0 0\n1 nan\n' | refuses "stdin:2: column 2: 'nan' is not a number" pts2dt
    printf '0 0\n\n1 0x1p3\n' | refuses "'0x1p3' is not a number" pts2dt
    printf '0 0\n1e309 1\n' | refuses "'1e309' is too large" pts2dt
}

@test "an empty input is an error" {
    refuses 'empty' pts2dt < /dev/null
    refuses 'empty' dt2ct < /dev/null
}
