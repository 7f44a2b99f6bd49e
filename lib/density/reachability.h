/* A minimum spanning tree of the leaves under mutual reachability: the greatest of two points'
 * distance and their core distances. */
#ifndef DENSITY_REACHABILITY_H
#define DENSITY_REACHABILITY_H

#include "exact/edge_order.h"
#include "quadtree/cells.h"

/* `height` is two leaves that are as far apart as the edge weighs. */
typedef struct {
    KeyedEdge height;
    Index a, b;
} WeightedEdge;

/* A leaf's core is the edge to its min_samples-th nearest row, itself included. At that height it
 * is joined to any of those rows whose core is shorter. The leaves from which such steps end in one
 * place are a basin: at every height, those of them that are present are connected. */
typedef struct {
    KeyedEdge *cores;
    Index *basins; /* numbered from 0 */
    Index basin_count;
} Densities;

/* There must be min_samples rows. `before` is as rows_before gives it. */
Densities find_densities(const Cells *cells, const Index *before, Index min_samples);

/* The edges of the tree that join basins, one less than there are of those, in no order. The result
 * does not depend on the rows' order. */
WeightedEdge *reachability_tree(const Cells *cells, const Densities *densities);

/* The sign of the difference of two lengths between leaves. */
static HOT_INLINE int compare_heights(const Cells *cells, KeyedEdge left, KeyedEdge right) {
    if (LIKELY(keys_differ_by(left.key, right.key, 2 * KEY_ERROR)) || left.key < cells->exact_below)
        return SIGN_OF_DIFFERENCE(left.key, right.key);
    const Point *at = cells->leaves;
    return (left.a == right.a && left.b == right.b) || (left.a == right.b && left.b == right.a)
               ? 0
               : compare_lengths(at[left.a], at[left.b], at[right.a], at[right.b]);
}

#endif
