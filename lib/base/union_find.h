/* Disjoint sets of 0 to n - 1, with union by size and path halving. */
#ifndef BASE_UNION_FIND_H
#define BASE_UNION_FIND_H

#include "base/memory.h"

#include <stdatomic.h>
#include <string.h>

/* An element's parent or, at a root, minus the size of its set. Halving only replaces a parent by
 * an ancestor, so threads may find at the same time, while none joins. */
typedef atomic_int_least32_t SetLink;

static inline int32_t sets_get(const SetLink *sets, Index element) {
    return atomic_load_explicit(&sets[element], memory_order_relaxed);
}

static inline void sets_put(SetLink *sets, Index element, int32_t link) {
    atomic_store_explicit(&sets[element], link, memory_order_relaxed);
}

static inline SetLink *sets_new(size_t count) {
    return memset(NEW(SetLink, count), 0xff, count * sizeof(SetLink));
}

static inline Index sets_find(SetLink *sets, Index element) {
    for (int32_t parent; (parent = sets_get(sets, element)) >= 0;) {
        const int32_t above = sets_get(sets, (Index)parent);
        if (above < 0)
            return (Index)parent;
        sets_put(sets, element, above);
        element = (Index)above;
    }
    return element;
}

static inline Index sets_size(const SetLink *sets, Index root) {
    INVARIANT(sets_get(sets, root) < 0);
    return (Index)-sets_get(sets, root);
}

/* Joins two different roots and returns the one that stays a root. */
static inline Index sets_link(SetLink *sets, Index a, Index b) {
    INVARIANT(a != b);
    const Index large = sets_size(sets, a) >= sets_size(sets, b) ? a : b, small = a ^ b ^ large;
    sets_put(sets, large, sets_get(sets, a) + sets_get(sets, b));
    sets_put(sets, small, (int32_t)large);
    return large;
}

/* Joins the sets of two elements; false if they were one set. */
static inline bool sets_join(SetLink *sets, Index a, Index b) {
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    if (a != b)
        sets_link(sets, a, b);
    return a != b;
}

/* Sets that threads may join at once, by Rem's method. Each element has a parent that is no
 * greater, and a root has itself; they start as new_identity. */
typedef _Atomic Index SharedLink;

static inline Index shared_parent(const SharedLink *sets, Index element) {
    return atomic_load_explicit(&sets[element], memory_order_relaxed);
}

/* Climbs on the side with the greater parent, moving each element over to the other side. Its old
 * parent follows in the next step, so no link is lost, even if another thread's is overwritten.
 * Returns the number of steps, which is small as a rule but has no constant bound. */
static inline Index shared_join(SharedLink *sets, Index a, Index b) {
    Index steps = 1;
    for (;; steps++) {
        const Index above_a = shared_parent(sets, a), above_b = shared_parent(sets, b);
        if (above_a == above_b)
            break;
        const Index moved = above_a > above_b ? a : b, low = MIN(above_a, above_b);
        Index high = MAX(above_a, above_b);
        if (high != moved)
            atomic_store_explicit(&sets[moved], low, memory_order_relaxed);
        else if (atomic_compare_exchange_weak(&sets[moved], &high, low))
            break;
        a = high;
        b = low;
    }
    return steps;
}

#endif
