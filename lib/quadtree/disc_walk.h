/* The search within a radius: a walk through the Refs whose boxes are near a point.
 *
 * The walker takes each Ref in turn, and either deals with all of it or opens it. Keys are rounded,
 * so a Ref that is barely too far may come too; the exact test is the walker's. */
#ifndef QUADTREE_DISC_WALK_H
#define QUADTREE_DISC_WALK_H

#include "quadtree/cells.h"

/* A node's children wait together, at every rank; and a walk may start from up to 32 Refs. */
enum { MOST_WAITING = 3 * SPLIT_RANKS + 33 };

typedef struct {
    const Cells *cells;
    Box query;
    const Length *radius; /* the walker may lessen it on the way */
    size_t count;
    Ref *waiting; /* the walker's room for MOST_WAITING, which need not be cleared */
} DiscWalk;

static HOT_INLINE DiscWalk walk_around(const Cells *cells, Point centre, const Length *radius,
                                       Ref *room) {
    return (DiscWalk){
        .cells = cells, .query = box_of_point(centre), .radius = radius, .waiting = room};
}

/* The Ref waits its turn if it is in reach. There is no branch, since that is an even bet. */
static HOT_INLINE void walk_toward(DiscWalk *walk, Ref ref) {
    INVARIANT(walk->count < MOST_WAITING);
    walk->waiting[walk->count] = ref;
    walk->count +=
        !surely_shorter(walk->radius->key, gap_key(&walk->cells->cells[ref].box, &walk->query));
}

/* Starts around a leaf, at the lowest Ref that holds all in reach. The cells must know their
 * parents. */
static HOT_INLINE DiscWalk walk_around_leaf(const Cells *cells, Index leaf, const Length *radius,
                                            Ref *room) {
    DiscWalk walk = walk_around(cells, cells->leaves[leaf], radius, room);
    const Box around = box_around(&cells->cells[leaf].box, radius->key);
    const SplitRank rank = split_rank(around.low, around.high);
    Ref top = leaf;
    while (top != root_cell(cells) && (top == leaf || cell_rank(cells, top) < rank))
        top = cells->parent[top];
    walk.waiting[walk.count++] = top;
    return walk;
}

/* NO_INDEX at the end. */
static HOT_INLINE Ref next_in_reach(DiscWalk *walk) {
    return walk->count ? walk->waiting[--walk->count] : NO_INDEX;
}

/* Its children come next, in Z order. */
static HOT_INLINE void open_node(DiscWalk *walk, Ref node) {
    const Cell *cell = &walk->cells->cells[node];
    const Ref *children = children_of(walk->cells, cell);
    for (Index k = child_count(cell); k-- > 0;)
        walk_toward(walk, children[k]);
}

/* Whether every point under a Ref is surely in reach. */
static HOT_INLINE bool is_all_in_reach(const DiscWalk *walk, Ref ref) {
    return surely_shorter(farthest_key(&walk->cells->cells[ref].box, walk->query.low),
                          walk->radius->key);
}

#endif
