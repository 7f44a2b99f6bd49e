#include "base/adjacency.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/threads.h"

#include <string.h>

static void order_ends(void *context, Slice slice) {
    Edge *edges = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        edges[i] = (Edge){MIN(edges[i].a, edges[i].b), MAX(edges[i].a, edges[i].b)};
}

void sort_graph(Graph *graph) {
    parallel_slices(graph->count, order_ends, graph->edges);
    sort_tuples(graph->edges, graph->count, 2);
}

typedef struct {
    const Index *number;
    Index *indices;
} IndexRenumbering;

static void renumber_slice(void *context, Slice slice) {
    const IndexRenumbering job = *(const IndexRenumbering *)context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job.indices[i] = job.number[job.indices[i]];
}

void renumber(Index *indices, size_t count, const Index *number) {
    parallel_slices(count, renumber_slice, &(IndexRenumbering){number, indices});
}

void renumber_graph(Graph *graph, const Index *number) {
    renumber((Index *)graph->edges, 2 * graph->count, number);
}

Adjacency adjacency_with_loops(const Graph *graph, Index vertex_count) {
    const Adjacency lists = {NEW_ZEROED(size_t, (size_t)vertex_count + 1),
                             NEW(Index, 2 * graph->count + vertex_count)};
    size_t *next =
        lists.start + 1; /* filling a list moves its start to where the next one's belongs */
    for (size_t i = 0; i < graph->count; i++) {
        next[graph->edges[i].a]++;
        next[graph->edges[i].b]++;
    }
    for (Index v = 0; v < vertex_count; v++)
        next[v]++;
    counts_to_starts(next, vertex_count);
    for (size_t i = 0; i < graph->count; i++)
        lists.to[next[graph->edges[i].b]++] = graph->edges[i].a;
    for (Index v = 0; v < vertex_count; v++)
        lists.to[next[v]++] = v;
    for (size_t i = 0; i < graph->count; i++)
        lists.to[next[graph->edges[i].a]++] = graph->edges[i].b;
    return lists;
}

void adjacency_release(Adjacency *adjacency) {
    release(adjacency->start);
    release(adjacency->to);
}

Graph joined_graphs(Graph *graphs, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += graphs[i].count;
    Graph all = {NEW(Edge, total), 0};
    for (size_t i = 0; i < count; all.count += graphs[i++].count) {
        if (graphs[i].count)
            memcpy(all.edges + all.count, graphs[i].edges, graphs[i].count * sizeof(Edge));
        release(graphs[i].edges);
    }
    release(graphs);
    return all;
}

void simplify_graph(Graph *graph) {
    sort_graph(graph);
    Edge *edges = graph->edges, last = {0, 0};
    size_t kept = 0;
    for (size_t i = 0, count = graph->count; i < count; i++) {
        const Edge edge = edges[i];
        edges[kept] = edge;
        kept += (size_t)(edge.a != edge.b) &
                (size_t)(pair_key(edge.a, edge.b) != pair_key(last.a, last.b));
        last = edge;
    }
    graph->count = kept;
}

void join_vertices(const Sites *sites, Graph *graph) {
    Index *first = first_rows(sites);
    renumber_graph(graph, first);
    release(first);
    simplify_graph(graph);
}
