/* All neighbours within a distance: listed, or counted. */
#include "proximity/nearest.h"

#include "base/memory.h"
#include "base/steps.h"
#include "quadtree/disc_walk.h"

/* Under a node with fewer leaves, measuring them all is cheaper than choosing. */
enum { MEASURED_LEAVES = SIZED(8, 3) };

typedef struct {
    const Nearest *entries;
    Point query;
} FoundOrder;

static int compare_found(const void *context, const Keyed *left, const Keyed *right) {
    const FoundOrder *job = context;
    const FoundEntry *one = (const FoundEntry *)left, *other = (const FoundEntry *)right;
    const Point p = job->query, *at = job->entries->at;
    const Index *row = job->entries->number;
    const int order = compare_keyed_lengths(&(Length){one->distance, {p, at[one->entry]}},
                                            &(Length){other->distance, {p, at[other->entry]}});
    return order ? order : SIGN_OF_DIFFERENCE(row[one->entry], row[other->entry]);
}

size_t find_within(const Cells *cells, const Nearest *entries, const Sites *queries, Index query,
                   double distance, FoundEntry **found) {
    const Length radius = length_of(distance);
    const Point centre = queries->at[query];
    size_t count = 0;
    Ref room[MOST_WAITING];
    DiscWalk walk = walk_around(cells, centre, &radius, room);
    if (cells->tree->leaf_count)
        walk_toward(&walk, root_cell(cells));
    RESERVE(*found, 1);
    for (Ref ref; (ref = next_in_reach(&walk)) != NO_INDEX;) {
        if (cells->cells[ref].size >= MEASURED_LEAVES) {
            open_node(&walk, ref);
            continue;
        }
        const Node span = tree_span(cells->tree, ref);
        for (Index entry = entries->first_entry[span.lo]; entry < entries->first_entry[span.hi];
             entry++) {
            const Length length = length_between(centre, entries->at[entry]);
            if (compare_keyed_lengths(&length, &radius) <= 0)
                PUSH(*found, count, (FoundEntry){.distance = length.key, .entry = entry});
        }
    }
    sort_compared(AS_KEYED(*found), count, compare_found, &(FoundOrder){entries, centre});
    return count;
}

static Index count_around(const Cells *cells, Index leaf, const Length *radius) {
    Index count = 0;
    Ref room[MOST_WAITING];
    DiscWalk walk = walk_around(cells, cells->leaves[leaf], radius, room);
    walk_toward(&walk, root_cell(cells));
    for (Ref ref; (ref = next_in_reach(&walk)) != NO_INDEX;) {
        count_steps(1);
        if (is_all_in_reach(&walk, ref))
            count += cells->cells[ref].size;
        else if (cells->cells[ref].size > 1)
            open_node(&walk, ref);
        else
            count += is_within_length(cells->leaves[leaf], cells->leaves[ref], radius);
    }
    return count;
}

uint64_t count_within(const Cells *cells, double distance, Index stride) {
    const Length radius = length_of(distance);
    uint64_t count = 0;
    for (size_t leaf = 0; leaf < cells->tree->leaf_count; leaf += stride)
        count += count_around(cells, (Index)leaf, &radius) - 1;
    return count;
}
