/* A given compressed quadtree, checked against its points and laid out for searches. */
#ifndef QUADTREE_CELLS_H
#define QUADTREE_CELLS_H

#include "base/sort.h"
#include "base/tree.h"
#include "exact/lengths.h"
#include "exact/squares.h"

/* A leaf or a node. */
typedef struct {
    Box box;
    LengthKey reach; /* of the box's diagonal over epsilon: 0 exactly at a leaf */
    Index size;      /* in points */
    unsigned first_child : 30, extra_children : 2;
} Cell;

typedef struct {
    const Tree *tree;
    double epsilon;
    Point *leaves;         /* in the tree's order */
    Cell *cells;           /* one for each Ref */
    Ref *children;         /* four may be read from any first_child */
    LengthKey exact_below; /* see exact_key_limit */
    Ref *parent;           /* NULL until cells_find_parents; NO_INDEX at the root */
} Cells;

/* At a node. */
static HOT_INLINE Index child_count(const Cell *node) {
    INVARIANT(node->size > 1);
    return node->extra_children + 2U;
}

/* The children of a node, in Z order. */
static HOT_INLINE const Ref *children_of(const Cells *cells, const Cell *node) {
    return cells->children + node->first_child;
}

/* There must be a leaf. */
static inline Ref root_cell(const Cells *cells) {
    INVARIANT(cells->tree->leaf_count > 0);
    return cells->tree->node_count ? cells->tree->leaf_count : 0;
}

/* Of a node below the root. In the plane its level says it. */
static HOT_INLINE SplitRank cell_rank(const Cells *cells, Ref node) {
    return WIDTH == 2 ? cells->tree->nodes[node - cells->tree->leaf_count].level - LOWEST_LEVEL
                      : split_rank(cells->cells[node].box.low, cells->cells[node].box.high);
}

/* Fails unless `tree`, whose nodes nest, is the compressed quadtree of its points. */
PER_WIDTH bool cells_of_quadtree(const Sites *sites, const Tree *tree, double epsilon, Cells *cells,
                                 Fault *fault);
void cells_release(Cells *cells);

/* Frees all but the leaves, which is most of the memory. */
void cells_keep_leaves(Cells *cells);

PER_WIDTH void cells_find_parents(Cells *cells);

/* Whether no point outside a node's square can be in a box that meets it. False at a leaf. */
static HOT_INLINE bool cell_encloses(const Cells *cells, Ref ref, Box box) {
    const Index leaves = cells->tree->leaf_count;
    return ref == leaves ||
           (ref > leaves && split_rank(box.low, box.high) <= cell_rank(cells, ref));
}

/* A Ref that a search may visit, and how far away its box is. */
typedef union {
    struct {
        LengthKey gap;
        Ref ref;
        Index unused;
    };
    Keyed keyed;
} NearRef;

/* A node's children with their gaps to a box, nearest first. Returns how many. */
PER_WIDTH Index children_by_gap(const Cells *cells, Ref node, const Box *box, NearRef children[4]);

PER_WIDTH bool cells_separated_exactly(const Cells *cells, const Cell *u, const Cell *v);

/* Whether both diagonals are shorter than epsilon times the distance, whose key is `gap`. */
static HOT_INLINE bool cells_separated(const Cells *cells, const Cell *u, const Cell *v,
                                       LengthKey gap) {
    const LengthKey reach = MAX(u->reach, v->reach);
    if (LIKELY(keys_differ_by(reach, gap, 3 * KEY_ERROR)))
        return reach < gap;
    if (gap < cells->exact_below && cells->epsilon == 1)
        return reach < gap;
    return cells_separated_exactly(cells, u, v);
}

#endif
