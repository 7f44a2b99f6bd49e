/* Walks through the quadtrees of clusters, which put each cluster's children in Z order. */
#ifndef QUADTREE_CLUSTER_WALK_H
#define QUADTREE_CLUSTER_WALK_H

#include "quadtree/cluster_quadtree.h"

/* An index to the splits, so that a walk can start anywhere. */
typedef struct {
    const Split *splits;
    size_t *end;      /* of each split's subtree */
    Index *refs_from; /* how many Refs each split and all after it hold */
    Index leaf_count;
    Level *leaf_level; /* for each cluster, of the leaf that holds it; walks set this */
} SplitIndex;

/* False unless the splits form as many trees as there are clusters, with as many Refs as there are
 * children. Either way the index must be released. */
bool index_splits(const Tree *clusters, const ClusterSquares *squares, SplitIndex *index);
void split_index_release(SplitIndex *index);

/* Lists the Refs in a block whose squares have the given level. Those of square k are from start[k]
 * to start[k + 1]. False if a square is split that holds only one double. */
bool walk_block(const SplitIndex *index, size_t block, Level level, Ref *refs, Index start[5]);

#endif
