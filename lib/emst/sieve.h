/* Drops pairs that cannot hold an edge of the minimum spanning tree, by what their neighbours in
 * the list show. Pairs that come together lie together, so this works in the cache and in parallel.
 */
#ifndef EMST_SIEVE_H
#define EMST_SIEVE_H

#include "exact/edge_order.h"
#include "wspd/separation.h"

/* Lengths fall into buckets, four to each doubling of the square. */
enum { BUCKET_SHIFT = KEY_MANTISSA_BITS - 2, BUCKETS = 1 << (64 - BUCKET_SHIFT) };
typedef uint16_t BucketNumber;

/* No length in a bucket is below its first key. The offset keeps round numbers off the borders. */
static inline BucketNumber bucket_of(LengthKey key) {
    const LengthKey offset = ((LengthKey)1 << BUCKET_SHIFT) / 7;
    return (BucketNumber)((key + offset) >> BUCKET_SHIFT);
}

static inline BucketNumber lowest_bucket_of(LengthKey key) {
    return bucket_of(key - KEY_ERROR);
}

enum { SIEVE_PAIRS = SIZED(1 << 16, 200) };

/* What is left of a pair is a KeyedEdge between two Refs. A small pair has become its closest edge.
 * A large one, whose search may yet be spared, is still itself, with the key of its gap. */
static inline bool is_solved(const Cells *cells, KeyedEdge edge) {
    return MAX(edge.a, edge.b) < cells->tree->leaf_count;
}

/* Of up to SIEVE_PAIRS separated pairs, given the lowest bucket of each one's gap, returns those
 * that are left. `first_leaf` has the first leaf of each Ref. */
PER_WIDTH KeyedGraph sieve_pairs(const Cells *cells, const Index *first_leaf, const Pair *pairs,
                                 const BucketNumber *buckets, size_t count);

#endif
