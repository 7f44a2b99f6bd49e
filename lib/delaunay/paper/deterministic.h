/* From a quadtree or a minimum spanning tree to the Delaunay triangulation, with no random choice.
 */
#ifndef DELAUNAY_PAPER_DETERMINISTIC_H
#define DELAUNAY_PAPER_DETERMINISTIC_H

#include "delaunay/triangulation.h"
#include "quadtree/cells.h"

/* Over all subproblems. The time is linear if each gets a fixed share of its red points in. */
typedef struct {
    uint64_t all, inserted;
} RedCounts;

/* The cells must have PAPER_EPSILON. They are released. */
Triangulation deterministic_from_quadtree(Cells *cells, RedCounts *reds);

/* Fails if the edges, which must join vertices, are no spanning tree, or if two vertices coincide.
 * A tree that is not minimal may fail too, but gives no wrong result. */
bool deterministic_from_tree(const Sites *sites, const Graph *tree, Triangulation *dt,
                             RedCounts *reds, Fault *fault);

#endif
