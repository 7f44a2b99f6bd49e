/* A tree with its points and boxes, for certifiers, which do not trust the builders' cells. */
#ifndef CHECK_TREE_LAYOUT_H
#define CHECK_TREE_LAYOUT_H

#include "base/memory.h"
#include "base/sites.h"
#include "base/tree.h"

typedef struct {
    const Tree *tree;
    Point *leaves;
    Children children;
    Box *boxes;
} TreeLayout;

static inline TreeLayout layout_of(const Sites *sites, const Tree *tree) {
    TreeLayout layout = {tree, gather_points(sites->at, tree->order, tree->leaf_count),
                         tree_children(tree), NULL};
    layout.boxes = tree_boxes(tree, &layout.children, layout.leaves);
    return layout;
}

static inline void layout_release(TreeLayout *layout) {
    release(layout->leaves);
    release(layout->boxes);
    children_release(&layout->children);
}

static inline Box box_at(const TreeLayout *layout, Ref ref) {
    const Index leaves = layout->tree->leaf_count;
    return ref < leaves ? box_of_point(layout->leaves[ref]) : layout->boxes[ref - leaves];
}

#endif
