#include "quadtree/surroundings.h"

#include "base/memory.h"
#include "base/steps.h"

/* In more dimensions a node has so many neighbours of its size that listing them does not pay. */
enum { WIDEST_SPLIT = 3, SMALLEST_SPLIT = WIDTH == 2 ? 2 : SIZED(24, 3) };

static void admit_children(Surroundings *near, const Cell *cell, const Box *box, Scope scope);

static HOT_INLINE void admit(Surroundings *near, Ref ref, const Box *box, Scope scope) {
    const Cell *cell = &near->cells->cells[ref];
    const LengthKey gap = gap_key(&cell->box, box);
    if (surely_shorter(scope.horizon, gap))
        return;
    if (WIDTH > WIDEST_SPLIT || cell->size < SMALLEST_SPLIT || cell->reach <= MAX(scope.grain, gap))
        PUSH(near->refs, near->count, ref);
    else
        admit_children(near, cell, box, scope);
}

static void admit_children(Surroundings *near, const Cell *cell, const Box *box, Scope scope) {
    count_steps(child_count(cell));
    for (Index k = 0; k < child_count(cell); k++)
        admit(near, children_of(near->cells, cell)[k], box, scope);
}

void surround_child(Surroundings *near, size_t start, Ref parent, Ref child, Scope scope) {
    INVARIANT(near->cells->epsilon == 1 && start <= near->count);
    const Cell *cells = near->cells->cells;
    const Ref *siblings = children_of(near->cells, &cells[parent]);
    const size_t end = near->count;
    count_steps(end - start + child_count(&cells[parent]));
    for (Index k = 0; k < child_count(&cells[parent]); k++)
        if (siblings[k] != child)
            admit(near, siblings[k], &cells[child].box, scope);
    for (size_t i = start; i < end; i++)
        admit(near, near->refs[i], &cells[child].box, scope);
}
