#include "voronoi/clip_window.h"

#include "base/memory.h"
#include "base/sites.h"
#include "exact/bisectors.h"
#include "exact/predicates.h"

#include <float.h>

static const Point *window_corner(const Window *window, Index i) {
    return &window->corners[i < window->count ? i : i - window->count];
}

bool window_of_corners(Point *corners, Index count, Window *window) {
    *window = (Window){corners, count, 0};
    while (window->top + 1 < count &&
           point_precedes(corners[window->top], corners[window->top + 1]))
        window->top++;
    for (Index i = 0; i < count && count >= 3; i++)
        if (!is_left_of(&corners[i], window_corner(window, i + 1), window_corner(window, i + 2)) ||
            point_precedes(corners[i], *window_corner(window, i + 1)) != (i < window->top))
            return false;
    return count >= 3;
}

Window window_of_box(Box box) {
    const Point corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    return (Window){memcpy(NEW(Point, 4), corners, sizeof corners), 4, 2};
}

static double moved_out(double from, double by) {
    const double to = from + by == from ? nextafter(from, copysign(DBL_MAX, by)) : from + by;
    return MAX(MIN(to, DBL_MAX), -DBL_MAX) + 0.0;
}

Window window_around(const Sites *sites) {
    const Box box = sites->count ? bounding_box(sites->at, sites->count) : (Box){0};
    const double margin =
        same_point(box.low, box.high)
            ? 1
            : MAX(box.high.x / 2 - box.low.x / 2, box.high.y / 2 - box.low.y / 2) / 5;
    return window_of_box((Box){{moved_out(box.low.x, -margin), moved_out(box.low.y, -margin)},
                               {moved_out(box.high.x, margin), moved_out(box.high.y, margin)}});
}

Window window_of_hull(const Point *at, const Triangulation *dt) {
    Window window = {0};
    const Index count = dt->hull_count;
    Index least = 0;
    for (Index i = 1; i < count; i++)
        least = point_precedes(at[dt->hull[i]], at[dt->hull[least]]) ? i : least;
    for (Index i = least; i < least + count; i++)
        if (orientation(&at[dt->hull[(i + count - 1) % count]], &at[dt->hull[i % count]],
                        &at[dt->hull[(i + 1) % count]]))
            PUSH(window.corners, window.count, at[dt->hull[i % count]]);
    window_of_corners(window.corners, window.count, &window);
    return window;
}

static bool holds_strictly(const Window *window, Point p) {
    const Point *corners = window->corners;
    Index lo = 1, hi = window->count - 1;
    while (hi - lo > 1) {
        const Index i = lo + (hi - lo) / 2;
        if (is_left_of(corners, &corners[i], &p))
            lo = i;
        else
            hi = i;
    }
    return is_left_of(corners, corners + 1, &p) && is_left_of(&corners[lo], &corners[hi], &p) &&
           is_left_of(&corners[window->count - 1], corners, &p);
}

static bool is_box(const Window *window) {
    const Point *c = window->corners;
    return window->count == 4 && c[0].y == c[1].y && c[1].x == c[2].x && c[2].y == c[3].y &&
           c[3].x == c[0].x;
}

bool window_surely_holds(const Window *window, Point p) {
    const Point *c = window->corners;
    if (is_box(window))
        return c[0].x < p.x && p.x < c[2].x && c[0].y < p.y && p.y < c[2].y;
    const double step = MAX(fabs(p.x), fabs(p.y)) * 0x1p-51 + DBL_MIN;
    bool holds = MAX(fabs(p.x), fabs(p.y)) < DBL_MAX / 2;
    for (int k = 0; k < 4 && holds; k++)
        holds = holds_strictly(window,
                               (Point){p.x + (k & 1 ? step : -step), p.y + (k & 2 ? step : -step)});
    return holds;
}

static bool heads_along(const Window *window, Index side, Point a, Point b) {
    return dot_sign(a, b, window->corners[side], *window_corner(window, side + 1)) > 0;
}

/* Sides [lo, hi) turn by less than half a circle, so they change their way along ab once at most.
 */
static Index turning_corner(const Window *window, Index lo, Index hi, Point a, Point b) {
    if (hi - lo <= 2)
        return lo + 1;
    const bool first = heads_along(window, lo, a, b);
    while (hi - lo > 1) {
        const Index i = lo + (hi - lo) / 2;
        if (heads_along(window, i, a, b) == first)
            lo = i;
        else
            hi = i;
    }
    return hi;
}

/* The side between corner `from`, which is nearer to a, and `to`, on which that changes. */
static Index changing_side(const Window *window, Index from, Index to, Point a, Point b) {
    for (to += to < from ? window->count : 0; to - from > 1;) {
        const Index i = from + (to - from) / 2;
        if (is_nearer(*window_corner(window, i), a, b))
            from = i;
        else
            to = i;
    }
    return from < window->count ? from : from - window->count;
}

bool window_meets_bisector(const Window *window, Point a, Point b, Index *entry, Index *exit) {
    INVARIANT(window->count >= 3 && !same_point(a, b));
    const Index extremes[] = {0, window->top, turning_corner(window, 0, window->top, a, b),
                              turning_corner(window, window->top, window->count, a, b)};
    Index near_a = NO_INDEX, near_b = NO_INDEX;
    for (int k = 0; k < 4 && MAX(near_a, near_b) == NO_INDEX; k++)
        if (is_nearer(*window_corner(window, extremes[k]), a, b))
            near_a = extremes[k];
        else
            near_b = extremes[k];
    if (MAX(near_a, near_b) == NO_INDEX)
        return false;
    *entry = changing_side(window, near_a, near_b, a, b);
    *exit = changing_side(window, near_b, near_a, b, a);
    return true;
}
