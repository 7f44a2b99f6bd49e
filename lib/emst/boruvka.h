/* Minimum spanning trees of given graphs, by Borůvka's algorithm. The edges come unsorted. */
#ifndef EMST_BORUVKA_H
#define EMST_BORUVKA_H

#include "emst/rough_graph.h"

/* The minimum spanning forest of any graph on the rows. Linear time if the graph is planar. */
PER_WIDTH Graph boruvka_forest(const Sites *sites, const Graph *graph);

/* The same, but a dense graph is thinned first. */
PER_WIDTH Graph spanning_forest(const Sites *sites, const Graph *graph);

/* The same for a graph in which the rows of each part count as one. `part` numbers them from 0;
 * if it is NULL each row is a part. Uses the graph up. */
Graph forest_between(const Sites *sites, RoughGraph *graph, const Index *part, Index part_count);

/* The minimum spanning tree of a triangulation's edges. Fails if they do not join all vertices. */
bool triangulation_tree(const Sites *sites, const Triangulation *dt, Graph *tree, Fault *fault);

#endif
