/* The well-separated pair decomposition of a compressed quadtree. */
#ifndef WSPD_DECOMPOSE_H
#define WSPD_DECOMPOSE_H

#include "wspd/separation.h"

/* Some of the pairs of one task. Tasks are numbered from 0, and may run at the same time; what
 * each finds, and how that is cut into blocks, depends on the input alone. */
typedef struct {
    const Pair *pairs;
    size_t count;
    size_t task;
    bool ends_task;
} PairBlock;

typedef void PairSink(void *context, PairBlock block);

/* The distance between the boxes of each pair's sides, as it is told. */
PER_WIDTH Scaled *pair_distances(const Sites *sites, const Tree *tree, const Graph *pairs);

/* Hands every pair to the sink, holding at most one block a thread. */
PER_WIDTH void decompose(const Cells *cells, PairSink *sink, void *context);

#if WIDTH == 2
/* All pairs, or just those with a leaf as a side, which give each point's nearest neighbour. */
Graph collect_pairs(const Cells *cells, bool with_a_leaf);
#endif

#endif
