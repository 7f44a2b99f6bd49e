/* A regular quadtree that stays balanced as it grows: leaves that share part of a side differ by
 * at most one level. */
#ifndef QUADTREE_BALANCED_H
#define QUADTREE_BALANCED_H

#include "exact/grid.h"
#include "quadtree/cluster_quadtree.h"

/* A split square. Number 0 is the root, which may be a 2 x 2 block that is no square of the grid.
 */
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
    const Grid *grid; /* NULL for the aligned squares */
    Edge *arrivals;   /* if not NULL, gets the square and quadrant of each leaf that an occupant
                         enters */
    size_t arrival_count;
} BalancedTree;

/* Starts again with just a root of the given level, keeping the memory. */
void balanced_reset(BalancedTree *tree, const Point *occupants, Level level);

/* Splits a quadrant if it is still a leaf, and whatever balance then requires. Returns it. */
SquareId balanced_split(BalancedTree *tree, SquareId parent, unsigned quadrant);

/* Splits a leaf and nothing else. The tree is out of balance until its parent has been mended. */
SquareId balanced_split_alone(BalancedTree *tree, SquareId parent, unsigned quadrant);

/* Splits whatever the split quadrants of a square require. */
void balanced_mend(BalancedTree *tree, SquareId id);

typedef struct {
    SquareId *ids;
    size_t count;
} SquareList;

/* Copies a tree on the same occupants into an empty split square, and adds to `rim` those of its
 * squares that must now be mended. */
void balanced_graft(BalancedTree *tree, SquareId id, const BalancedTree *branch, SquareList *rim);

/* The split square of the same size beyond one side of a square, which is made if need be. */
SquareId balanced_beside(BalancedTree *tree, SquareId id, unsigned axis_flag, bool high_side);

/* Puts an occupant in an empty leaf. */
void balanced_put(BalancedTree *tree, SquareId id, unsigned quadrant, Index occupant);

/* The quadrant of a point in a split square. The root is the block of `box`, unless that is NULL.
 */
static inline unsigned balanced_quadrant(const BalancedTree *tree, const Box *box, SquareId id,
                                         Point p) {
    const Level level = tree->squares[id].level;
    return id || !box ? quadrant_of(p, level) : block_quadrant(box, level - 1, p);
}

/* In such a tree: descends from a square around an occupant to an empty leaf below
 * the given level, and puts it there. Returns the leaf's parent, or NO_INDEX if another occupant is
 * in the same place. */
SquareId balanced_settle(BalancedTree *tree, const Box *box, SquareId id, Index occupant,
                         Level level);

/* More split squares than a cluster with this many children needs, if every c2-cluster is a node.
 */
double most_cluster_squares(double c2, Index children);

/* Settles the first `count` occupants, which are different and in Z order, in a tree that is just
 * the block of a box. False if that takes more than `limit` split squares. */
bool balanced_fill(BalancedTree *tree, const Box *box, Index count, double limit);

/* Appends the tree in preorder, with occupant i as refs[i]. */
void balanced_append(const BalancedTree *tree, const Ref *refs, ClusterSquares *squares);

#endif
