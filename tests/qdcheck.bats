load helpers

# rejects KIND SECTION TEXT ROW...: qdcheck refuses the six points' stream with these rows.
rejects() {
    local kind=$1 name=$2 text=$3
    shift 3
    six_points | "to_$kind" | with_rows "$name" "$@" > wrong
    refuses "$text" qdcheck --pass wrong
    [ ! -s refused.out ]
}

without_cluster() { six_points | to_ct | with_rows nodes '0 5' | with_rows order 0 1 2 3 4; }

@test "qdcheck says ok, or with --pass copies the bytes" {
    six_points | to_wspd | sed 's/$/\r/' > good
    equal "$(qdcheck good)" 'ok: a correct wspd stream'
    qdcheck --pass good > got
    cmp got good
}

@test "qdcheck rejects wrong duplicates" {
    rejects dt duplicates 'wrong:8: point 5 coincides'
    rejects dt duplicates 'wrong:10: point 0 is not the first' '5 0'
}

@test "qdcheck rejects wrong triangles" {
    rejects dt triangles 'wrong:12: edge 1 3 is not a Delaunay edge' '0 1 3' '1 2 3' '1 4 2' '2 4 3'
    rejects dt triangles 'wrong:14: triangle 1 2 4 is not counterclockwise' '0 1 2' '0 2 3' '1 2 4' '2 4 3'
    rejects dt triangles 'wrong:13: triangle 0 1 2 is out of order' '0 2 3' '0 1 2' '1 4 2' '2 4 3'
    rejects dt triangles 'a face on one side only' '0 1 2' '0 2 3' '1 4 2'
    rejects dt triangles 'point 2 is not in the triangulation' '0 1 3' '1 4 3'
    rejects dt triangles 'is off the line'
}

@test "qdcheck rejects a wrong hull" {
    rejects dt hull 'start at its least point' 1 4 3 0
    rejects dt hull 'does not turn left at point 2' 0 1 4 2 3
    qdgen line 3 | pts2dt | with_rows hull 2 1 0 | refuses 'lexicographic order' qdcheck
}

@test "qdcheck rejects wrong clusters" {
    without_cluster | refuses 'the cluster of points 2 and 4' qdcheck
    rejects ct nodes 'node 0 2 is not a cluster' '0 5' '0 2' '2 4'
    rejects ct order 'sorted by their least point' 1 0 2 4 3
}

@test "a relaxed tree may leave out clusters below c2" {
    without_cluster > flat
    with_rows params 'c 8' 'c2 20' < flat | qdcheck
    with_rows params 'c 8' 'c2 9' < flat | refuses 'no node holds' qdcheck
}

@test "qdcheck rejects wrong squares of clusters" {
    rejects cq squares 'not in the quadrant' '1 0 4 6' '2 3 . .'
    rejects cq nodes 'must have level 2' '0 5 3' '2 4 -2'
    rejects cq squares 'over twice their size' '0 + 4 6' '+ . . .' '1 . . .' '2 3 . .'
}

@test "qdcheck rejects a wrong quadtree" {
    rejects qt order 'out of Z order' 1 0 3 2 4
    rejects qt nodes 'must have level -1' '0 5 3' '3 5 0'
    rejects qt nodes 'not its quadrants' '0 5 3'
    rejects qt nodes 'not its quadrants' '0 5 3' '0 2 3' '3 5 -1'
}

@test "qdcheck rejects wrong pairs" {
    rejects wspd pairs 'no pair splits points 2 and 4' '0 1' '0 2' '1 2' '0 6' '1 6' '2 6'
    rejects wspd pairs 'both split points 0 and 4' '0 1' '0 2' '1 2' '0 6' '1 6' '2 6' '0 4'
    rejects wspd params 'not well separated' 'epsilon 0.01'
}

@test "qdcheck rejects a wrong tree, even by a tie" {
    rejects emst edges 'wrong:14: edge 2 3 is not in the minimum' '0 1' '0 3' '2 3' '2 4'
    rejects emst edges 'out of order' '0 3' '0 1' '1 2' '2 4'
    rejects emst edges 'closes a cycle' '0 1' '0 3' '1 3' '2 4'
}

@test "qdcheck rejects a graph with a repeated edge" {
    six_points | to_emst | sed '1s/emst/graph/' > graph
    qdcheck graph
    with_rows edges '0 1' '0 1' < graph | refuses 'repeated' qdcheck
}

@test "qdcheck refuses wrong constrained triangulations" {
    printf '%s\n' '0 0' '4 4' '1 3' '3 1' '8 8' | pts2dt | dt2cdt > cdt
    with_rows segments '0 1' < cdt | refuses 'not constrained Delaunay' qdcheck
    with_rows segments '0 1' '2 3' < cdt | refuses 'crosses' qdcheck
    with_rows segments '0 4' < cdt | refuses 'a vertex is inside' qdcheck
}

@test "qdcheck rejects each kind of wrong image stream" {
    ring | with_rows blocks '+ . . .' '. . . .' | refuses 'stdin:7: a square of one colour' qdcheck
    ring | with_rows blocks '. # . .' | refuses 'reaches out of the image' qdcheck
    ring | with_rows blocks '+ . . .' | refuses '1 split squares have none' qdcheck
    dot | with_rows blocks '+ . . .' '# . . .' | refuses 'cannot be split' qdcheck
    ring | rqdilate -r 1 | sed 's/^radius 1/radius 0.75/' | refuses 'not a piece of the boundary' qdcheck
    dot | rqdilate -r 1 | with_rows pieces | with_rows curves | refuses 'is missing' qdcheck
    dot | rqdilate -r 1 | with_rows curves '0 4' '4 8' | refuses 'does not start where this one ends' qdcheck
    dot | rqdilate -r 1 --quadtree | with_rows cells '1 0 1 0 0' | refuses 'not aligned' qdcheck
}

@test "where only the form can be checked, the verdict says so" {
    equal "$(roof | dt2contours --interval 2 | qdcheck)" 'ok: a well-formed contours stream'
    equal "$(roof | pts2qt | qt2dbscan --distance 9 --min-samples 2 | qdcheck)" 'ok: a well-formed pts stream'
    equal "$(roof | dt2voronoi | qdcheck)" 'ok: a correct voronoi stream'
}
