# Inputs large enough for every parallel phase. These also run under ThreadSanitizer.
load helpers

# same_for_any_threads FILE COMMAND...: also replaces FILE with the output.
same_for_any_threads() {
    local file=$1 threads
    shift
    "$@" -j1 "$file" > next
    for threads in 2 3 16; do "$@" -j "$threads" "$file" | cmp - next; done
    mv next "$file"
}

@test "every stage gives the same bytes for 1, 2, 3 and 16 threads" {
    { qdgen clustered 60000 && qdgen grid 10000; } > stream
    for stage in pts2dt dt2ct ct2cq cq2qt qt2wspd wspd2emst emst2dt; do
        same_for_any_threads stream "$stage"
    done
    same_for_any_threads stream dtsplit --box -1,0,50,50
    cp stream copy
    same_for_any_threads copy qdexport --to geojson --part points
    same_for_any_threads stream dt2emst
    same_for_any_threads stream pts2qt
    same_for_any_threads stream qdcheck
}

@test "so do neighbours, threads and graphs" {
    qdgen uniform 40000 | pts2dt | tee threaded spanned | pts2qt > nearest
    same_for_any_threads nearest qt2knn -k 3
    same_for_any_threads threaded dt2tq --neighbors 1
    cp spanned measured
    same_for_any_threads spanned graph2mst
    same_for_any_threads measured qdstat --measure dilation --sample 3
}

@test "so do grown shapes" {
    awk 'BEGIN { srand(1); print "P1 500 500"; for (i = 0; i < 250000; i++) print rand() < 0.04 ? 1 : 0 }' | pbm2rq > shape
    same_for_any_threads shape rqdilate -r 1.25 --quadtree
    qdgen grid 70000 > queries
    rqlocate -j1 shape < queries > answers
    rqlocate -j3 shape < queries | cmp - answers
}
