#include "quadtree/marked_leaves.h"

#include "base/memory.h"
#include "base/steps.h"
#include "quadtree/disc_walk.h"

MarkedLeaves no_marked_leaves(const Cells *cells) {
    return (MarkedLeaves){
        cells, NEW_ZEROED(bool, (size_t)cells->tree->leaf_count + cells->tree->node_count)};
}

void mark_leaf(MarkedLeaves *marks, Index leaf) {
    INVARIANT(marks->cells->parent && leaf < marks->cells->tree->leaf_count);
    for (Ref ref = leaf; ref != NO_INDEX && !marks->has_mark[ref]; ref = marks->cells->parent[ref])
        marks->has_mark[ref] = true;
}

Index nearest_mark(const MarkedLeaves *marks, Index leaf, Length distance) {
    const Cells *cells = marks->cells;
    const Index *row = cells->tree->order;
    Index best = NO_INDEX;
    Ref room[MOST_WAITING];
    DiscWalk walk = walk_around_leaf(cells, leaf, &distance, room);
    for (Ref ref; (ref = next_in_reach(&walk)) != NO_INDEX;) {
        count_steps(1);
        if (!marks->has_mark[ref])
            continue;
        if (cells->cells[ref].size > 1) {
            open_node(&walk, ref);
            continue;
        }
        const Length length = length_between(cells->leaves[leaf], cells->leaves[ref]);
        const int order = compare_keyed_lengths(&length, &distance);
        if (order < 0 || (order == 0 && (best == NO_INDEX || row[ref] < row[best]))) {
            best = ref;
            distance = length;
        }
    }
    return best;
}
