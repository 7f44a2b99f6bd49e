/* Minimum spanning trees of given graphs, by Borůvka's algorithm. */
#ifndef EMST_BORUVKA_H
#define EMST_BORUVKA_H

#include "delaunay/triangulation.h"
#include "exact/edge_order.h"

/* Edges in no particular order. */
typedef struct {
    KeyedEdge *edges;
    size_t count;
} Forest;

/* The minimum spanning forest of any graph on the rows. Linear time if the graph is planar. */
Forest spanning_forest(const Sites *sites, const Graph *graph);

/* The minimum spanning tree of a triangulation's edges. Fails if they do not join all vertices. */
bool triangulation_tree(const Sites *sites, const Triangulation *dt, Forest *tree, Fault *fault);

#endif
