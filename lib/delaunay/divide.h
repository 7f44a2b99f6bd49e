/* The Delaunay triangulation by divide and conquer along the quadtree's own cuts. */
#ifndef DELAUNAY_DIVIDE_H
#define DELAUNAY_DIVIDE_H

#include "delaunay/mesh.h"
#include "order/z_sort.h"

/* Triangulates a new mesh whose vertices are distinct and in Z order.
 * Returns the hull dart out of the least vertex, or NO_INDEX if there are no edges. */
Dart triangulate_mesh(const Mesh *mesh);

/* The triangulation of distinct points in Z order. Releases them. */
Triangulation delaunay_of_sorted(Sequence *vertices);

#endif
