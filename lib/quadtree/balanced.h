/* A regular quadtree that stays balanced as it grows: leaves that share part of a side differ by
 * at most one level. */
#ifndef QUADTREE_BALANCED_H
#define QUADTREE_BALANCED_H

#include "exact/squares.h"
#include "quadtree/cluster_quadtree.h"

/* A split square. Number 0 is the root, a 2 x 2 block that need not be a square of the grid. */
typedef Index SquareId;

/* A slot is EMPTY_SQUARE, or OCCUPIED plus an occupant's number, or a SquareId. */
#define OCCUPIED 0x80000000U

typedef struct {
    Index slots[4];
    SquareId parent;
    int16_t level;
    uint8_t quadrant;   /* in the parent */
    SquareId beside[4]; /* by side: the split square of the same size, if it has been looked up */
} SplitSquare;

typedef struct {
    const Point *occupants;
    SplitSquare *squares;
    Index count, room;
} BalancedTree;

/* Starts again with just a block of squares of the given level, keeping the memory. */
void balanced_reset(BalancedTree *tree, const Point *occupants, Level block_level);

/* Splits a quadrant if it is still a leaf, and whatever balance then requires. Returns it. */
SquareId balanced_split(BalancedTree *tree, SquareId parent, unsigned quadrant);

/* Appends the tree in preorder, with occupant i as refs[i]. */
void balanced_append(const BalancedTree *tree, const Ref *refs, ClusterSquares *squares);

#endif
