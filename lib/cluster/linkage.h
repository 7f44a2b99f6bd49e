/* Hierarchies of merges. Those of Kruskal's algorithm on the minimum spanning tree are single
 * linkage. */
#ifndef CLUSTER_LINKAGE_H
#define CLUSTER_LINKAGE_H

#include "base/scaled.h"
#include "exact/edge_order.h"

/* A row, or the number of rows plus the number of the edge that completed the component. */
typedef Index Component;

/* For each edge of a sorted tree, the two components that it joins. */
PER_WIDTH Edge *merged_halves(Index rows, const KeyedGraph *tree);

/* The tree on all rows, from its least edge on: each duplicate hangs on its vertex. */
PER_WIDTH KeyedGraph tree_of_rows(const Sites *sites, const Graph *spanning);

typedef struct {
    Component low, high;
    Index size;
    Scaled height; /* rounded, but never below that of the merge before */
} Merge;

/* Merges in order. Each is an edge between rows of the two clusters, and as high as that is long,
 * unless there are heights. */
typedef struct {
    KeyedGraph tree;
    Scaled *heights;
} Dendrogram;

/* One for each edge. */
PER_WIDTH Merge *linkage_matrix(const Sites *sites, const Dendrogram *dendrogram);

/* How many of the merges are no higher than a distance, as it is told. */
PER_WIDTH size_t merges_within(const Sites *sites, const Dendrogram *dendrogram, double distance);

/* Each row's component after some merges, numbered from 1 in the order of their first rows. */
Index *flat_labels(Index rows, const KeyedGraph *tree, size_t merges);

#endif
