/* Which polygons hold each of many points, exactly. */
#ifndef REGION_POLYGON_SIEVE_H
#define REGION_POLYGON_SIEVE_H

#include "base/types.h"

typedef struct {
    Point from, to;
    Index polygon;
} PolygonSide;

/* A polygon has the points from which a ray crosses its sides an odd number of times, and the sides
 * themselves. Those form closed rings, and come polygon by polygon. A feature is the union of its
 * polygons, which follow each other. */
typedef struct {
    PolygonSide *sides;
    Index side_count;
    Index *features; /* of each polygon, ascending */
} PolygonSet;

/* A point belongs to each feature that has it in its interior. If there is none, it belongs to the
 * first that has it on a side. */
typedef struct {
    Index *first;  /* for each point its least feature, or NO_INDEX */
    Graph further; /* from a point to each of its others, sorted */
} Containment;

Containment locate_in_polygons(const PolygonSet *polygons, const Point *at, Index count);

#endif
