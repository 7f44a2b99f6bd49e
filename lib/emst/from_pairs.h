/* The Euclidean minimum spanning tree from a well-separated pair decomposition. */
#ifndef EMST_FROM_PAIRS_H
#define EMST_FROM_PAIRS_H

#include "wspd/decompose.h"

/* Pairs, filed by their distance as they arrive. */
typedef struct PairFile PairFile;

PER_WIDTH PairFile *pair_file_new(const Cells *cells);

/* Files the pairs that follow the `first` of all. Threads may do so at once, in any order. */
PER_WIDTH void pair_file_add(PairFile *file, const Pair *pairs, size_t count, size_t first);

/* Fails unless all pairs are separated, and cover every two points exactly once. */
PER_WIDTH bool pair_file_check(const PairFile *file, Fault *fault);

/* Uses the file up. Fails if the pairs leave a gap. */
PER_WIDTH bool tree_from_pairs(PairFile *file, Graph *tree, Fault *fault);

#endif
