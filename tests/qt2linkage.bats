load helpers

@test "heights are the greatest distance, or Ward's, and duplicates merge first" {
    printf '0 0\n2 0\n7 0\n0 0\n' | pts2qt > qt
    equal "$(qt2linkage --link complete qt)" $'0 3 0 2\n1 4 2 3\n2 5 7 4'
    equal "$(qt2linkage --link ward qt | awk '{ printf "%s %s %.6f ", $1, $2, $3 ^ 2 }')" '0 3 0.000000 1 4 5.333333 2 5 60.166667 '
    equal "$(qt2linkage --link complete --distance 6.9 qt | paste -sd ' ' -)" '1 1 2 1'
    equal "$(qt2linkage --link ward --distance 2.3 qt | paste -sd ' ' -)" '1 2 3 1'
    misused 'choose --link' qt2linkage
}

@test "every family gets all its merges, from the lowest up" {
    for family in $FAMILIES; do
        for link in complete ward; do
            qdgen "$family" 300 --dimensions 3 | pts2qt --dimensions 3 | qt2linkage --link "$link" > merges
            equal "$(awk 'END { print NR, $4 }' merges)" '299 300'
            LC_ALL=C sort -c -s -g -k 3,3 merges
        done
    done
}

@test "one point has no merges" {
    equal "$(echo 1 2 | pts2qt | qt2linkage --link ward)" ''
}
