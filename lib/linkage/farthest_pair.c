#include "linkage/farthest_pair.h"

#include "base/steps.h"

typedef struct {
    const MergeForest *forest;
    KeyedEdge best, limit;
    bool is_over_limit;
} FarSearch;

static HOT_INLINE void offer_far_edge(FarSearch *search, KeyedEdge edge) {
    const Metric *metric = &search->forest->metric;
    if (edge_precedes(metric, &search->best, &edge)) {
        search->best = edge;
        search->is_over_limit = !edge_precedes(metric, &edge, &search->limit);
    }
}

/* Between the two corners that are furthest apart. */
static HOT_INLINE Length widest_length(const Box *a, const Box *b) {
    Point from, to;
    EACH_AXIS (k) {
        const double up = AXIS(b->high, k) - AXIS(a->low, k),
                     down = AXIS(a->high, k) - AXIS(b->low, k);
        const bool rises = LIKELY(up != down)
                               ? up > down
                               : compare_differences(AXIS(b->high, k), AXIS(a->low, k),
                                                     AXIS(a->high, k), AXIS(b->low, k)) > 0;
        AXIS(from, k) = rises ? AXIS(a->low, k) : AXIS(a->high, k);
        AXIS(to, k) = rises ? AXIS(b->high, k) : AXIS(b->low, k);
    }
    return length_between(from, to);
}

/* On a circle or sphere countless pairs are nearly the widest, which boxes cannot tell apart. But
 * with p and q taken from the centre, |p - q|^2 = 2|p|^2 + 2|q|^2 - |p + q|^2, and there that bound
 * is tight. */
static HOT_INLINE bool falls_short(const FarSearch *search, Index u, Index v, const Box *a,
                                   const Box *b) {
    const MergeForest *forest = search->forest;
    const double sum = cluster_remoteness(forest, u) + cluster_remoteness(forest, v);
    if (LIKELY(!is_trusty_square(sum) || search->best.key < key_of_square(sum)))
        return false;
    double bound = 2 * sum * (1 + 0x1p-44);
    EACH_AXIS (k) {
        const double centre = AXIS(forest->centre, k);
        const double low = (AXIS(a->low, k) - centre) + (AXIS(b->low, k) - centre),
                     high = (AXIS(a->high, k) - centre) + (AXIS(b->high, k) - centre);
        const double gap = MAX(MAX(low, -high), 0);
        bound -= gap * gap;
    }
    return is_trusty_square(bound) && surely_shorter(key_of_square(bound), search->best.key);
}

/* A cluster's width doubles after O(1) merges, by packing, which bounds the depth. */
static void search_far(FarSearch *search, Index u, Index v) {
    const MergeForest *forest = search->forest;
    const Point *at = forest->metric.at;
    count_steps(1);
    if (cluster_span(forest, u).key < cluster_span(forest, v).key)
        SWAP(Index, u, v);
    if (u < forest->leaf_count) {
        offer_far_edge(search, keyed_edge(at, u, v));
        return;
    }
    const Edge halves = forest->merges[u - forest->leaf_count].halves;
    const Box other = cluster_box(forest, v),
              boxes[] = {cluster_box(forest, halves.a), cluster_box(forest, halves.b)};
    const Length widest[] = {widest_length(&boxes[0], &other), widest_length(&boxes[1], &other)};
    for (int turn = 0, half = widest[1].key > widest[0].key; turn < 2 && !search->is_over_limit;
         turn++, half = !half) {
        const KeyedEdge best = search->best;
        const Index part = half ? halves.b : halves.a;
        if (compare_keyed_lengths(&widest[half], &(Length){best.key, {at[best.a], at[best.b]}}) >=
                0 &&
            !falls_short(search, part, v, &boxes[half], &other))
            search_far(search, part, v);
    }
}

/* The ends of their own greatest edges give a good start, and mostly exceed the limit already. */
KeyedEdge farthest_pair(const MergeForest *forest, Index u, Index v, KeyedEdge limit) {
    const KeyedEdge own = cluster_span(forest, u), other = cluster_span(forest, v);
    FarSearch search = {forest, {0, own.a, own.a}, limit, false};
    for (int i = 0; i < 4; i += other.key ? 1 : 2)
        offer_far_edge(&search, keyed_edge(forest->metric.at, i / 2 ? own.a : own.b,
                                           i % 2 ? other.a : other.b));
    if (!search.is_over_limit && MAX(u, v) >= forest->leaf_count)
        search_far(&search, u, v);
    return search.best;
}
