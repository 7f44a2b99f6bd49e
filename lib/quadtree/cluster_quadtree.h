/* The c-cluster quadtree: for each cluster, a balanced quadtree on its children. */
#ifndef QUADTREE_CLUSTER_QUADTREE_H
#define QUADTREE_CLUSTER_QUADTREE_H

#include "base/tree.h"

/* What a quadrant is: one of these, or a leaf with the representative of the child with that Ref.
 * A child's representative is its first point in the order. */
#define EMPTY_SQUARE NO_INDEX
#define SPLIT_SQUARE (NO_INDEX - 1)

typedef struct {
    Ref quadrants[4];
} Split;

/* Each cluster is rooted in the smallest 2 x 2 block of aligned squares that covers it, whose level
 * is that of its node. The splits list each block and the split squares in it, in preorder. */
typedef struct {
    Split *splits;
    size_t split_count;
} ClusterSquares;

/* Fails below c = 2, where a square of a cluster's block might hold a point from outside it. */
bool check_quadtree_c(double c, Fault *fault);

/* Builds the squares, and sets the levels of the tree's nodes. Every c2-cluster must be a node:
 * that keeps the size linear, and if it does not stay so this fails. `z_order` is NULL, or the
 * vertices in Z order, which spares sorting them. */
bool build_cluster_squares(const Sites *sites, Tree *clusters, double c2, const Index *z_order,
                           ClusterSquares *squares, Fault *fault);

/* Checks that the splits form one tree for each cluster, with each of its children in one leaf. */
bool check_cluster_squares(const Tree *clusters, const ClusterSquares *squares, Fault *fault);

/* The compressed quadtree, from the squares. Fails as that check does, or if they prove to be
 * wrong. */
bool join_cluster_squares(const Sites *sites, const Tree *clusters, const ClusterSquares *squares,
                          Tree *quadtree, Fault *fault);

#endif
