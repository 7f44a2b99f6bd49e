/* Two neighbours in Z order part in the smallest square that holds both. So the nodes are the
 * Cartesian tree of those squares' levels (Chan 2008, step 2). */
#include "quadtree/compressed.h"

#include "base/memory.h"
#include "base/sites.h"
#include "exact/squares.h"

/* Going from the last leaf to the first, nodes are completed in the reverse of preorder. */
static Index find_nodes(const Point *at, Index count, Node *end) {
    Node open[ACROSS_AXIS - LOWEST_LEVEL + 2] = {{.level = INT32_MAX}}, *top = open, *done = end;
    for (Index leaf = count; leaf-- > 0;) {
        const Level level = leaf ? square_level(at[leaf - 1], at[leaf]) : INT32_MAX;
        Index hi = leaf + 1;
        for (; top->level < level; top--) {
            hi = top->hi;
            *--done = (Node){leaf, hi, top->level};
        }
        if (top->level > level)
            *++top = (Node){.hi = hi, .level = level};
    }
    return (Index)(end - done);
}

Tree quadtree_of_sorted(Sequence *leaves) {
    INVARIANT(first_out_of_order(leaves) == leaves->count);
    Tree tree = {leaves->number, leaves->count, NEW(Node, leaves->count), 0};
    Node *end = tree.nodes + leaves->count;
    tree.node_count = find_nodes(leaves->at, leaves->count, end);
    memmove(tree.nodes, end - tree.node_count, tree.node_count * sizeof *end);
    if (tree.node_count && tree.nodes[0].level == ACROSS_AXIS) {
        const Box box = bounding_box(leaves->at, leaves->count);
        tree.nodes[0].level = enclosing_level(&box);
    }
    leaves->number = NULL;
    sequence_release(leaves);
    return tree;
}
