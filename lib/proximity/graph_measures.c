#include "proximity/graph_measures.h"

#include "base/union_find.h"
#include "exact/lengths.h"

Scaled edge_length(const Sites *sites, Edge edge) {
    return distance_in(sites->space, sites->at[edge.a], sites->at[edge.b]);
}

GraphMeasures measure_graph(const Sites *sites, const Graph *graph) {
    GraphMeasures measures = {.components = vertex_count(sites)};
    Index *degree = NEW_ZEROED(Index, sites->count);
    SetLink *sets = sets_new(sites->count);
    LengthKey least = UINT64_MAX, most = 0;
    for (size_t i = 0; i < graph->count; i++) {
        const Edge edge = graph->edges[i];
        const Scaled length = edge_length(sites, edge);
        const LengthKey key = length_key(sites->at[edge.a], sites->at[edge.b]);
        measures.total = scaled_sum(measures.total, length);
        measures.shortest = key < least ? length : measures.shortest;
        measures.longest = key > most ? length : measures.longest;
        least = MIN(least, key);
        most = MAX(most, key);
        degree[edge.a]++;
        degree[edge.b]++;
        measures.most_degree = MAX(measures.most_degree, MAX(degree[edge.a], degree[edge.b]));
        measures.components -= sets_join(sets, edge.a, edge.b);
    }
    release(degree);
    release(sets);
    return measures;
}
