/* The c-cluster tree, from a graph that holds the minimum spanning tree. */
#ifndef CLUSTER_CLUSTER_TREE_H
#define CLUSTER_CLUSTER_TREE_H

#include "base/tree.h"
#include "emst/rough_graph.h"

/* For c > 1. Uses the graph up. False if it does not join all vertices. */
bool cluster_tree(const Sites *sites, RoughGraph *graph, double c, Tree *tree);

/* Lays out a hierarchy with children sorted by their least point. `parent` has the number of the
 * cluster above each row (NO_INDEX for a duplicate), then that above each cluster. Clusters are
 * numbered from the bottom up, so the last is the root. */
Tree tree_of_parents(const Sites *sites, const Index *parent, Index cluster_count);

#endif
