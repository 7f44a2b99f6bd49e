/* One round of Boruvka's algorithm on a quadtree: the search for edges that beat the best known. */
#ifndef EMST_QUADTREE_LIGHTEST_EDGES_H
#define EMST_QUADTREE_LIGHTEST_EDGES_H

#include "emst/quadtree/basins.h"
#include "quadtree/capsules.h"

/* Of the leaves under a node. */
typedef struct {
    LengthKey least;   /* floor */
    LengthKey horizon; /* no edge that is surely longer beats a bound here; 0 if none can */
    Index lowest;      /* the leaf with the least floor */
    Index component;   /* of them all, or NO_INDEX */
} NodeBounds;

typedef struct {
    const Cells *cells;
    const Basins *basins;
    NodeBounds *nodes;
    Index *component; /* of each leaf, numbered from 0 */
    Index count;
    Index resting; /* the largest, which the others will find, so that it need not search */
    WeightedEdge *lightest; /* the best edge known out of each; `a` is NO_INDEX if none is */
    LengthKey *widest_core; /* under each node, once the Delaunay edges are among the links */
    Capsule *capsules;      /* beyond the plane, once boxes have proved too loose */
} Components;

/* For components that have yet to join. */
PER_WIDTH NodeBounds *new_node_bounds(const Cells *cells, const Basins *basins);

/* Given that no link is lighter than a component's edge, makes that its lightest of all. False,
 * with edges that are only no worse, if that takes more steps than are left in the budget. */
PER_WIDTH bool improve_edges(const Components *forest, int64_t *budget);

static HOT_INLINE void offer_edge(const Components *forest, Index component, WeightedEdge edge) {
    WeightedEdge *lightest = &forest->lightest[component];
    if (lightest->a == NO_INDEX ||
        is_lighter(&forest->basins->metric, edge.height, lightest->height))
        *lightest = edge;
}

#endif
