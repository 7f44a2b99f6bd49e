/* From a spanning tree to the Delaunay triangulation. */
#ifndef DELAUNAY_FROM_TREE_H
#define DELAUNAY_FROM_TREE_H

#include "delaunay/triangulation.h"

/* `tree` must span the vertices. `steps` counts the triangles entered while locating points, which
 * is small if the tree is short. Fails only if two vertices coincide. */
bool delaunay_from_tree(const Sites *sites, const Graph *tree, Triangulation *dt, uint64_t *steps,
                        Fault *fault);

#endif
