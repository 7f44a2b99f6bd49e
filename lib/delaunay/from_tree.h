/* From a spanning tree to the Delaunay triangulation. */
#ifndef DELAUNAY_FROM_TREE_H
#define DELAUNAY_FROM_TREE_H

#include "delaunay/triangulation.h"

/* The work is least for the minimum tree. Fails if the edges, which must join vertices, are no
 * spanning tree, or if two vertices coincide. */
bool delaunay_from_tree(const Sites *sites, const Graph *tree, bool by_paper, Triangulation *dt,
                        Fault *fault);

#endif
