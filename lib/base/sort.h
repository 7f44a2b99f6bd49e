/* Stable sorts: by radix where a key says it all, by merging where it takes a comparison. */
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include "base/platform.h"
#include "base/types.h"

/* What the sorts move: a key, and two numbers that go with it. A record that is still in use after
 * its sort names these three for what they are, in a union with a member `keyed`, and AS_KEYED
 * hands an array of such records to the sorts. */
typedef struct {
    uint64_t key;
    Index a, b;
} Keyed;

#define AS_KEYED(records)                                                                          \
    ((void)sizeof(char[sizeof *(records) == sizeof(Keyed) ? 1 : -1]), (Keyed *)(records))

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

static inline Edge pair_of_key(uint64_t key) {
    return (Edge){(Index)(key >> 32), (Index)key};
}

/* So many bits of each coordinate fit a key in Z order. */
enum { KEY_LEVELS = 64 / WIDTH };

/* Moves bit i to place WIDTH * i, by halving the groups that stay together. The masks are constants
 * once the loops are unrolled. */
static HOT_INLINE uint64_t spread_bits(uint32_t digits) {
    uint64_t word = digits & (((uint64_t)1 << KEY_LEVELS) - 1);
    FULLY_UNROLLED
    for (int halvings = 4; halvings >= 0; halvings--) {
        const int group = 1 << halvings;
        uint64_t mask = ((uint64_t)1 << group) - 1;
        FULLY_UNROLLED
        for (int doublings = 0; doublings < 5; doublings++)
            mask |=
                (group * WIDTH << doublings) < 64 ? mask << (group * WIDTH << doublings) % 64 : 0;
        if (group < KEY_LEVELS)
            word = (word | word << group * (WIDTH - 1) % 64) & mask;
    }
    return word;
}

#endif
