/* Heights between points, on the plane through a triangle or the line through an edge. */
#ifndef DELAUNAY_LINEAR_H
#define DELAUNAY_LINEAR_H

#include "delaunay/half_edges.h"
#include "exact/predicates.h"

/* How far along ab, from 0 to 1, its nearest point to p is. */
double share_along(Point a, Point b, Point p);

/* Exact at both ends, and never beyond them. */
static inline double blend(double from, double to, double share) {
    INVARIANT(share >= 0 && share <= 1);
    const double value = from * (1 - share) + to * share;
    return value < MIN(from, to) ? MIN(from, to) : value > MAX(from, to) ? MAX(from, to) : value;
}

static HOT_INLINE double within_heights(const double heights[3], double height) {
    const double low = MIN(heights[0], MIN(heights[1], heights[2])),
                 high = MAX(heights[0], MAX(heights[1], heights[2]));
    return height < low ? low : height > high ? high : height;
}

/* From exact areas, which serve where rounded ones lose their digits or their range. */
double careful_height(const Point corners[3], const double heights[3], Point p);

/* NaN unless p is in or on the counterclockwise triangle. On an edge only its two ends count, so
 * both triangles there give the same. */
static HOT_INLINE double height_in_triangle(const Point corners[3], const double heights[3],
                                            Point p) {
    const View a = view_from(p, corners[1], corners[2]), b = view_from(p, corners[2], corners[0]),
               c = view_from(p, corners[0], corners[1]);
    const double whole = a.cross + b.cross + c.cross, share = 1 / whole,
                 size = a.size + b.size + c.size;
    if (!LIKELY(MIN(a.cross, MIN(b.cross, c.cross)) > CROSS_ERROR * size && whole > 0x1p-10 * size))
        return careful_height(corners, heights, p);
    return within_heights(heights, heights[0] * (a.cross * share) + heights[1] * (b.cross * share) +
                                       heights[2] * (c.cross * share));
}

/* The side of the hull that has its nearest point to p, from one that p is beyond. */
HalfEdge nearest_hull_side(const Mesh *mesh, HalfEdge edge, Point p);

/* The height at the point of an edge that is nearest to p. */
double height_on_edge(const Point *at, const double *heights, Index a, Index b, Point p);

/* The height where a mesh has located p. Outside, it is the height of the hull's nearest point. */
double height_at(const Mesh *mesh, const double *heights, Location location, Point p);

#endif
