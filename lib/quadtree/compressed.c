/* Two neighbours in Z order part in the smallest square that holds both. So the nodes are the
 * Cartesian tree of those squares' levels (Chan 2008, step 2). */
#include "quadtree/compressed.h"

#include "base/memory.h"
#include "base/sites.h"
#include "exact/squares.h"

/* Going from the last leaf to the first, nodes are completed in the reverse of preorder. While one
 * is open, its `level` is the rank of its split. */
static Index find_nodes(const Point *at, Index count, Node *end) {
    Node open[SPLIT_RANKS + 1] = {{.level = INT32_MAX}}, *top = open, *done = end;
    for (Index leaf = count; leaf-- > 0;) {
        const SplitRank rank = leaf ? split_rank(at[leaf - 1], at[leaf]) : INT32_MAX;
        Index hi = leaf + 1;
        for (; top->level < rank; top--) {
            hi = top->hi;
            *--done = (Node){leaf, hi, level_of_rank(top->level)};
            if (done->level == ACROSS_AXIS) {
                const Box box = bounding_box(at + leaf, hi - leaf);
                done->level = enclosing_level(&box);
            }
        }
        if (top->level > rank)
            *++top = (Node){.hi = hi, .level = rank};
    }
    return (Index)(end - done);
}

Tree quadtree_of_sorted(Sequence *leaves) {
    INVARIANT(first_out_of_order(leaves) == leaves->count);
    Tree tree = {leaves->number, leaves->count, NEW(Node, leaves->count), 0};
    Node *end = tree.nodes + leaves->count;
    tree.node_count = find_nodes(leaves->at, leaves->count, end);
    memmove(tree.nodes, end - tree.node_count, tree.node_count * sizeof *end);
    leaves->number = NULL;
    sequence_release(leaves);
    return tree;
}
