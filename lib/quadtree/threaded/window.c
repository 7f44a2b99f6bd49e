#include "quadtree/threaded/window.h"

#include "base/memory.h"
#include "base/sites.h"

typedef enum { OUTSIDE, MAY_OVERLAP, INSIDE } Overlap;

/* A square this many levels above a viewer is far wider than any window. */
enum { MANY_LEVELS = 16 };

Outlook outlook_of(const Sites *sites, const ThreadedTree *tree, int32_t range) {
    Outlook outlook = {.tree = tree,
                       .range = range,
                       .leaves = gather_points(sites->at, tree->order, tree->leaf_count),
                       .parent = new_unset_indices(tree->node_count),
                       .end = NEW(NodeNumber, tree->node_count)};
    for (NodeNumber i = tree->node_count; i-- > 0;) {
        NodeNumber child = i + 1;
        for (; child < tree->node_count && tree->nodes[child].lo < tree->nodes[i].hi;
             child = outlook.end[child])
            outlook.parent[child] = i;
        outlook.end[i] = child;
    }
    outlook.centred =
        tree->node_count &&
        square_level(outlook.leaves[0], outlook.leaves[tree->leaf_count - 1]) == ACROSS_AXIS;
    return outlook;
}

void outlook_release(Outlook *outlook) {
    release(outlook->leaves);
    release(outlook->parent);
    release(outlook->end);
}

/* On one axis: the interval of x at its level, against those within a range of the viewer's. */
static Overlap axis_overlap(double viewer, Level viewer_level, int32_t range, double x,
                            Level level) {
    const int above = MAX(level - viewer_level, 0);
    const int64_t offset = interval_offset(viewer, x, viewer_level + above);
    if (above > MANY_LEVELS)
        return offset < -1 || offset > 1 ? OUTSIDE : MAY_OVERLAP;
    const int64_t width = (int64_t)1 << above;
    const int64_t first = offset * width - interval_number(viewer, viewer_level) % width,
                  last = first + width - 1;
    if (last < -range || first > range)
        return OUTSIDE;
    return first >= -range && last <= range ? INSIDE : MAY_OVERLAP;
}

static Overlap square_overlap(const Outlook *outlook, Node viewer, Point p, Level level) {
    const Point from = outlook->leaves[viewer.lo];
    const Overlap x = axis_overlap(from.x, viewer.level, outlook->range, p.x, level);
    const Overlap y =
        x == OUTSIDE ? x : axis_overlap(from.y, viewer.level, outlook->range, p.y, level);
    return MIN(x, y);
}

static Overlap node_overlap(const Outlook *outlook, NodeNumber viewer, NodeNumber number) {
    const Node from = outlook->tree->nodes[viewer], node = outlook->tree->nodes[number];
    if (number || !outlook->centred)
        return square_overlap(outlook, from, outlook->leaves[node.lo], node.level);
    const Point south_west = {-DBL_TRUE_MIN, -DBL_TRUE_MIN}, north_east = {0, 0};
    return square_overlap(outlook, from, south_west, node.level - 1) == INSIDE &&
                   square_overlap(outlook, from, north_east, node.level - 1) == INSIDE
               ? INSIDE
               : MAY_OVERLAP;
}

void add_nodes_in_view(const Outlook *outlook, NodeNumber viewer, NodeNumber top, Graph *found) {
    for (NodeNumber node = top; node < outlook->end[top];) {
        const Overlap overlap = node_overlap(outlook, viewer, node);
        if (overlap == INSIDE)
            PUSH(found->edges, found->count, (Edge){viewer, node});
        node = overlap == MAY_OVERLAP ? node + 1 : outlook->end[node];
    }
}
