/* The overlap is bounded by the sides of each triangle, clipped by the other. Those six pieces are
 * fanned from their centre, in any order. Which of them exist is an even bet, so nothing here
 * branches on it. Each loop does the same to three sides and a spare, and becomes vector code with
 * the same arithmetic. */
#include "surface/overlap.h"

#include "base/platform.h"

#include <float.h>
#include <math.h>

enum { LANES = 4 };

/* By end and lane. A side that is clipped away has only zeros. */
typedef struct {
    double x[2][LANES], y[2][LANES], gap[2][LANES], exists[LANES];
    double clearance[LANES]; /* the least weight of its first corner, or a share of their sum */
    double size[LANES], relief[LANES]; /* the magnitudes of that corner's place and height */
} ClippedSides;

/* The gap is the height of `own` above `other`, times a sign. */
static HOT_INLINE ClippedSides clip_sides(const RaisedTriangle *own, const RaisedTriangle *other,
                                          double sign) {
    const double x[2][LANES] = {{own->x[0], own->x[1], own->x[2], own->x[0]},
                                {own->x[1], own->x[2], own->x[0], own->x[1]}},
                 y[2][LANES] = {{own->y[0], own->y[1], own->y[2], own->y[0]},
                                {own->y[1], own->y[2], own->y[0], own->y[1]}},
                 height[2][LANES] = {
                     {own->height[0], own->height[1], own->height[2], own->height[0]},
                     {own->height[1], own->height[2], own->height[0], own->height[1]}};
    ClippedSides sides;
    for (int lane = 0; lane < LANES; lane++) {
        double enter = 0, leave = 1, total = 0, under[2] = {0, 0}, clearance = 0;
        FULLY_UNROLLED
        for (int k = 0; k < 3; k++) {
            const double dx = other->x[(k + 1) % 3] - other->x[k],
                         dy = other->y[(k + 1) % 3] - other->y[k];
            const double from = dx * (y[0][lane] - other->y[k]) - dy * (x[0][lane] - other->x[k]),
                         to = dx * (y[1][lane] - other->y[k]) - dy * (x[1][lane] - other->x[k]);
            /* Where the side crosses this line, if it does. Wholly beyond it, it enters too late.
             */
            const double crossing = from / (from - to), entry = to < 0 ? 2 : crossing;
            enter = from < 0 ? MAX(enter, entry) : enter;
            leave = to < 0 ? MIN(leave, crossing) : leave;
            total += from;
            under[0] += from * other->height[(k + 2) % 3];
            under[1] += to * other->height[(k + 2) % 3];
            clearance = k ? MIN(clearance, fabs(from)) : fabs(from);
        }
        const bool exists = enter < leave;
        const double per_total = 1 / total;
        const double gap = sign * (height[0][lane] - under[0] * per_total),
                     last_gap = sign * (height[1][lane] - under[1] * per_total);
        FULLY_UNROLLED
        for (int end = 0; end < 2; end++) {
            const double share = end ? leave : enter;
            sides.x[end][lane] = exists ? x[0][lane] + share * (x[1][lane] - x[0][lane]) : 0;
            sides.y[end][lane] = exists ? y[0][lane] + share * (y[1][lane] - y[0][lane]) : 0;
            sides.gap[end][lane] = exists ? gap + share * (last_gap - gap) : 0;
        }
        sides.exists[lane] = exists ? 1.0 : 0.0;
        sides.size[lane] = fabs(x[0][lane]) + fabs(y[0][lane]);
        sides.relief[lane] = fabs(height[0][lane]);
        sides.clearance[lane] = MIN(clearance, total * 1e-4);
    }
    return sides;
}

static HOT_INLINE double sum_of_sides(const double first[LANES], const double second[LANES]) {
    double both[LANES];
    for (int lane = 0; lane < LANES; lane++)
        both[lane] = first[lane] + second[lane];
    return both[0] + both[1] + both[2];
}

/* Twice the areas, and six times the volumes. */
typedef struct {
    double area[LANES], above[LANES], below[LANES];
} FanSums;

/* Over a triangle, the part of a linear function that has the sign of one corner alone is a
 * tetrahedron. */
static HOT_INLINE FanSums fan_from(const ClippedSides *sides, double x, double y, double gap) {
    FanSums fan;
    for (int lane = 0; lane < LANES; lane++) {
        const double area = (sides->x[0][lane] - x) * (sides->y[1][lane] - y) -
                            (sides->y[0][lane] - y) * (sides->x[1][lane] - x);
        const double lower = MIN(sides->gap[0][lane], sides->gap[1][lane]),
                     upper = MAX(sides->gap[0][lane], sides->gap[1][lane]);
        const double least = MIN(lower, gap), most = MAX(upper, gap),
                     middle = MAX(lower, MIN(upper, gap));
        const bool peaks = middle < 0;
        const double lone = peaks ? MAX(most, 0) : MAX(-least, 0);
        const double tip = lone * lone * lone / ((lone + fabs(middle)) * (most - least) + DBL_MIN);
        const double rest = fabs(least + middle + most - (peaks ? tip : -tip));
        fan.area[lane] = area;
        fan.above[lane] = area * (peaks ? tip : rest);
        fan.below[lane] = area * (peaks ? rest : tip);
    }
    return fan;
}

static HOT_INLINE unsigned overlap_of(const RaisedTriangle *first, const RaisedTriangle *second,
                                      Volumes *sum) {
    const ClippedSides a = clip_sides(first, second, 1), b = clip_sides(second, first, -1);
    const double size = sum_of_sides(a.size, b.size), relief = sum_of_sides(a.relief, b.relief);
    double clearance = INFINITY;
    FULLY_UNROLLED
    for (int k = 0; k < 3; k++)
        clearance = MIN(clearance, MIN(a.clearance[k], b.clearance[k]));
    if (!(clearance > size * size * 1e-9 + 1e-200 && relief > 1e-60 && size + relief < 1e60))
        return NOT_GENERAL;
    const double count = sum_of_sides(a.exists, b.exists);
    if (count == 0)
        return 0;
    const double x = sum_of_sides(a.x[0], b.x[0]) / count, y = sum_of_sides(a.y[0], b.y[0]) / count,
                 gap = sum_of_sides(a.gap[0], b.gap[0]) / count;
    const FanSums one = fan_from(&a, x, y, gap), other = fan_from(&b, x, y, gap);
    sum->area += sum_of_sides(one.area, other.area) / 2;
    sum->above += sum_of_sides(one.above, other.above) / 6;
    sum->below += sum_of_sides(one.below, other.below) / 6;
    return (unsigned)(b.exists[0] + 2 * b.exists[1] + 4 * b.exists[2]);
}

#ifdef HAVE_AVX2
static WITH_AVX2 unsigned overlap_by_vectors(const RaisedTriangle *first,
                                             const RaisedTriangle *second, Volumes *sum) {
    return overlap_of(first, second, sum);
}
#endif

unsigned add_overlap(const RaisedTriangle *first, const RaisedTriangle *second, Volumes *sum) {
#ifdef HAVE_AVX2
    if (has_avx2())
        return overlap_by_vectors(first, second, sum);
#endif
    return overlap_of(first, second, sum);
}
