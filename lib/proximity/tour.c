#include "proximity/tour.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/preorder.h"

Index *tour_of_tree(const Sites *sites, const Graph *tree) {
    Index *vertices = tree_preorder(tree, sites->count), *tour = NEW(Index, sites->count);
    Index *next_twin = new_unset_indices(sites->count), count = 0;
    for (Index i = sites->duplicate_count; i-- > 0;) {
        const Duplicate entry = sites->duplicates[i];
        next_twin[entry.row] = next_twin[entry.first];
        next_twin[entry.first] = entry.row;
    }
    for (Index i = 0; i < vertex_count(sites); i++)
        for (Index row = vertices[i]; row != NO_INDEX; row = next_twin[row])
            tour[count++] = row;
    release(vertices);
    release(next_twin);
    return tour;
}

Scaled tour_length(const Sites *sites, const Index *tour) {
    Scaled length = plain(0);
    for (Index i = 0; i < sites->count; i++)
        length = scaled_sum(length,
                            distance_in(sites->space, sites->at[tour[i ? i - 1 : sites->count - 1]],
                                        sites->at[tour[i]]));
    return length;
}

Graph tour_edges(const Sites *sites, const Index *tour) {
    Graph graph = {NEW(Edge, sites->count), sites->count};
    for (Index i = 0; i < sites->count; i++)
        graph.edges[i] = (Edge){tour[i ? i - 1 : sites->count - 1], tour[i]};
    join_vertices(sites, &graph);
    return graph;
}
