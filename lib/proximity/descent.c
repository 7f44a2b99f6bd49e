/* Depth first is quickest, but can be led astray; then the query starts again best first, and opens
 * only nodes within its k-th distance. Few of those are large. And a small one is opened by O(k)
 * of the tree's own points in all: of more in one narrow cone, the furthest would have the others
 * nearer. */
#include "proximity/descent.h"

#include "base/memory.h"
#include "base/steps.h"

/* The nodes that one query may open depth first, beyond one for each entry of its list. */
enum { LEAST_BUDGET = SIZED(64, 1) };

Descent descent_new(const Cells *cells, const Nearest *nearest, const Metric *metric) {
    return (Descent){.cells = cells,
                     .nearest = nearest,
                     .list = {metric, NEW(KeyedEdge, nearest->width + 1), nearest->width, 0, 0}};
}

void descent_release(Descent *descent) {
    release(descent->list.best);
    release(descent->frontier.heap);
}

static HOT_INLINE void offer_all_under(Descent *descent, Ref ref, Point query) {
    const Nearest *nearest = descent->nearest;
    const Node span = tree_span(descent->cells->tree, ref);
    const Index start = nearest->first_entry[span.lo], end = nearest->first_entry[span.hi];
    for (Index entry = start; entry < end; entry++)
        shortlist_offer(&descent->list,
                        (KeyedEdge){length_key(query, nearest->at[entry]), descent->query, entry});
    count_steps(end - start);
}

void search_under(Descent *descent, Ref ref, const Box *query) {
    const Cells *cells = descent->cells;
    if (cells->cells[ref].size < BUCKET_SIZE) {
        offer_all_under(descent, ref, query->low);
        return;
    }
    NearRef children[4];
    const Index count = --descent->budget < 0 ? 0 : children_by_gap(cells, ref, query, children);
    for (Index i = 0; i < count && !surely_shorter(descent->list.bound, children[i].gap); i++)
        search_under(descent, children[i].ref, query);
}

void search_capsules(Descent *descent, const Capsule *capsules, Ref ref, const Box *query) {
    const Cells *cells = descent->cells;
    const Cell *cell = &cells->cells[ref];
    if (cell->size < BUCKET_SIZE) {
        offer_all_under(descent, ref, query->low);
        return;
    }
    NearRef children[4];
    const Index count = --descent->budget < 0 ? 0 : child_count(cell),
                leaves = cells->tree->leaf_count;
    for (Index i = 0; i < count; i++) {
        const Ref child = children_of(cells, cell)[i];
        const double gap = child < leaves ? 0 : capsule_gap(&capsules[child - leaves], query->low);
        const LengthKey key = gap_key(&cells->cells[child].box, query);
        children[i] = (NearRef){.gap = gap > 0 ? MAX(key, key_of_square(gap)) : key, .ref = child};
    }
    sort_keyed(AS_KEYED(children), count);
    count_steps(count);
    for (Index i = 0; i < count && !surely_shorter(descent->list.bound, children[i].gap); i++)
        search_capsules(descent, capsules, children[i].ref, query);
}

void start_query(Descent *descent, Index query) {
    descent->query = query;
    descent->budget = LEAST_BUDGET + (int64_t)descent->list.width;
    descent->list.count = 0;
    descent->list.bound = NO_BOUND;
}

void search_best_first(Descent *descent, const Box *query, const NearRef *sources, size_t count) {
    const Cells *cells = descent->cells;
    Frontier *frontier = &descent->frontier;
    start_query(descent, descent->query);
    frontier->count = 0;
    for (size_t i = 0; i < count; i++)
        frontier_push(frontier, cells, sources[i].ref, query);
    while (frontier->count && !is_beyond(&descent->list, frontier->heap->gap)) {
        const Ref ref = frontier_pop(frontier);
        const Cell *cell = &cells->cells[ref];
        if (cell->size < BUCKET_SIZE)
            offer_all_under(descent, ref, query->low);
        for (Index k = 0; cell->size >= BUCKET_SIZE && k < child_count(cell); k++)
            frontier_push(frontier, cells, children_of(cells, cell)[k], query);
    }
}
