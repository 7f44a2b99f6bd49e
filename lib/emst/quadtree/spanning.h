/* The minimum spanning tree of a quadtree's leaves, from their basins. */
#ifndef EMST_QUADTREE_SPANNING_H
#define EMST_QUADTREE_SPANNING_H

#include "emst/quadtree/basins.h"

/* The edges of the tree that join basins, one less than there are of those, in no order. Releases
 * the links and the floors. */
PER_WIDTH WeightedEdge *join_basins(const Cells *cells, Basins *basins);

/* The Euclidean minimum spanning tree, as streams have it. */
PER_WIDTH Graph quadtree_spanning_tree(const Cells *cells);

#endif
