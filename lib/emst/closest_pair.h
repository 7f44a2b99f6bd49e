/* The closest pair of points between two cells of a quadtree. */
#ifndef EMST_CLOSEST_PAIR_H
#define EMST_CLOSEST_PAIR_H

#include "exact/edge_order.h"
#include "quadtree/cells.h"

/* The least edge, between places in the tree's order, from cell u to cell v, which are separated.
 * It takes O(k log k) time for k points, and usually far less. */
PER_WIDTH KeyedEdge closest_pair(const Cells *cells, Ref u, Ref v);

/* The same for the leaves of two sides with at most FEW_EDGES edges between them. */
enum { FEW_EDGES = SIZED(16, 2) };
PER_WIDTH KeyedEdge closest_of_few(const Cells *cells, Node u, Node v);

#endif
