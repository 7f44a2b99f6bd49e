/* The outline of a shape, as maximal straight sides.
 *
 * Each side is described in a frame that is turned so that it faces +x. With the shape on its left
 * it then runs towards +y, and one piece of code serves all four directions. */
#ifndef REGION_OUTLINE_H
#define REGION_OUTLINE_H

#include "region/region.h"

/* Quarter turns from +x towards +y. Turning a frame's points by its bearing gives the image's. */
typedef unsigned Bearing;

static inline Point turned(Point p, Bearing turn) {
    const Point q = turn & 1 ? (Point){0 - p.y, p.x} : p;
    return turn & 2 ? (Point){0 - q.x, 0 - q.y} : q;
}

static inline Box turned_box(Box box, Bearing turn) {
    return box_union(box_of_point(turned(box.low, turn)), box_of_point(turned(box.high, turn)));
}

static inline Bearing turn_back(Bearing turn) {
    return (4 - turn) % 4;
}

typedef struct {
    double x, low, high;
    Bearing turn;
    bool ends_convex; /* no other black pixel touches (x, high) */
} Side;

typedef struct {
    Side *sides;
    size_t count;
} Outline;

Outline region_outline(const Region *region);

#endif
