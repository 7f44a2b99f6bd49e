/* Bounds that fit slanted lines of points, where boxes do not: a segment and a radius around it. */
#ifndef QUADTREE_CAPSULES_H
#define QUADTREE_CAPSULES_H

#include "quadtree/cells.h"

/* The radius is infinite where doubles cannot be trusted with it. */
typedef struct {
    Point from, to;
    double radius;
} Capsule;

/* One for each node, which holds its points. */
PER_WIDTH Capsule *capsules_of(const Cells *cells);

/* A squared length that is surely less than that from p to anything in the capsule, or 0. */
PER_WIDTH double capsule_gap(const Capsule *capsule, Point p);

/* The same between two. */
PER_WIDTH double gap_between_capsules(const Capsule *u, const Capsule *v);

static HOT_INLINE Capsule capsule_of(const Cells *cells, const Capsule *capsules, Ref ref) {
    const Index leaves = cells->tree->leaf_count;
    return ref < leaves ? (Capsule){cells->leaves[ref], cells->leaves[ref], 0}
                        : capsules[ref - leaves];
}

#endif
