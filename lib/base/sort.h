/* Stable sorts: by radix where a key says it all, by merging where it takes a comparison. */
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include "base/platform.h"
#include "base/types.h"

typedef struct {
    uint64_t key;
    Index a, b;
} Keyed;

/* Sorts by key, in linear time and in parallel. */
void sort_keyed(Keyed *items, size_t count);

/* Sorts an array of tuples of 2 to 4 indices by their first two, likewise. */
void sort_tuples(void *tuples, size_t count, size_t width);

/* Negative if `left` goes first, positive if `right` does. */
typedef int Comparison(const void *context, const Keyed *left, const Keyed *right);

/* Sorts with O(n log n) comparisons, or n - 1 if the items are in order. */
void sort_compared(Keyed *items, size_t count, Comparison *compare, const void *context);

/* Adds an item to a few that are sorted. */
static HOT_INLINE void insert_keyed(Keyed *items, size_t count, Keyed item) {
    for (; count && items[count - 1].key > item.key; count--)
        items[count] = items[count - 1];
    items[count] = item;
}

/* The end of the run of equal keys that starts at `start`. */
static inline size_t end_of_equal_keys(const Keyed *items, size_t start, size_t count) {
    INVARIANT(start < count);
    size_t end = start + 1;
    while (end < count && items[end].key == items[start].key)
        end++;
    return end;
}

/* A key in the order of doubles, other than -0 and NaN. */
static inline uint64_t order_key(double value) {
    INVARIANT(value == value);
    const uint64_t bits = bits_of(value), sign = (uint64_t)1 << 63;
    return bits & sign ? ~bits : bits | sign;
}

/* A key in the order of (a, b). */
static inline uint64_t pair_key(Index a, Index b) {
    return (uint64_t)a << 32 | b;
}

/* Moves bit i to place 2i, for keys in Z order. */
static inline uint64_t spread_bits(uint32_t digits) {
    uint64_t word = digits;
    word = (word | word << 16) & 0x0000ffff0000ffffU;
    word = (word | word << 8) & 0x00ff00ff00ff00ffU;
    word = (word | word << 4) & 0x0f0f0f0f0f0f0f0fU;
    word = (word | word << 2) & 0x3333333333333333U;
    return (word | word << 1) & 0x5555555555555555U;
}

#endif
