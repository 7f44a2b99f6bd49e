load helpers

@test "qt2dt writes the bytes of pts2dt, by both methods" {
    for family in $FAMILIES; do
        for count in 1 2 3 9 40 1500; do
            qdgen "$family" "$count" | tee points | pts2qt > qt
            for method in fast paper; do qt2dt --method "$method" qt | cmp - <(pts2dt points); done
        done
    done
}

@test "a falling line is put in order, and one point beside it is enough for triangles" {
    seq -300 700 | awk '{ print $1 * 37 % 1009, 11 - 3 * ($1 * 37 % 1009) }' > line
    pts2qt line | qt2dt | cmp - <(pts2dt line)
    echo 1200 900 >> line
    pts2qt line | qt2dt --method paper | cmp - <(pts2dt line)
}

@test "ten times the points take under a tenth more steps for each" {
    [ -z "${QUADREL_SANITIZE:-}" ] || skip 'the counts are the same in the plain build'
    for family in uniform grid circle rails parabola fan twins; do
        for count in 20000 200000; do qdgen "$family" "$count" | pts2qt -o "$count"; done
        for method in fast paper; do
            few=$(reported steps qt2dt --method "$method" 20000) many=$(reported steps qt2dt --method "$method" 200000)
            echo "$family $method: $few $many"
            [ "$many" -gt "$few" ]
            [ "$many" -lt $((11 * few)) ]
        done
    done
}

@test "a tree that is not the quadtree of its points is refused" {
    six_points | pts2qt | with_rows order 1 0 3 2 4 | refuses 'stdin:' qt2dt
}

@test "the paper's method takes its neighbours from pairs, which cost more steps" {
    qdgen uniform 3000 | pts2qt > qt
    [ "$(reported steps qt2dt --method paper qt)" -gt "$(reported steps qt2dt qt)" ]
}
