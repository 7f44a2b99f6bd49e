/* Shortest paths in a graph on the vertices, and what they tell. Lengths are summed as long
 * doubles. */
#ifndef PROXIMITY_STRETCH_FACTOR_H
#define PROXIMITY_STRETCH_FACTOR_H

#include "base/types.h"

typedef struct {
    long double ratio; /* infinite if no path joins the witnesses; 1 if there are none */
    Edge witness;      /* NO_INDEX if there are fewer than two vertices */
} StretchFactor;

/* The greatest ratio of path length to distance, from a seeded sample of the vertices to all.
 * With as many sources as vertices, it is the graph's stretch factor, which the manual
 * calls its dilation. */
PER_WIDTH StretchFactor measure_stretch_factor(const Sites *sites, const Graph *graph,
                                               Index sources);

/* Algorithm 4.5.1 of Seiferth: the least pair of vertices by (length, A, B), given a graph with an
 * edge, whose stretch is at most the one stated. */
PER_WIDTH Edge closest_pair_in(const Sites *sites, const Graph *graph, double stretch);

#endif
