/* Knowing what a floating-point operation lost. For the predicates. */
#ifndef EXACT_ROUNDING_H
#define EXACT_ROUNDING_H

#include "base/platform.h"
#include "base/types.h"

#include <math.h>

/* (a - b) minus its rounded value, exactly (Knuth's two-sum); not finite after an overflow. */
static inline double difference_error(double a, double b) {
    const double rounded = a - b, b_part = a - rounded, a_part = rounded + b_part;
    return (a - a_part) + (b_part - b);
}

static inline bool subtracts_exactly(Point a, Point b) {
    EACH_AXIS (k)
        if (difference_error(AXIS(a, k), AXIS(b, k)) != 0)
            return false;
    return true;
}

/* The sign of (a - b) - (c - d), exactly. */
int compare_differences(double a, double b, double c, double d);

/* The leading 26 bits of a value. */
static inline double upper_half(double value) {
    const double spread = value * (0x1p27 + 1);
    return spread - (spread - value);
}

/* Whether product_error is safe from overflow and underflow with this factor. */
static inline bool is_moderate(double factor) {
    return factor == 0 || (fabs(factor) > 0x1p-400 && fabs(factor) < 0x1p400);
}

/* (a * b) minus its rounded value, exactly, for moderate factors (Dekker's product). */
static inline double product_error(double a, double b) {
    const double a1 = upper_half(a), a0 = a - a1, b1 = upper_half(b), b0 = b - b1;
    return a0 * b0 - (a * b - a1 * b1 - a0 * b1 - a1 * b0);
}

static HOT_INLINE Point vector_between(Point from, Point to) {
    EACH_AXIS (k)
        AXIS(to, k) -= AXIS(from, k);
    return to;
}

static inline double longer_side(Point vector) {
    double longest = fabs(AXIS(vector, 0));
    for (int k = 1; k < WIDTH; k++)
        longest = MAX(longest, fabs(AXIS(vector, k)));
    return longest;
}

/* A normal power of two that brings a finite magnitude into [2^-52, 4). */
static inline double scale_to_unit(double magnitude) {
    const uint64_t biased = bits_of(magnitude) >> 52;
    return double_of((biased < 2046 ? 2046 - biased : 1) << 52);
}

static HOT_INLINE Point scaled(Point vector, double factor) {
    EACH_AXIS (k)
        AXIS(vector, k) *= factor;
    return vector;
}

#endif
