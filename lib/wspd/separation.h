/* The test of separation, on many pairs at once. */
#ifndef WSPD_SEPARATION_H
#define WSPD_SEPARATION_H

#include "quadtree/cells.h"

/* Two Refs. */
typedef Edge Pair;

/* So many separated pairs cover fewer than 2^64 pairs of points. */
enum { PAIR_BATCH = SIZED(256, 8) };

typedef struct {
    LengthKey gaps[PAIR_BATCH];
    bool separated[PAIR_BATCH];
    uint64_t covered; /* the sum of the products of the sides' sizes */
} PairTests;

static inline LengthKey pair_gap(const Cells *cells, Pair pair) {
    return gap_key(&cells->cells[pair.a].box, &cells->cells[pair.b].box);
}

/* For up to PAIR_BATCH pairs. */
PER_WIDTH void test_pairs(const Cells *cells, const Pair *pairs, size_t count, PairTests *tests);

#endif
