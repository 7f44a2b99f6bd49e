/* The area and the angles of a triangulation, rounded for people to read. */
#ifndef DELAUNAY_QUALITY_H
#define DELAUNAY_QUALITY_H

#include "base/scaled.h"
#include "delaunay/triangulation.h"

/* Twice the area of abc; negative if it is clockwise. */
Scaled doubled_area(Point a, Point b, Point c);

static inline Point centroid_of(Point a, Point b, Point c) {
    return (Point){a.x / 3 + b.x / 3 + c.x / 3 + 0.0, a.y / 3 + b.y / 3 + c.y / 3 + 0.0};
}

Scaled triangles_area(const Point *at, const Triangulation *dt);
Scaled hull_area(const Point *at, const Triangulation *dt);

/* In degrees; there must be a triangle. */
double least_angle(const Point *at, const Triangulation *dt);

#endif
