/* Graphs whose edges carry their lengths, roughly. */
#ifndef EMST_ROUGH_GRAPH_H
#define EMST_ROUGH_GRAPH_H

#include "delaunay/triangulation.h"
#include "exact/lengths.h"

/* The top half of a LengthKey. Two that are two or more apart are in the true order. */
typedef uint32_t RoughKey;

static HOT_INLINE RoughKey rough_key(LengthKey key) {
    return (RoughKey)(key >> 32);
}

typedef struct {
    Edge *edges;
    RoughKey *keys;
    size_t count;
} RoughGraph;

/* Of a copy of the edges. */
RoughGraph rough_graph(const Sites *sites, const Graph *graph);

/* A triangulation's edges, in any order, but for most of those that are the longest of a triangle.
 * Those are in no minimum spanning tree. */
RoughGraph short_sides(const Sites *sites, const Triangulation *dt);

void rough_graph_release(RoughGraph *graph);

/* For short sides that turn out not to join all vertices. Returns false. */
bool fault_unconnected_triangles(Fault *fault);

#endif
