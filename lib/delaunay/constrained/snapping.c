#include "delaunay/constrained/snapping.h"

#include "base/memory.h"
#include "delaunay/linear.h"
#include "delaunay/quality.h"
#include "quadtree/compressed.h"
#include "quadtree/marked_leaves.h"

static Index snap_ends(Sites *sites, const Constraints *given, MarkedLeaves *stayed,
                       const Index *leaf_of, double distance) {
    bool *is_end = NEW_ZEROED(bool, sites->count);
    Index moved = 0;
    for (Index i = 0; i < given->count; i++)
        is_end[given->segments[i].from] = is_end[given->segments[i].to] = true;
    Index *target = new_unset_indices(stayed->cells->tree->leaf_count); /* equal rows move alike */
    for (Index row = 0; row < sites->count; row++) {
        const Index leaf = leaf_of[row];
        if (target[leaf] == NO_INDEX && is_end[row])
            target[leaf] = nearest_mark(stayed, leaf, length_of(distance));
        if (target[leaf] == NO_INDEX) {
            target[leaf] = leaf;
            mark_leaf(stayed, leaf);
        }
        moved += target[leaf] != leaf;
        sites->at[row] = stayed->cells->leaves[target[leaf]];
    }
    RELEASE_ALL(is_end, target);
    return moved;
}

/* A leaf near a segment, and the key of how far along the segment it is. */
typedef union {
    struct {
        uint64_t along;
        Index leaf;
    };
    Keyed keyed;
} Waypoint;

/* The search for the waypoints of one segment. */
typedef struct {
    const MarkedLeaves *stayed;
    Point from, to;
    Box around;
    double distance;
    Waypoint *near;
    size_t count;
} Corridor;

/* How far a point is to the left of the segment's line, in distances. */
static double offset_of(const Corridor *corridor, Point p) {
    const Scaled length = distance_between(corridor->from, corridor->to);
    const Scaled area = doubled_area(corridor->from, corridor->to, p);
    return scaled_ratio((Scaled){area.mantissa / length.mantissa, area.exponent - length.exponent},
                        plain(corridor->distance));
}

static void search_corridor(Corridor *corridor, Ref ref) {
    const Cells *cells = corridor->stayed->cells;
    const Cell *cell = &cells->cells[ref];
    const Box box = cell->box;
    if (!corridor->stayed->has_mark[ref] || !boxes_meet(box, corridor->around))
        return;
    const bool rises = corridor->to.y > corridor->from.y,
               goes_east = corridor->to.x > corridor->from.x;
    const Point leftmost = {rises ? box.low.x : box.high.x, goes_east ? box.high.y : box.low.y},
                rightmost = {rises ? box.high.x : box.low.x, goes_east ? box.low.y : box.high.y};
    if (offset_of(corridor, leftmost) < -1 || offset_of(corridor, rightmost) > 1)
        return;
    for (Index k = 0; cell->size > 1 && k < child_count(cell); k++)
        search_corridor(corridor, children_of(cells, cell)[k]);
    const double share = cell->size > 1 ? 0 : share_along(corridor->from, corridor->to, box.low);
    if (share > 0 && share < 1 && !same_point(box.low, corridor->to))
        PUSH(corridor->near, corridor->count, (Waypoint){.along = order_key(share), .leaf = ref});
}

static Index bend_segments(const Sites *sites, Constraints *given, const MarkedLeaves *stayed,
                           double distance) {
    const Cells *cells = stayed->cells;
    Constraints parts = no_segments_like(given);
    Corridor corridor = {.stayed = stayed, .distance = distance, .near = NEW(Waypoint, 0)};
    Index bent = 0;
    for (Index i = 0; i < given->count; i++) {
        Constraint rest = given->segments[i];
        corridor.from = sites->at[rest.from];
        corridor.to = sites->at[rest.to];
        const Box box = box_union(box_of_point(corridor.from), box_of_point(corridor.to));
        corridor.around = box_grown(&box, distance);
        corridor.count = 0;
        if (!same_point(corridor.from, corridor.to))
            search_corridor(&corridor, root_cell(cells));
        sort_keyed(AS_KEYED(corridor.near), corridor.count);
        bool bends = false;
        for (const Waypoint *near = corridor.near; near < corridor.near + corridor.count; near++) {
            const Index row = cells->tree->order[near->leaf];
            bends |= orientation(&corridor.from, &corridor.to, &sites->at[row]) != 0;
            add_constraint(&parts, (Constraint){rest.from, row, rest.polygon},
                           constraint_marker(given, i));
            rest.from = row;
        }
        add_constraint(&parts, rest, constraint_marker(given, i));
        bent += bends;
    }
    replace_segments(given, parts);
    release(corridor.near);
    return bent;
}

Snapped snap_segments(Sites *sites, Constraints *given, double distance) {
    Sites own = {.at = sites->at, .count = sites->count};
    Sequence sorted = z_sort_sites(&own);
    Tree tree = quadtree_of_sorted(&sorted);
    Cells cells;
    cells_of_quadtree(&own, &tree, 1, &cells, &(Fault){0});
    cells_find_parents(&cells);
    Index *leaf_of = leaf_places(&own, &tree);
    MarkedLeaves stayed = no_marked_leaves(&cells);
    Snapped snapped = {.moved = snap_ends(sites, given, &stayed, leaf_of, distance)};
    snapped.bent = bend_segments(sites, given, &stayed, distance);
    RELEASE_ALL(leaf_of, stayed.has_mark, own.duplicates);
    cells_release(&cells);
    tree_release(&tree);
    return snapped;
}
