/* Boxes in Z order under a binary tree, and searches that share their way down. */
#ifndef REGION_DILATION_BOX_TREE_H
#define REGION_DILATION_BOX_TREE_H

#include "base/sort.h"

/* Branches are in preorder. One with more than a few boxes is followed by its two parts. */
typedef struct {
    Box box;
    Index lo, hi; /* its boxes */
    Index after;  /* the first branch that is not under it */
} Branch;

typedef struct {
    Box *boxes;
    Index *numbers; /* that the caller gave them */
    Branch *branches;
    Index count;  /* of branches */
    double reach; /* a box stands for itself grown by this along x, and along y */
} BoxTree;

/* Each item has a key in Z order and, as `a`, the number of its box. Releases the items. */
BoxTree box_tree(const Box *boxes, Keyed *items, size_t count, double reach);
void box_tree_release(BoxTree *tree);

/* A key for the square of some level that has a point with coordinates from -0.5 to 2^32. */
uint64_t z_key_at(Point p, int level);

static inline bool is_twig(const BoxTree *tree, Index branch) {
    return tree->branches[branch].after == branch + 1;
}

static HOT_INLINE bool reaches(Box own, double reach, Box other) {
    const double x = MAX(own.low.x - other.high.x, other.low.x - own.high.x),
                 y = MAX(own.low.y - other.high.y, other.low.y - own.high.y);
    return MIN(x, y) <= 0 && MAX(x, y) <= reach;
}

/* The branches from which searches in some box may start are stack[start..end), in preorder. Those
 * of the smaller boxes in it lie above them. */
typedef struct {
    Index *stack;
    size_t start, end;
} Foothold;

Foothold foothold_at_root(const BoxTree *tree);

/* For a box in the former one: the branches that reach it, and are twigs or at most twice as large.
 * They are few, since they hardly overlap. The stack may move. */
Foothold narrowed_foothold(const BoxTree *tree, Foothold outer, Box box);

#endif
