load helpers

@test "HDBSCAN gives a point that bridges two clusters to neither" {
    printf '%s\n' '0 0' '1 0' '2 0' '6 0' '10 0' '11 0' '12 0' | pts2qt > qt
    equal "$(qt2hdbscan --min-cluster-size 3 --min-samples 1 qt | column 3,4)" '1,1 1,1 1,1 -1,0 2,1 2,1 2,1'
}

@test "the root is a cluster only if that is allowed" {
    qdgen grid 9 | pts2qt > qt
    equal "$(qt2hdbscan -q --min-cluster-size 5 --min-samples 2 qt | column 3)" '-1 -1 -1 -1 -1 -1 -1 -1 -1'
    equal "$(qt2hdbscan --min-cluster-size 5 --min-samples 2 --allow-single qt | column 3)" '1 1 1 1 1 1 1 1 1'
}

@test "the order of rows changes no probability, on any family" {
    for family in $FAMILIES; do
        qdgen "$family" 400 > points
        for order in cat 'sort -r'; do
            $order points | pts2qt | qt2hdbscan -q --min-cluster-size 6 | qdexport --to csv | cut -d , -f 1,2,4 | sort > "$order"
        done
        cmp cat 'sort -r'
    done
}

@test "too few points are noise, and senseless parameters are misuse" {
    six_points | pts2qt | qt2hdbscan --min-cluster-size 9 > pts 2> warnings
    warned 'only 6 points'
    misused 'min-cluster-size' qt2hdbscan --min-cluster-size 1
    misused '0 or more' qt2dbscan --distance -1 --min-samples 2
    misused 'needs --clusters' emst2linkage --append
}

@test "a costly K, and rows that coincide, are explained" {
    qdgen uniform 10001 | pts2qt | qt2hdbscan --min-cluster-size 101 2> warnings > /dev/null
    warned '--min-samples 20 is much faster'
    printf '%s\n' '0 0' '0 0' '0 0' '1 0' '5 5' | pts2qt > a.qt
    qt2hdbscan --min-cluster-size 3 a.qt 2> warnings > /dev/null
    warned 'in 1 place 3 or more rows coincide'
    equal "$(qt2hdbscan --min-cluster-size 4 --allow-single a.qt 2>&1 > /dev/null)" ''
}

@test "clusters that meet within a distance are one, exactly" {
    labels() { printf '%s 3\n' 0 1 2 5 6 7 40 41 42 | pts2qt | qt2hdbscan --min-cluster-size 3 --min-samples 2 "$@" | column 3; }
    equal "$(labels --merge-within 2.999)" '1 1 1 2 2 2 3 3 3'
    equal "$(labels --merge-within 3)" '1 1 1 1 1 1 2 2 2'
    equal "$(labels --merge-within 33 --leaves)" '1 1 1 1 1 1 2 2 2'
    equal "$(labels --merge-within 33 --allow-single)" '1 1 1 1 1 1 1 1 1'
}
