/* Section 4 of Löffler and Mulzer: from well-separated pairs to the minimum spanning tree. */
#ifndef EMST_PAPER_SUPERGRAPH_H
#define EMST_PAPER_SUPERGRAPH_H

#include "exact/edge_order.h"
#include "wspd/decompose.h"

/* Sides whose diagonals are under epsilon times their distance stray from the line between their
 * centres by under d = asin(epsilon), here 14.5 degrees. Cones are 22.5 degrees wide. That meets
 * all that Section 4 asks:
 *
 * 1. Seen from a point, the far sides of the pairs of one cone lie within 22.5 + 2d = 51.5 degrees.
 *    That is under the 60 at which two of their points could be further apart than both are from
 *    it (Claim 4.3).
 * 2. Γ's extended cone reaches 67.5 degrees to each side. That is over 45 + d, so it has each pair
 *    with a point in the right-angled cone of another (Claim 4.9); and under 90 - d, so all its
 *    edges make headway, and it has no cycle (Claim 4.8).
 * 3. A cone is within 22.5 degrees of its heading, and epsilon is at most 1/4, as the staircases
 * need: see emst/staircase.c. */
#define PAPER_EPSILON 0.25

/* Cones are counted counterclockwise from the east. Opposite ones give the same edges. */
enum { CONES = 16, ALL_CONES = CONES };

typedef struct {
    uint64_t kept_pairs;
    Index k; /* the most sets Z_u with one point, or pairs in one P_u, in any direction */
} SupergraphCounts;

/* Section 4.1: the graph H, or what one cone adds to it, between places in the tree's order. The
 * pairs must be separated. */
KeyedGraph build_supergraph(const Cells *cells, const Graph *pairs, unsigned cone,
                            SupergraphCounts *counts);

/* Lemma 4.16: the minimum spanning forest of H, which is released. */
KeyedGraph extract_tree(const Metric *metric, Index vertices, KeyedGraph supergraph);

/* All of it, from cells with PAPER_EPSILON: their pairs, H, and its tree between their places. */
Graph paper_spanning_tree(Cells *cells);

#endif
