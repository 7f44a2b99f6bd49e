/* The Euclidean minimum spanning tree from a well-separated pair decomposition. */
#ifndef EMST_FROM_PAIRS_H
#define EMST_FROM_PAIRS_H

#include "wspd/decompose.h"

/* Pairs, filed by their distance as they arrive. */
typedef struct PairFile PairFile;

PER_WIDTH PairFile *pair_file_new(const Cells *cells);

/* Fails on a pair that is not separated, or once the pairs cover more point pairs than there are.
 */
PER_WIDTH bool pair_file_add(PairFile *file, const Pair *pairs, size_t count, Fault *fault);

/* Whether the pairs so far cover every two points exactly once. */
PER_WIDTH bool pair_file_covers(const PairFile *file);

/* Uses the file up. Fails if the pairs leave a gap. */
PER_WIDTH bool tree_from_pairs(PairFile *file, Graph *tree, Fault *fault);

#endif
