# Seeded comparisons with brute force, written in C: see property/.
load helpers

# Runs a property test as it is usually built, and with tiny slices, batches and budgets.
holds() { "$BUILD/tests/test_$1" "${@:2}" && "$BUILD/tiny/tests/test_$1" "${@:2}"; }

@test "predicates, lengths and squares are exact" { holds exact; }
@test "numbers are read and printed correctly" { holds numbers; }
@test "no line of a table is lost, and LAS is read in every format" { holds readers; }
@test "the sorts are right and stable" { holds sort; }
@test "all ways to a triangulation meet its definition" { holds delaunay; }
@test "the half-edge mesh stays valid through every change" { holds half_edges; }
@test "cluster trees and quadtrees meet their definitions" { holds trees; }
@test "pairs and spanning trees meet their definitions" { holds emst; }
@test "the paper's methods give what the definitions ask" { holds paper; }
@test "neighbours, spanners, tours and linkage agree with brute force" { holds proximity; }
@test "threaded quadtrees meet their definition" { holds threaded; }
@test "the stratified tree keeps its bound, and the closest pair is exact" { holds lattice; }
@test "dilation and point location agree with the distance to every pixel" { holds dilation; }
@test "points are in the polygons that brute force finds" { holds polygons; }
@test "every kind has every slot, and writes what it reads" { holds kinds "$ROOT/tests/saved"; }
@test "constrained triangulations meet their definition" { holds constrained; }
@test "cells, graphs, rasters and contours agree with brute force" { holds maps; }
@test "clusters by density meet their definitions, in any order of rows" { holds density; }
@test "neighbours and trees are exact in 2, 3, 4, 5 and 8 dimensions" { holds space; }
@test "independent methods agree on larger inputs, and at near ties" { holds seams; }
@test "draping keeps heights, areas hold, and cells are a coverage, also clipped" { holds site_plans; }
@test "maps keep lengths, and wide cells are the sphere's" { holds earth; }
@test "points are in their cells, and volumes keep their laws" { holds surfaces; }

# The order of pairs and of refinement follows the tasks, and so do Ward's ties.
@test "the tools give the same bytes with tiny slices, batches and budgets" {
    make_sample_inputs 1500
    while read -r command; do
        echo "$command"
        eval "$command -q" > expected
        rm -rf job cut
        PATH=$BUILD/tiny/bin:$PATH eval "$command -q" | cmp - expected
    done < <(samples | grep -vE '^(qt2wspd|cdtrefine)|ward')
}
