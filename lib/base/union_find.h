/* Disjoint sets of 0 to n - 1, with union by size and path halving. */
#ifndef BASE_UNION_FIND_H
#define BASE_UNION_FIND_H

#include "base/memory.h"

#include <string.h>

/* An element's parent or, at a root, minus the size of its set. */
typedef int32_t SetLink;

static inline SetLink *sets_new(size_t count) {
    return memset(NEW(SetLink, count), 0xff, count * sizeof(SetLink));
}

static inline Index sets_find(SetLink *sets, Index element) {
    while (sets[element] >= 0) {
        const SetLink parent = sets[element];
        if (sets[parent] < 0)
            return (Index)parent;
        sets[element] = sets[parent];
        element = (Index)sets[parent];
    }
    return element;
}

static inline Index sets_size(const SetLink *sets, Index root) {
    return (Index)-sets[root];
}

/* Joins two different roots and returns the one that stays a root. */
static inline Index sets_link(SetLink *sets, Index a, Index b) {
    const Index large = sets[a] <= sets[b] ? a : b, small = a ^ b ^ large;
    sets[large] += sets[small];
    sets[small] = (SetLink)large;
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

#endif
