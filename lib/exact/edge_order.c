#include "exact/edge_order.h"

#include "base/memory.h"
#include "base/threads.h"
#include "exact/dyadic.h"

enum { SHORT_RUN = 12 };

typedef struct {
    const Point *at;
    KeyedEdge *edges;
    Point pivot_a, pivot_b;
    Dyadic pivot_square;
} Rekeying;

typedef struct {
    const Point *at;
    const Edge *edges;
    KeyedEdge *keyed;
} Keying;

static uint64_t tie_key(const Metric *metric, const KeyedEdge *edge) {
    const Index a = metric->number ? metric->number[edge->a] : edge->a;
    const Index b = metric->number ? metric->number[edge->b] : edge->b;
    return pair_key(MIN(a, b), MAX(a, b));
}

int compare_edges(const Metric *metric, const KeyedEdge *left, const KeyedEdge *right) {
    const Point *at = metric->at;
    const int by_length = compare_lengths(at[left->a], at[left->b], at[right->a], at[right->b]);
    if (by_length)
        return by_length;
    const uint64_t left_tie = tie_key(metric, left), right_tie = tie_key(metric, right);
    return SIGN_OF_DIFFERENCE(left_tie, right_tie);
}

static int compare_for_sort(const void *metric, const Keyed *left, const Keyed *right) {
    return compare_edges(metric, left, right);
}

static void sort_by_numbers(const Metric *metric, KeyedEdge *edges, size_t count) {
    for (size_t i = 0; i < count; i++)
        edges[i].key = tie_key(metric, &edges[i]);
    sort_keyed(edges, count);
}

/* Keys each edge by how far its squared length is from the pivot's. */
static void rekey_slice(void *context, Slice slice) {
    const Rekeying *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Point a = job->at[job->edges[i].a], b = job->at[job->edges[i].b];
        job->edges[i].key = DYADIC_ZERO_KEY;
        if (!plainly_equal_lengths(a, b, job->pivot_a, job->pivot_b)) {
            Dyadic square, excess;
            dyadic_squared_length(&square, a, b);
            dyadic_subtract(&excess, &square, &job->pivot_square);
            job->edges[i].key = dyadic_key(&excess);
        }
    }
}

/* Overwrites the keys. Each level of recursion settles 47 more bits of the squared lengths. */
static void sort_near_ties(const Metric *metric, KeyedEdge *edges, size_t count) {
    if (count <= SHORT_RUN) {
        sort_compared(edges, count, compare_for_sort, metric);
        return;
    }
    Rekeying job = {metric->at, edges, metric->at[edges[0].a], metric->at[edges[0].b], {0}};
    dyadic_squared_length(&job.pivot_square, job.pivot_a, job.pivot_b);
    parallel_slices(count, rekey_slice, &job);
    sort_keyed(edges, count);
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        hi = end_of_equal_keys(edges, lo, count);
        if (edges[lo].key == DYADIC_ZERO_KEY)
            sort_by_numbers(metric, edges + lo, hi - lo);
        else if (hi - lo > 1)
            sort_near_ties(metric, edges + lo, hi - lo);
    }
}

void sort_edges(const Metric *metric, KeyedEdge *edges, size_t count) {
    sort_keyed(edges, count);
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        for (hi = lo + 1; hi < count && !surely_shorter(edges[hi - 1].key, edges[hi].key);)
            hi++;
        if (hi - lo == 1)
            continue;
        sort_near_ties(metric, edges + lo, hi - lo);
        for (size_t i = lo; i < hi; i++)
            edges[i] = keyed_edge(metric->at, edges[i].a, edges[i].b);
    }
}

Graph numbered_graph(const Metric *metric, KeyedEdge *edges, size_t count) {
    sort_by_numbers(metric, edges, count);
    const Graph graph = {NEW(Edge, count), count};
    for (size_t i = 0; i < count; i++)
        graph.edges[i] = (Edge){(Index)(edges[i].key >> 32), (Index)edges[i].key};
    release(edges);
    return graph;
}

static void key_slice(void *context, Slice slice) {
    const Keying job = *(const Keying *)context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job.keyed[i] = keyed_edge(job.at, job.edges[i].a, job.edges[i].b);
}

KeyedGraph sorted_by_length(const Sites *sites, const Graph *graph) {
    const KeyedGraph sorted = {NEW(KeyedEdge, graph->count), graph->count};
    parallel_slices(graph->count, key_slice, &(Keying){sites->at, graph->edges, sorted.edges});
    sort_edges(&(Metric){sites->at, NULL}, sorted.edges, sorted.count);
    return sorted;
}
