#include "exact/edge_order.h"

#include "base/memory.h"
#include "base/threads.h"
#include "exact/dyadic.h"

enum { SHORT_RUN = SIZED(12, 3), RUN_TASKS = 64 };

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
} EdgeKeying;

typedef struct {
    const Metric *metric;
    const KeyedEdge *keyed;
    Edge *edges;
} Numbering;

/* Sorts two or more edges that their keys do not tell apart. */
typedef void RunSorter(const Metric *metric, KeyedEdge *edges, size_t count);

typedef struct {
    const Metric *metric;
    RunSorter *sort;
    KeyedGraph *runs;
    size_t count;
} LengthTies;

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

/* A short run waits mostly for its points, so those of the next are asked for first. */
static void sort_some_runs(void *context, size_t task) {
    const LengthTies *ties = context;
    for (size_t i = task * ties->count / RUN_TASKS, end = (task + 1) * ties->count / RUN_TASKS;
         i < end; i++) {
        for (size_t k = 0; i + 1 < end && k < MIN(ties->runs[i + 1].count, SHORT_RUN); k++) {
            PREFETCH(&ties->metric->at[ties->runs[i + 1].edges[k].a]);
            PREFETCH(&ties->metric->at[ties->runs[i + 1].edges[k].b]);
        }
        ties->sort(ties->metric, ties->runs[i].edges, ties->runs[i].count);
    }
}

/* Sorts by key, and then each run in which the keys rise by less than a margin. A long run has its
 * own parallel loops, and the short ones share one. */
static void sort_in_runs(const Metric *metric, KeyedEdge *edges, size_t count, uint64_t margin,
                         RunSorter *sort) {
    sort_keyed(edges, count);
    LengthTies ties = {metric, sort, NULL, 0};
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        for (hi = lo + 1; hi < count && edges[hi].key - edges[hi - 1].key < margin;)
            hi++;
        if (hi - lo > 1 && (hi - lo > count / 8 || count < SLICE_ITEMS))
            sort(metric, edges + lo, hi - lo);
        else if (hi - lo > 1)
            PUSH(ties.runs, ties.count, (KeyedGraph){edges + lo, hi - lo});
    }
    parallel_for(ties.count ? RUN_TASKS : 0, sort_some_runs, &ties);
    release(ties.runs);
}

/* Keys each edge by how far its squared length is from the pivot's. */
static void rekey_slice(void *context, Slice slice) {
    const Rekeying *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const KeyedEdge soon = job->edges[MIN(i + PREFETCH_DISTANCE, slice.hi - 1)];
        PREFETCH(&job->at[soon.a]);
        PREFETCH(&job->at[soon.b]);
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

static RunSorter sort_near_ties;

static void sort_equal_excesses(const Metric *metric, KeyedEdge *edges, size_t count) {
    (edges->key == DYADIC_ZERO_KEY ? sort_by_numbers : sort_near_ties)(metric, edges, count);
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
    sort_in_runs(metric, edges, count, 1, sort_equal_excesses);
}

static void sort_run(const Metric *metric, KeyedEdge *edges, size_t count) {
    INVARIANT(count > 1 && edges->key <= edges[count - 1].key);
    const LengthKey key = edges->key;
    const bool all_equal = key < metric->exact_below && key == edges[count - 1].key;
    (all_equal ? sort_by_numbers : sort_near_ties)(metric, edges, count);
    for (size_t i = 0; i < count; i++)
        edges[i].key = all_equal ? key : length_key(metric->at[edges[i].a], metric->at[edges[i].b]);
}

void sort_edges(const Metric *metric, KeyedEdge *edges, size_t count) {
    sort_in_runs(metric, edges, count, 2 * KEY_ERROR, sort_run);
}

static void number_slice(void *context, Slice slice) {
    const Numbering *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const uint64_t ends = tie_key(job->metric, &job->keyed[i]);
        job->edges[i] = (Edge){(Index)(ends >> 32), (Index)ends};
    }
}

Graph numbered_graph(const Metric *metric, KeyedEdge *edges, size_t count) {
    const Graph graph = {NEW(Edge, count), count};
    parallel_slices(count, number_slice, &(Numbering){metric, edges, graph.edges});
    release(edges);
    sort_tuples(graph.edges, count, 2);
    return graph;
}

static void key_slice(void *context, Slice slice) {
    const EdgeKeying job = *(const EdgeKeying *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Edge soon = job.edges[MIN(i + PREFETCH_DISTANCE, slice.hi - 1)];
        PREFETCH(&job.at[soon.a]);
        PREFETCH(&job.at[soon.b]);
        job.keyed[i] = keyed_edge(job.at, job.edges[i].a, job.edges[i].b);
    }
}

KeyedGraph sorted_by_length(const Sites *sites, const Graph *graph) {
    const KeyedGraph sorted = {NEW(KeyedEdge, graph->count), graph->count};
    parallel_slices(graph->count, key_slice, &(EdgeKeying){sites->at, graph->edges, sorted.edges});
    sort_edges(&(Metric){sites->at, NULL, exact_key_limit(sites->at, sites->count)}, sorted.edges,
               sorted.count);
    return sorted;
}
