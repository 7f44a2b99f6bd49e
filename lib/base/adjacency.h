/* Lists of edges: sorted, joined, or turned into lists of neighbours. */
#ifndef BASE_ADJACENCY_H
#define BASE_ADJACENCY_H

#include "base/types.h"

/* Puts a graph in the order of streams: A < B, sorted. */
void sort_graph(Graph *graph);

/* The same, and drops loops and repeats. */
void simplify_graph(Graph *graph);

/* Replaces each index, or each end, by its number. */
void renumber(Index *indices, size_t count, const Index *number);
void renumber_graph(Graph *graph, const Index *number);

/* Makes edges between rows into those of a stream: between vertices, sorted, each once. */
void join_vertices(const Sites *sites, Graph *graph);

/* The neighbours of v are to[start[v]..start[v + 1]). */
typedef struct {
    size_t *start;
    Index *to;
} Adjacency;

/* Each vertex is its own neighbour too. If the edges have a < b and are sorted, the lists ascend.
 */
Adjacency adjacency_with_loops(const Graph *graph, Index vertex_count);
void adjacency_release(Adjacency *adjacency);

/* All the edges, in order. Releases the graphs and their array. */
Graph joined_graphs(Graph *graphs, size_t count);

#endif
