load helpers

@test "qtbalance balances on the aligned square and on any other" {
    for family in $FAMILIES; do
        qdgen "$family" 500 | pts2qt > a.qt
        qtbalance a.qt | qdcheck
        [[ $family =~ extreme|fan|far|arches ]] || qtbalance --square -1e7,-1.1e7,3.3e7 a.qt | qdcheck
    done
    printf '0 0\n1 0\n' | pts2qt | qtbalance --square -1,-1,3 > two.bq
    equal "$(qdexport --to csv two.bq | sed -n 2,3p | xargs)" '-1,-1,1.5,0,1 0.5,-1,1.5,0,1'
}

@test "qtbalance needs a square around all points" {
    six_points | pts2qt | refuses 'stdin:4: point 1 is outside --square' qtbalance --square 0,0,4
    misused 'above 0' qtbalance --square 0,0,0
}

@test "qdcheck rejects a wrong balanced quadtree" {
    printf '0 0\n3 3\n3.5 3.5\n7 7\n' | pts2qt | qtbalance > good.bq
    with_rows squares '+ . . 3' '0 . . +' '. . . +' '1 . . 2' < good.bq | refuses 'over twice their size' qdcheck
    with_rows base '0 0 9' < good.bq | refuses 'not in the quadrant' qdcheck
}

@test "the base square has its low sides, and not the others" {
    echo 2 -3 | pts2qt | qtbalance --square 2,-3,5 | qdcheck
    for spot in '7 -3' '2 2' '1.9 0' '4 -3.1'; do echo "$spot" | pts2qt | refuses 'square' qtbalance --square 2,-3,5; done
}
