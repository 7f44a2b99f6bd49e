/* From the compressed quadtree to the Delaunay triangulation, in linear expected time. */
#ifndef DELAUNAY_PAPER_FROM_QUADTREE_H
#define DELAUNAY_PAPER_FROM_QUADTREE_H

#include "delaunay/triangulation.h"
#include "quadtree/cells.h"

/* The cells must have epsilon 1. With `by_pairs` the nearest neighbours come from well-separated
 * pairs, which carries the bound; without, from the usual search, which is faster. */
Triangulation delaunay_from_quadtree(const Cells *cells, bool by_pairs);

#endif
