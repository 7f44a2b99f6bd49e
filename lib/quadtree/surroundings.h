/* What lies near a node of a quadtree, handed down from the root. It spares a search the climb to
 * a common ancestor, which across an axis can be 2,100 levels up. */
#ifndef QUADTREE_SURROUNDINGS_H
#define QUADTREE_SURROUNDINGS_H

#include "quadtree/cells.h"

/* A list for each node on the present path, one after the other. The root's is empty. */
typedef struct {
    const Cells *cells; /* with epsilon 1 */
    Ref *refs;
    size_t count;
} Surroundings;

/* Neither may grow on the way down. */
typedef struct {
    LengthKey horizon; /* what is surely further from the node's box is left out */
    LengthKey grain;   /* what is wider than this, and than its distance, is split */
} Scope;

/* Adds the list of a child, given that of its parent, which is last and starts at `start`. It has
 * disjoint Refs outside the child: O(1 + log(horizon / grain)) of them, by packing. */
PER_WIDTH void surround_child(Surroundings *near, size_t start, Ref parent, Ref child, Scope scope);

#endif
