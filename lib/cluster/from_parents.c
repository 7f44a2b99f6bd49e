#include "base/memory.h"
#include "cluster/cluster_tree.h"

/* What a cluster's subtree holds, and where its next child goes once it has been placed. */
typedef struct {
    Index leaves, nodes;
    Index next_leaf, next_node; /* next_node is 0 until then */
} LeafRange;

static LeafRange *measure(const Index *parent, Index rows, Index cluster_count) {
    LeafRange *extents = NEW_ZEROED(LeafRange, cluster_count);
    for (Index row = 0; row < rows; row++)
        if (parent[row] != NO_INDEX)
            extents[parent[row]].leaves++;
    for (Index i = 0; i + 1 < cluster_count; i++) {
        extents[parent[rows + i]].leaves += extents[i].leaves;
        extents[parent[rows + i]].nodes += ++extents[i].nodes;
    }
    return extents;
}

static void place_cluster(Tree *tree, LeafRange *cluster, LeafRange *parent) {
    tree->nodes[parent->next_node] =
        (Node){parent->next_leaf, parent->next_leaf + cluster->leaves, 0};
    cluster->next_leaf = parent->next_leaf;
    cluster->next_node = parent->next_node + 1;
    parent->next_leaf += cluster->leaves;
    parent->next_node += cluster->nodes;
}

/* Rows go in ascending order, and each places the clusters of which it is the least. */
Tree tree_of_parents(const Sites *sites, const Index *parent, Index cluster_count) {
    const Index rows = sites->count, leaves = vertex_count(sites);
    Tree tree = {NEW_ZEROED(Index, leaves), leaves, NEW(Node, cluster_count), cluster_count};
    if (!cluster_count)
        return tree;
    LeafRange *extents = measure(parent, rows, cluster_count);
    Index *unplaced = NEW(Index, cluster_count);
    place_cluster(&tree, &extents[cluster_count - 1], &(LeafRange){0});
    for (Index row = 0; row < rows; row++) {
        if (parent[row] == NO_INDEX)
            continue;
        Index depth = 0;
        for (Index cluster = parent[row]; !extents[cluster].next_node;
             cluster = parent[rows + cluster])
            unplaced[depth++] = cluster;
        while (depth--)
            place_cluster(&tree, &extents[unplaced[depth]],
                          &extents[parent[rows + unplaced[depth]]]);
        tree.order[extents[parent[row]].next_leaf++] = row;
    }
    release(unplaced);
    release(extents);
    return tree;
}
