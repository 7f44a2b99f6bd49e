/* The order of edges under which the minimum spanning tree is unique: (length, A, B). */
#ifndef EXACT_EDGE_ORDER_H
#define EXACT_EDGE_ORDER_H

#include "base/sort.h"
#include "exact/lengths.h"

/* Points, and the numbers that break ties: `number[i]` for at[i], or i itself if it is NULL. */
typedef struct {
    const Point *at;
    const Index *number;
    LengthKey exact_below; /* as exact_key_limit gives it, or 0 */
} Metric;

/* An edge from a to b, whose key is its LengthKey. */
typedef Keyed KeyedEdge;

static HOT_INLINE KeyedEdge keyed_edge(const Point *at, Index a, Index b) {
    return (KeyedEdge){length_key(at[a], at[b]), a, b};
}

static HOT_INLINE uint64_t tie_key(const Metric *metric, const KeyedEdge *edge) {
    const Index a = metric->number ? metric->number[edge->a] : edge->a;
    const Index b = metric->number ? metric->number[edge->b] : edge->b;
    return pair_key(MIN(a, b), MAX(a, b));
}

/* Negative, 0 or positive, without regard to the keys. */
PER_WIDTH int compare_edges(const Metric *metric, const KeyedEdge *left, const KeyedEdge *right);

static HOT_INLINE bool edge_precedes(const Metric *metric, const KeyedEdge *left,
                                     const KeyedEdge *right) {
    if (LIKELY(keys_differ_by(left->key, right->key, 2 * KEY_ERROR)))
        return left->key < right->key;
    if (left->key < metric->exact_below && left->key == right->key)
        return tie_key(metric, left) < tie_key(metric, right);
    return compare_edges(metric, left, right) < 0;
}

/* Sorts in linear time: by key, then each run of keys too close to call by its exact lengths. */
PER_WIDTH void sort_edges(const Metric *metric, KeyedEdge *edges, size_t count);

typedef struct {
    KeyedEdge *edges;
    size_t count;
} KeyedGraph;

/* The edges of a graph on the rows, from the least to the greatest. */
PER_WIDTH KeyedGraph sorted_by_length(const Sites *sites, const Graph *graph);

/* The edges by their points' numbers, A < B and sorted, as streams have them. Releases `edges`. */
PER_WIDTH Graph numbered_graph(const Metric *metric, KeyedEdge *edges, size_t count);

#endif
