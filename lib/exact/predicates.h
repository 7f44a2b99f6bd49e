/* Orientation and circle tests, exact for all finite doubles.
 *
 * Both rest on the angle under which a point c sees a segment ab. With u = a - c and v = b - c,
 * cross(u, v) is the orientation of abc, and dot(u, v) / cross(u, v) is the angle's cotangent.
 * Of two points left of ab, the one with the wider angle is inside the other's circle. A caller
 * that tests several points against one segment computes each view once.
 *
 * The inline part is a floating-point filter. Let e = 2^-53, and a view's size be |cross| + |dot|,
 * which is at least |u||v|. Up to terms in e^2, either product is off by at most 4e times the size,
 * and the circle determinant by 20e times the product of two sizes. Sizes are padded by more than
 * underflow can lose. Overflow makes a bound infinite or NaN, and then no comparison with it holds.
 */
#ifndef EXACT_PREDICATES_H
#define EXACT_PREDICATES_H

#include "base/platform.h"
#include "exact/rounding.h"

#include <math.h>

typedef struct {
    double cross, dot, size;
} View;

#define UNDERFLOW_PADDING 0x1p-480
#define CROSS_ERROR (5 * 0x1p-53)
#define CIRCLE_ERROR (21 * 0x1p-53)

static HOT_INLINE View view_along(Point u, Point v) {
    const double cross = u.x * v.y - u.y * v.x, dot = u.x * v.x + u.y * v.y;
    return (View){cross, dot, fabs(cross) + (fabs(dot) + UNDERFLOW_PADDING)};
}

static HOT_INLINE View view_from(Point c, Point a, Point b) {
    return view_along((Point){a.x - c.x, a.y - c.y}, (Point){b.x - c.x, b.y - c.y});
}

static HOT_INLINE bool side_is_certain(View view) {
    return fabs(view.cross) > CROSS_ERROR * view.size;
}

/* Positive if d is inside the circle through counterclockwise a, b, c, given their views of ab. */
static HOT_INLINE double circle_determinant(View c, View d) {
    return c.dot * d.cross - d.dot * c.cross;
}

static HOT_INLINE bool circle_is_certain(View c, View d) {
    return fabs(circle_determinant(c, d)) > CIRCLE_ERROR * (c.size * d.size);
}

/* Of `count` points, which are at `places` unless that is NULL: the first that is off the line
 * through the first two. At least `count` if none is. */
Index first_off_line(const Point *at, const Index *places, Index count);

/* The tiers behind the filter. */
int orientation_unfiltered(const Point *a, const Point *b, const Point *c);
int circle_side_unfiltered(const Point *a, const Point *b, const Point *c, const Point *d);
bool in_circle_unfiltered(const Point *a, const Point *b, const Point *c, const Point *d);

/* 1 if c is left of the line from a to b, -1 if it is right, 0 if on it. */
static HOT_INLINE int orientation(const Point *a, const Point *b, const Point *c) {
    const View view = view_from(*c, *a, *b);
    if (LIKELY(side_is_certain(view)))
        return view.cross > 0 ? 1 : -1;
    return orientation_unfiltered(a, b, c);
}

/* Whether c, with the given view of ab, is strictly left of it. */
static HOT_INLINE bool viewed_from_left(View view, const Point *a, const Point *b, const Point *c) {
    return LIKELY(side_is_certain(view)) ? view.cross > 0 : orientation_unfiltered(a, b, c) > 0;
}

static HOT_INLINE bool is_left_of(const Point *a, const Point *b, const Point *c) {
    return viewed_from_left(view_from(*c, *a, *b), a, b, c);
}

/* in_circle, given the views of ab from c and from d. */
static HOT_INLINE bool viewed_in_circle(View from_c, View from_d, const Point *a, const Point *b,
                                        const Point *c, const Point *d) {
    if (LIKELY(circle_is_certain(from_c, from_d)))
        return circle_determinant(from_c, from_d) > 0;
    return in_circle_unfiltered(a, b, c, d);
}

/* Whether d is inside the circle through counterclockwise a, b, c, all four being distinct.
 * A tie is broken as if the lexicographically least point had moved slightly inward: this makes
 * the Delaunay triangulation unique, with cocircular points fanned from their least. */
static HOT_INLINE bool in_circle(const Point *a, const Point *b, const Point *c, const Point *d) {
    INVARIANT(!same_point(*a, *b) && !same_point(*b, *c) && !same_point(*c, *a));
    return viewed_in_circle(view_from(*c, *a, *b), view_from(*d, *a, *b), a, b, c, d);
}

#endif
