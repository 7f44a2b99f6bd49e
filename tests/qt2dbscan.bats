load helpers

@test "DBSCAN includes the distance, exactly, and counts duplicates" {
    printf '%s\n' '0 0' '3 4' '3 4' | pts2qt > qt
    equal "$(qt2dbscan --distance 5 --min-samples 3 qt | column 3,4)" '1,1 1,1 1,1'
    equal "$(qt2dbscan --distance 4.999999999999999 --min-samples 2 qt | column 3,4)" '-1,0 1,1 1,1'
}

@test "a border point between two clusters goes to the lesser core point" {
    printf '%s\n' '2 0' '3 0' '3 0' '0 0' '-2 0' '-3 0' '-3 0' | pts2qt > qt
    equal "$(qt2dbscan --distance 2 --min-samples 4 qt | column 3)" '1 1 1 2 2 2 2'
}

@test "DBSCAN's steps do not grow with the distance" {
    qdgen uniform 20000 | pts2qt > qt
    [ "$(reported steps qt2dbscan --distance 0.3 --min-samples 5 qt)" -le "$(reported steps qt2dbscan --distance 0.01 --min-samples 5 qt)" ]
}
