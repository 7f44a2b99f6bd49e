/* A search for the point of the integer grid that is nearest to another. */
#ifndef LATTICE_SEEKER_H
#define LATTICE_SEEKER_H

#include "exact/lengths.h"

#define LATTICE_SIDE 0x1p32

typedef struct {
    AXES(uint32_t);
} LatticePoint;

static inline Point as_point(LatticePoint p) {
    Point q;
    EACH_AXIS (k)
        AXIS(q, k) = AXIS(p, k);
    return q;
}

static inline LatticePoint on_lattice(Point p) {
    LatticePoint q;
    EACH_AXIS (k)
        AXIS(q, k) = (uint32_t)AXIS(p, k);
    return q;
}

typedef struct {
    Point from, best;
    bool found;
    bool skips_itself; /* a point at `from` is no answer */
    double shrink;     /* 1 / (1 + epsilon)^2 */
    double limit;      /* what has a greater squared distance can be passed over */
} Seeker;

/* A limit is raised by far more than all rounding, so that no tie is ever passed over. */
#define LIMIT_MARGIN (1 + 0x1p-40)

/* Looks as far as a squared distance, which may be infinite. */
static inline Seeker seeker_new(LatticePoint from, double epsilon, double squared_reach) {
    return (Seeker){.from = as_point(from),
                    .shrink = 1 / ((1 + epsilon) * (1 + epsilon)),
                    .limit = squared_reach * LIMIT_MARGIN};
}

/* Keeps the nearer point, exactly, or of two as near the lexicographically less. */
static HOT_INLINE void seeker_offer(Seeker *seeker, Point p) {
    if (seeker->skips_itself && same_point(p, seeker->from))
        return;
    const int order =
        seeker->found ? compare_lengths(seeker->from, p, seeker->from, seeker->best) : -1;
    if (order > 0 || (!order && !point_precedes(p, seeker->best)))
        return;
    seeker->best = p;
    seeker->found = true;
    seeker->limit =
        MIN(seeker->limit, rounded_squared_length(seeker->from, p) * seeker->shrink * LIMIT_MARGIN);
}

/* The squared distance on one axis to the `count` integers from `low` on. */
static HOT_INLINE double squared_axis_gap(double from, double low, double count) {
    const double gap = MAX(MAX(low - from, from - (low + count - 1)), 0);
    return gap * gap;
}

#endif
