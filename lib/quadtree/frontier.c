#include "quadtree/frontier.h"

#include "base/heap.h"
#include "base/steps.h"

static bool is_nearer_cell(const void *unused, const void *a, const void *b) {
    (void)unused;
    count_steps(1);
    return compare_keyed_lengths(&((const Prospect *)a)->gap, &((const Prospect *)b)->gap) < 0;
}

void frontier_push(Frontier *frontier, const Cells *cells, Ref ref, const Box *from) {
    const Prospect prospect = {gap_length(&cells->cells[ref].box, from), ref};
    HEAP_PUSH(frontier->heap, frontier->count, &prospect, is_nearer_cell, NULL);
}

Ref frontier_pop(Frontier *frontier) {
    INVARIANT(frontier->count > 0);
    const Ref nearest = frontier->heap->ref;
    HEAP_POP(frontier->heap, frontier->count, is_nearer_cell, NULL);
    return nearest;
}
