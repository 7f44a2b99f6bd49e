/* The nearest entries that a search has met so far. */
#ifndef PROXIMITY_SHORTLIST_H
#define PROXIMITY_SHORTLIST_H

#include "base/heap.h"
#include "exact/edge_order.h"

/* A list no wider is kept sorted, which takes fewer unpredictable branches than a heap. */
enum { SORTED_WIDTH = SIZED(32, 5) };

typedef struct {
    const Metric *metric;
    KeyedEdge *best; /* from the query to each; it has room for one more than the width */
    Index width, count;
    LengthKey bound; /* the key of the furthest once the list is full, and NO_BOUND until then */
} Shortlist;

/* The heap has the furthest on top. */
static HOT_INLINE bool is_further(const void *metric, const void *left, const void *right) {
    return edge_precedes(metric, right, left);
}

static HOT_INLINE void sift_down(Shortlist *list, Index count, KeyedEdge edge) {
    heap_sink(list->best, sizeof edge, count, &edge, is_further, list->metric);
}

static HOT_INLINE void offer_to_list(Shortlist *list, KeyedEdge edge) {
    KeyedEdge *best = list->best;
    const Index width = list->width;
    Index hole = list->count;
    for (; hole && edge_precedes(list->metric, &edge, &best[hole - 1]); hole--)
        best[hole] = best[hole - 1];
    best[hole] = edge;
    list->count += list->count < width;
    if (list->count == width)
        list->bound = best[width - 1].key;
}

static HOT_INLINE void offer_to_heap(Shortlist *list, KeyedEdge edge) {
    KeyedEdge *heap = list->best;
    if (list->count < list->width)
        heap_rise(heap, sizeof edge, list->count++, &edge, is_further, list->metric);
    else if (edge_precedes(list->metric, &edge, heap))
        sift_down(list, list->count, edge);
    if (list->count == list->width)
        list->bound = heap->key;
}

/* Writes the entries, nearest first. */
static inline void take_best(Shortlist *list, Index *entries) {
    INVARIANT(list->count == list->width);
    const bool is_heap = list->width > SORTED_WIDTH;
    for (Index count = list->count; count--;) {
        entries[count] = list->best[is_heap ? 0 : count].b;
        if (is_heap)
            sift_down(list, count, list->best[count]);
    }
}

static HOT_INLINE void shortlist_offer(Shortlist *list, KeyedEdge edge) {
    if (surely_shorter(list->bound, edge.key))
        return;
    if (list->width <= SORTED_WIDTH)
        offer_to_list(list, edge);
    else
        offer_to_heap(list, edge);
}

/* Whether the list is full, and all that is this far away is too far for it. */
static inline bool is_beyond(const Shortlist *list, Length gap) {
    if (list->count < list->width)
        return false;
    const KeyedEdge last = list->best[list->width > SORTED_WIDTH ? 0 : list->width - 1];
    return compare_keyed_lengths(
               &gap, &(Length){last.key, {list->metric->at[last.a], list->metric->at[last.b]}}) > 0;
}

#endif
