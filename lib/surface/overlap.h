/* The volumes between two triangles in space, where they overlap in general position. */
#ifndef SURFACE_OVERLAP_H
#define SURFACE_OVERLAP_H

#include "surface/volumes.h"

/* Counterclockwise, and measured from a place nearby. */
typedef struct {
    double x[3], y[3], height[3];
} RaisedTriangle;

enum { NOT_GENERAL = 8 };

/* Adds the common area, and the volumes of the first above and below the second. Returns a bit for
 * each side of the second that passes through the first, from corner k to the next. If a corner is
 * nearly on the line of a side, or a triangle is a sliver, it adds nothing and returns NOT_GENERAL.
 */
unsigned add_overlap(const RaisedTriangle *first, const RaisedTriangle *second, Volumes *sum);

#endif
