/* The quick test of given pairs: each is separated, and together they cover no more than there is.
 */
#ifndef WSPD_COVERAGE_H
#define WSPD_COVERAGE_H

#include "wspd/decompose.h"

typedef struct {
    uint64_t uncovered; /* pairs of points, if none is covered twice */
    size_t seen;
} Coverage;

static inline Coverage coverage_new(const Tree *tree) {
    return (Coverage){(uint64_t)tree->leaf_count * (tree->leaf_count - 1U) / 2, 0};
}

/* Counts one more pair, whose gap has the given key. */
static HOT_INLINE bool cover_pair(Coverage *coverage, const Cells *cells, Pair pair, LengthKey gap,
                                  Fault *fault) {
    const Cell *u = &cells->cells[pair.a], *v = &cells->cells[pair.b];
    const uint64_t covered = (uint64_t)u->size * v->size;
    if (!cells_separated(cells, u, v, gap))
        return FAULT(fault, "pairs", coverage->seen, "pair %u %u is not well separated", pair.a,
                     pair.b);
    if (covered > coverage->uncovered)
        return FAULT(fault, "pairs", coverage->seen, "by here, the pairs cover some points twice");
    coverage->uncovered -= covered;
    coverage->seen++;
    return true;
}

static inline LengthKey pair_gap(const Cells *cells, Pair pair) {
    return gap_key(&cells->cells[pair.a].box, &cells->cells[pair.b].box);
}

/* Also fails if the pairs cover too little. */
bool check_coverage(const Cells *cells, const Graph *pairs, Fault *fault);

#endif
