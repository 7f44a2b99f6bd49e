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

#endif
