/* A node's c-neighborhood lies in the 3 x 3 squares around any ancestor that is wider than it, and
 * the ancestor's threads lead to those. */
#include "base/adjacency.h"
#include "base/memory.h"
#include "base/threads.h"
#include "quadtree/threaded/window.h"

typedef struct {
    Outlook outlook;
    Adjacency threads; /* each list ascends, and has the node itself */
    Graph *found;      /* for each slice */
} NeighborSearch;

static void add_neighbors(const NeighborSearch *job, NodeNumber node, Graph *found) {
    const Outlook *outlook = &job->outlook;
    const Level wider =
        outlook->tree->nodes[node].level + bit_length(2 * (uint64_t)outlook->range + 1);
    NodeNumber top = node;
    while (top && outlook->tree->nodes[top].level < wider)
        top = outlook->parent[top];
    size_t kept = found->count;
    for (size_t k = job->threads.start[top]; k < job->threads.start[top + 1]; k++)
        add_nodes_in_view(outlook, node, job->threads.to[k], found);
    for (size_t i = kept; i < found->count; i++)
        if (found->edges[i].b != node)
            found->edges[kept++] = found->edges[i];
    found->count = kept;
}

static void search_slice(void *context, Slice slice) {
    const NeighborSearch *job = context;
    Graph found = {0};
    for (size_t node = MAX(slice.lo, 1); node < slice.hi; node++)
        add_neighbors(job, (NodeNumber)node, &found);
    job->found[slice.index] = found;
}

Graph find_neighbors(const Sites *sites, const ThreadedTree *tree, int32_t range) {
    const size_t slices = slice_count(tree->node_count);
    NeighborSearch job = {outlook_of(sites, tree, range),
                          adjacency_with_loops(&tree->threads, tree->node_count),
                          NEW(Graph, slices)};
    parallel_slices(tree->node_count, search_slice, &job);
    outlook_release(&job.outlook);
    adjacency_release(&job.threads);
    return joined_graphs(job.found, slices);
}
