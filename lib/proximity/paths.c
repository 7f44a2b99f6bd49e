#include "proximity/paths.h"

#include "base/heap.h"
#include "base/scaled.h"

#include <math.h>

long double direct_length(const Sites *sites, Index a, Index b) {
    const Scaled length = distance_in(sites->space, sites->at[a], sites->at[b]);
    return length.exponent ? ldexpl(length.mantissa, length.exponent) : length.mantissa;
}

Network network_of(const Sites *sites, const Graph *graph, long double limit) {
    size_t *next = NEW_ZEROED(size_t, (size_t)sites->count + 2); /* one ahead of the starts */
    Network network = {sites->count, next++, NULL};
    for (int pass = 0; pass < 2; pass++) {
        for (const Edge *edge = graph->edges; edge < graph->edges + graph->count; edge++) {
            const long double length = direct_length(sites, edge->a, edge->b);
            if (length > limit)
                continue;
            const size_t from_a = next[edge->a]++;
            const size_t from_b = next[edge->b]++;
            if (pass) {
                network.steps[from_a] = (WeightedArc){edge->b, length};
                network.steps[from_b] = (WeightedArc){edge->a, length};
            }
        }
        if (!pass)
            network.steps = NEW(WeightedArc, counts_to_starts(next, sites->count));
    }
    return network;
}

void network_release(Network *network) {
    release(network->start);
    release(network->steps);
}

static bool is_shorter_arc(const void *unused, const void *a, const void *b) {
    (void)unused;
    return ((const WeightedArc *)a)->length < ((const WeightedArc *)b)->length;
}

static void reach(Paths *paths, WeightedArc step) {
    if (isinf(paths->distance[step.to]))
        paths->reached[paths->reached_count++] = step.to;
    paths->distance[step.to] = step.length;
    HEAP_PUSH(paths->heap, paths->heap_count, &step, is_shorter_arc, NULL);
}

static void forget_paths(Paths *paths) {
    if (!paths->distance) {
        paths->distance = NEW(long double, paths->network->rows);
        paths->reached_count = paths->network->rows;
        paths->reached = new_identity(paths->reached_count);
    }
    while (paths->reached_count)
        paths->distance[paths->reached[--paths->reached_count]] = INFINITY;
}

void find_paths(Paths *paths, Index source, long double limit) {
    const Network *network = paths->network;
    forget_paths(paths);
    for (reach(paths, (WeightedArc){source, 0}); paths->heap_count;) {
        const WeightedArc here = paths->heap[0];
        HEAP_POP(paths->heap, paths->heap_count, is_shorter_arc, NULL);
        if (here.length > paths->distance[here.to])
            continue;
        for (size_t i = network->start[here.to]; i < network->start[here.to + 1]; i++) {
            const WeightedArc next = {network->steps[i].to, here.length + network->steps[i].length};
            if (next.length <= limit && next.length < paths->distance[next.to])
                reach(paths, next);
        }
    }
}

void paths_release(Paths *paths) {
    release(paths->distance);
    release(paths->reached);
    release(paths->heap);
}
