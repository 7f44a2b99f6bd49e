#include "quadtree/marked_leaves.h"

#include "base/memory.h"
#include "base/steps.h"

MarkedLeaves no_marked_leaves(const Cells *cells) {
    return (MarkedLeaves){
        cells, NEW_ZEROED(bool, (size_t)cells->tree->leaf_count + cells->tree->node_count)};
}

void mark_leaf(MarkedLeaves *marks, Index leaf) {
    INVARIANT(marks->cells->parent && leaf < marks->cells->tree->leaf_count);
    for (Ref ref = leaf; ref != NO_INDEX && !marks->has_mark[ref]; ref = marks->cells->parent[ref])
        marks->has_mark[ref] = true;
}

typedef struct {
    const MarkedLeaves *marks;
    Box query;
    Length reach; /* the distance, or that of the best */
    Index best;
} MarkSearch;

static void seek_mark(MarkSearch *search, Ref ref) {
    const Cells *cells = search->marks->cells;
    if (!search->marks->has_mark[ref])
        return;
    const Cell *cell = &cells->cells[ref];
    const Length gap = gap_length(&cell->box, &search->query);
    const int order = compare_keyed_lengths(&gap, &search->reach);
    count_steps(1);
    if (order > 0)
        return;
    if (cell->size == 1 && (order || search->best == NO_INDEX ||
                            cells->tree->order[ref] < cells->tree->order[search->best]))
        search->best = ref, search->reach = gap;
    Keyed children[4];
    for (Index k = 0,
               count = cell->size > 1 ? children_by_gap(cells, ref, &search->query, children) : 0;
         k < count; k++)
        seek_mark(search, children[k].a);
}

Index nearest_mark(const MarkedLeaves *marks, Index leaf, Length distance) {
    const Cells *cells = marks->cells;
    MarkSearch search = {marks, cells->cells[leaf].box, distance, NO_INDEX};
    const Box around = box_around(&search.query, distance.key);
    Ref top = leaf;
    while (top != root_cell(cells) && !cell_encloses(cells, top, around))
        top = cells->parent[top];
    seek_mark(&search, top);
    return search.best;
}
