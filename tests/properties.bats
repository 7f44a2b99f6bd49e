# Seeded comparisons with brute force, written in C: see property/.
load helpers

@test "predicates, lengths and squares are exact" { "$BUILD/tests/test_exact"; }
@test "numbers are read and printed correctly" { "$BUILD/tests/test_numbers"; }
@test "no line of a table is lost, and LAS is read in every format" { "$BUILD/tests/test_readers"; }
@test "the sorts are right and stable" { "$BUILD/tests/test_sort"; }
@test "all three ways to a triangulation meet its definition" { "$BUILD/tests/test_delaunay"; }
@test "the half-edge mesh stays valid through every change" { "$BUILD/tests/test_half_edges"; }
@test "cluster trees and quadtrees meet their definitions" { "$BUILD/tests/test_trees"; }
@test "pairs and spanning trees meet their definitions" { "$BUILD/tests/test_emst"; }
@test "the paper's methods give what the definitions ask" { "$BUILD/tests/test_paper"; }
@test "neighbours, spanners, tours and linkage agree with brute force" { "$BUILD/tests/test_proximity"; }
@test "threaded quadtrees meet their definition" { "$BUILD/tests/test_threaded"; }
@test "the stratified tree keeps its bound, and the closest pair is exact" { "$BUILD/tests/test_lattice"; }
@test "dilation and point location agree with the distance to every pixel" { "$BUILD/tests/test_dilation"; }
@test "every kind has every slot, and writes what it reads" { "$BUILD/tests/test_kinds" "$ROOT/tests/saved"; }

@test "constrained triangulations meet their definition" { "$BUILD/tests/test_constrained"; }

@test "cells, graphs, rasters and contours agree with brute force" { "$BUILD/tests/test_maps"; }

@test "clusters by density meet their definitions, in any order of rows" { "$BUILD/tests/test_density"; }

@test "draping keeps heights, areas hold, and cells are a coverage, also clipped" { "$BUILD/tests/test_site_plans"; }
