/* Finding the leaf of a cluster's quadtree that holds a piece from across a border. */
#ifndef QUADTREE_CLUSTER_STRAYS_H
#define QUADTREE_CLUSTER_STRAYS_H

#include "quadtree/cluster_walk.h"

/* A square of a block, and what a walk in Z order passes before it. */
typedef struct {
    Ref content;
    Index children_before;
    size_t leaves_before;
    size_t split;      /* its own, if it has one */
    unsigned quadrant; /* of the block */
} BlockSquare;

/* A piece of a child that lies outside the leaf of the child's representative. */
typedef struct {
    Point at, representative;
    Index child; /* by its place in the walk */
    Index piece;
    BlockSquare home; /* the leaf that holds `at` */
} Stray;

/* Sets the homes of strays, which are in the order of their children. The block has been walked. */
void find_homes(const SplitIndex *index, size_t block, Level level, Stray *strays, size_t count);

#endif
