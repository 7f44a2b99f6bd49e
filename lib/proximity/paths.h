/* Dijkstra's algorithm, for many searches in one graph. */
#ifndef PROXIMITY_PATHS_H
#define PROXIMITY_PATHS_H

#include "base/types.h"

typedef struct {
    Index to;
    long double length;
} WeightedArc;

/* The steps from row r are steps[start[r]..start[r + 1]). */
typedef struct {
    Index rows;
    size_t *start;
    WeightedArc *steps;
} Network;

/* Neither overflows nor underflows, where long double has a wider exponent than double. */
PER_WIDTH long double direct_length(const Sites *sites, Index a, Index b);

/* Without the edges that are longer than the limit. */
PER_WIDTH Network network_of(const Sites *sites, const Graph *graph, long double limit);
PER_WIDTH void network_release(Network *network);

/* One thread's searches. It starts as {network}. */
typedef struct {
    const Network *network;
    long double *distance; /* infinite for a row that was not reached */
    Index *reached, reached_count;
    WeightedArc *heap;
    size_t heap_count;
} Paths;

/* Reaches all rows within a limit, in time that follows their edges. */
PER_WIDTH void find_paths(Paths *paths, Index source, long double limit);
PER_WIDTH void paths_release(Paths *paths);

#endif
