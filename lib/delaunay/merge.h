/* Joining the Delaunay triangulations on the two sides of an axis-parallel line
 * (Guibas and Stolfi, 1985). */
#ifndef DELAUNAY_MERGE_H
#define DELAUNAY_MERGE_H

#include "delaunay/rings.h"

typedef enum { AXIS_X, AXIS_Y } Axis;

/* The other coordinate breaks ties. It is an even bet, so this selects rather than branches. */
static HOT_INLINE bool precedes_along(Point a, Point b, Axis axis) {
    const double p[] = {a.x, a.y}, q[] = {b.x, b.y};
    return LIKELY(p[axis] != q[axis]) ? p[axis] < q[axis] : p[!axis] < q[!axis];
}

/* A hull vertex, and its counterclockwise hull dart: NO_INDEX if the vertex is alone. */
typedef struct {
    Index vertex;
    Dart dart;
} Corner;

/* A triangulated part of the rings, by its extreme vertices along each axis.
 * The other coordinate breaks ties, so an extreme is never inside a straight part of hull. */
typedef struct {
    Corner least[2], most[2];
} Portion;

static inline Portion portion_of_vertex(Index vertex) {
    const Corner alone = {vertex, NO_INDEX};
    return (Portion){{alone, alone}, {alone, alone}};
}

/* The portion whose hull has this counterclockwise dart. */
Portion portion_of_hull(const Rings *rings, Dart start);

/* Extends `low` by `high`, whose points all come later along the axis. */
void merge_portions(const Rings *rings, Pool *pool, Portion *low, const Portion *high, Axis axis);

#endif
