/* The start of a minimum spanning tree of a quadtree's leaves: by length, or by mutual
 * reachability, under which an edge weighs the most of its length and the core distances of its
 * ends. Every weight is the length between two leaves, and so is compared exactly. The cells must
 * have epsilon 1. */
#ifndef EMST_QUADTREE_BASINS_H
#define EMST_QUADTREE_BASINS_H

#include "exact/edge_order.h"
#include "quadtree/cells.h"

typedef struct {
    KeyedEdge height; /* as long as the weight */
    Index a, b;
} WeightedEdge;

/* What the nearest neighbours of the leaves say of their tree.
 *
 * A leaf's core is the edge to its min_samples-th nearest row, itself included. At that height it
 * is joined to any of those rows whose core is shorter. By length, it is joined to its nearest. The
 * leaves from which such steps end in one place are a basin: at every height, those of them that
 * are present are connected. */
typedef struct {
    Metric metric;    /* on the leaves; by length, it has the rows' numbers to break ties */
    KeyedEdge *cores; /* NULL by length */
    Index *basin_of;  /* numbered from 0 */
    Index count;
    Graph *links;      /* for each slice of leaves, edges to near ones in other basins */
    KeyedEdge *floors; /* an edge out of a leaf's basin that is lighter than this is a link */
} Basins;

/* By reachability. There must be min_samples rows, and `before` is as rows_before gives it. */
PER_WIDTH Basins find_basins(const Cells *cells, const Index *before, Index min_samples);

/* By length. Sets `steps` to the edges inside the basins. */
PER_WIDTH Basins find_nearest_basins(const Cells *cells, KeyedGraph *steps);

/* The sign of the difference of two lengths between leaves. */
static HOT_INLINE int compare_heights(const Metric *metric, KeyedEdge left, KeyedEdge right) {
    if (LIKELY(keys_differ_by(left.key, right.key, 2 * KEY_ERROR)) ||
        left.key < metric->exact_below)
        return SIGN_OF_DIFFERENCE(left.key, right.key);
    const Point *at = metric->at;
    return (left.a == right.a && left.b == right.b) || (left.a == right.b && left.b == right.a)
               ? 0
               : compare_lengths(at[left.a], at[left.b], at[right.a], at[right.b]);
}

/* Any tree of the least weight serves HDBSCAN, so only lengths have their ties broken. */
static HOT_INLINE bool is_lighter(const Metric *metric, KeyedEdge left, KeyedEdge right) {
    if (LIKELY(keys_differ_by(left.key, right.key, 2 * KEY_ERROR)))
        return left.key < right.key;
    const int order = compare_heights(metric, left, right);
    return order || !metric->number ? order < 0 : tie_key(metric, &left) < tie_key(metric, &right);
}

static HOT_INLINE WeightedEdge weighted_edge(const Basins *basins, Index a, Index b) {
    const KeyedEdge length = keyed_edge(basins->metric.at, a, b), *cores = basins->cores;
    if (!cores)
        return (WeightedEdge){length, a, b};
    const KeyedEdge core = cores[is_lighter(&basins->metric, cores[a], cores[b]) ? b : a];
    return (WeightedEdge){is_lighter(&basins->metric, core, length) ? length : core, a, b};
}

#endif
