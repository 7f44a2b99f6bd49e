/* A hierarchy on the vertices: the shape that cluster trees and quadtrees share. */
#ifndef BASE_TREE_H
#define BASE_TREE_H

#include "base/fail.h"

/* A square of level L has side 2^L. */
typedef int32_t Level;

/* Holds order[lo..hi). Only a quadtree gives the level a meaning. */
typedef struct {
    Index lo, hi;
    Level level;
} Node;

/* Nodes are in preorder, and each has two or more children. */
typedef struct {
    Index *order;
    Index leaf_count;
    Node *nodes;
    Index node_count;
} Tree;

/* A leaf, by its place in the order, or leaf_count plus the number of a node. */
typedef Index Ref;

/* The children of node i are refs[start[i]..start[i + 1]), from first to last. */
typedef struct {
    Index *start;
    Ref *refs;
} Children;

static inline Node tree_span(const Tree *tree, Ref ref) {
    INVARIANT(ref < tree->leaf_count + tree->node_count);
    return ref < tree->leaf_count ? (Node){ref, ref + 1, 0} : tree->nodes[ref - tree->leaf_count];
}

/* Checks that the nodes nest, in preorder, under a root that holds every leaf. */
bool tree_check_nesting(const Tree *tree, Fault *fault);

Children tree_children(const Tree *tree);

/* Visits every node after those under it, in parallel. */
typedef void NodeTask(void *context, Index node);
void tree_upward(const Tree *tree, NodeTask *task, void *context);

/* The bounding box of each node, given the points in the tree's order. */
PER_WIDTH Box *tree_boxes(const Tree *tree, const Children *children, const Point *leaves);

/* The bounding box of each Ref. */
PER_WIDTH Box *ref_boxes(const Sites *sites, const Tree *tree);

/* For each Ref, the node above it (NO_INDEX at the root) and how many there are. */
typedef struct {
    Index *parent, *depth;
} Ancestry;

Ancestry tree_ancestry(const Tree *tree);
void ancestry_release(Ancestry *ancestry);

/* For each row, the place in the order of its vertex. */
Index *leaf_places(const Sites *sites, const Tree *tree);

/* For each Ref, its first leaf. */
Index *first_leaves(const Tree *tree);

/* For each Ref, its first point in the order. The leaves come first, as tree_boxes needs them. */
PER_WIDTH Point *first_points(const Sites *sites, const Tree *tree);

void children_release(Children *children);
void tree_release(Tree *tree);

#endif
