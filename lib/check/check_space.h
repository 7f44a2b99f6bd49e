/* The certifiers that serve every dimension. The others are in check.h. */
#ifndef CHECK_CHECK_SPACE_H
#define CHECK_CHECK_SPACE_H

#include "base/tree.h"

/* That no two vertices coincide. The other checks rely on it. */
PER_WIDTH bool certify_sites(const Sites *sites, Fault *fault);

PER_WIDTH bool certify_quadtree(const Sites *sites, const Tree *tree, Fault *fault);

#if WIDTH <= 3
/* On a certified quadtree. */
PER_WIDTH bool certify_pairs(const Sites *sites, const Tree *tree, double epsilon,
                             const Graph *pairs, Fault *fault);
#endif

bool certify_graph(const Graph *graph, Fault *fault);

/* That a spanning tree is the minimal one. The first is for the plane, where a triangulation bounds
 * its time; the second serves anywhere. */
bool certify_emst(const Sites *sites, const Graph *tree, Fault *fault);
PER_WIDTH bool certify_by_cuts(const Sites *sites, const Graph *tree, Fault *fault);

#endif
