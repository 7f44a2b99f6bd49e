/* The quick test of given pairs: each is separated, and together they cover every two points once.
 *
 * Each point gets a random weight, and a node the sum of its points'. The products of the two sides
 * of all pairs must add up to the products of all two points. Wrong pairs do so only by a chance of
 * about 2^-58. */
#ifndef WSPD_COVERAGE_H
#define WSPD_COVERAGE_H

#include "wspd/decompose.h"

typedef struct {
    uint64_t uncovered; /* pairs of points, if none is covered twice */
    size_t seen;
    uint64_t *weights;  /* of each Ref */
    uint64_t unweighed; /* the sum of products that is still to come */
} Coverage;

PER_WIDTH Coverage coverage_new(const Cells *cells);

static inline bool covers_exactly(const Coverage *coverage) {
    return !coverage->uncovered && !coverage->unweighed;
}

/* Counts up to PAIR_BATCH more pairs, and keeps their tests. False if one is not separated, or they
 * cover too much; then none is counted. */
PER_WIDTH bool cover_batch(Coverage *coverage, const Cells *cells, const Pair *pairs, size_t count,
                           PairTests *tests);

/* Counts any number, and names the first that fails. */
PER_WIDTH bool cover_pairs(Coverage *coverage, const Cells *cells, const Pair *pairs, size_t count,
                           Fault *fault);

/* Counts the pairs that made `after` out of `before`. False if they cover too much. */
PER_WIDTH bool add_coverage(Coverage *coverage, const Coverage *before, const Coverage *after);

/* Also fails unless the pairs cover exactly. */
PER_WIDTH bool check_coverage(const Cells *cells, const Graph *pairs, Fault *fault);

#endif
