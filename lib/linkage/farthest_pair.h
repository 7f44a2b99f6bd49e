/* The greatest edge between two clusters, by branch and bound on the merges that made them. */
#ifndef LINKAGE_FARTHEST_PAIR_H
#define LINKAGE_FARTHEST_PAIR_H

#include "exact/edge_order.h"

typedef struct {
    Box box;
    Edge halves;       /* each a leaf, or the count of leaves plus the number of a merge */
    KeyedEdge span;    /* the greatest edge inside it */
    double remoteness; /* the greatest rounded square of a distance from the forest's centre */
} MergedCluster;

typedef struct {
    Metric metric; /* on the leaves */
    Index leaf_count;
    Point centre; /* of all leaves */
    MergedCluster *merges;
} MergeForest;

static HOT_INLINE Box cluster_box(const MergeForest *forest, Index cluster) {
    return cluster < forest->leaf_count ? box_of_point(forest->metric.at[cluster])
                                        : forest->merges[cluster - forest->leaf_count].box;
}

static HOT_INLINE KeyedEdge cluster_span(const MergeForest *forest, Index cluster) {
    return cluster < forest->leaf_count ? (KeyedEdge){0, cluster, cluster}
                                        : forest->merges[cluster - forest->leaf_count].span;
}

static HOT_INLINE double cluster_remoteness(const MergeForest *forest, Index cluster) {
    return cluster < forest->leaf_count
               ? rounded_squared_length(forest->centre, forest->metric.at[cluster])
               : forest->merges[cluster - forest->leaf_count].remoteness;
}

/* If that edge does not come before `limit`, the result is some edge between them that does not. */
PER_WIDTH KeyedEdge farthest_pair(const MergeForest *forest, Index u, Index v, KeyedEdge limit);

#endif
