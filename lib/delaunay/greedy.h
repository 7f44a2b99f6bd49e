/* The greedy triangulation: each edge in the order (length, A, B) is taken, unless it crosses one
 * that was, or passes through a vertex. */
#ifndef DELAUNAY_GREEDY_H
#define DELAUNAY_GREEDY_H

#include "delaunay/triangulation.h"

/* Sorted. Fails if the triangles do not tile their hull. */
bool greedy_triangulation(const Sites *sites, const Triangulation *dt, Graph *graph, Fault *fault);

#endif
