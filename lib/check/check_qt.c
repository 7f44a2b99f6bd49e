/* The checks of distinct vertices, and of compressed quadtrees. */
#include "base/sort.h"
#include "check/check_space.h"
#include "check/tree_layout.h"
#include "exact/squares.h"

/* The least row that repeats an earlier one, among rows that agree on the axes before this one. */
static Index least_repeat(const Point *at, Keyed *rows, size_t count, int axis) {
    if (count < 2 || axis == WIDTH)
        return count < 2 ? NO_INDEX : rows[1].a;
    for (size_t i = 0; i < count; i++)
        rows[i].key = order_key(AXIS(at[rows[i].a], axis));
    sort_keyed(rows, count);
    Index least = NO_INDEX;
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        hi = end_of_equal_keys(rows, lo, count);
        const Index own = least_repeat(at, rows + lo, hi - lo, axis + 1);
        least = MIN(least, own);
    }
    return least;
}

bool certify_sites(const Sites *sites, Fault *fault) {
    const Index count = vertex_count(sites);
    Index *rows = vertex_rows(sites);
    Keyed *items = NEW(Keyed, count);
    for (Index i = 0; i < count; i++)
        items[i] = (Keyed){.a = rows[i]};
    const Index least = least_repeat(sites->at, items, count, 0);
    RELEASE_ALL(items, rows);
    if (least != NO_INDEX)
        fault_unlisted_duplicate(fault, least);
    return least == NO_INDEX;
}

static bool check_node(const TreeLayout *layout, Index i, Fault *fault) {
    const Tree *tree = layout->tree;
    const Node node = tree->nodes[i];
    const Box *box = &layout->boxes[i];
    if (node.level != enclosing_level(box))
        return FAULT(fault, "nodes", i, "node %u %u must have level %d", node.lo, node.hi,
                     enclosing_level(box));
    /* With the leaves in Z order: children part exactly at this square, and nowhere inside one. */
    const SplitRank rank = split_rank(box->low, box->high);
    for (Index k = layout->children.start[i]; k < layout->children.start[i + 1]; k++) {
        const Node child = tree_span(tree, layout->children.refs[k]);
        const Point first = layout->leaves[child.lo];
        if (split_rank(first, layout->leaves[child.hi - 1]) == rank ||
            (child.lo > node.lo && split_rank(layout->leaves[child.lo - 1], first) != rank))
            return FAULT(fault, "nodes", i, "the children of node %u %u are not its quadrants",
                         node.lo, node.hi);
    }
    return true;
}

bool certify_quadtree(const Sites *sites, const Tree *tree, Fault *fault) {
    TreeLayout layout = layout_of(sites, tree);
    bool sound = true;
    for (Index i = 1; i < tree->leaf_count && sound; i++)
        sound = compare_z(layout.leaves[i - 1], layout.leaves[i]) < 0 ||
                FAULT(fault, "order", i, "point %u is out of Z order", tree->order[i]);
    for (Index i = 0; i < tree->node_count && sound; i++)
        sound = check_node(&layout, i, fault);
    layout_release(&layout);
    return sound;
}
