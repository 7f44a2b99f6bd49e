/* Lengths and areas for people to read. They are rounded, but never overflow or underflow. */
#ifndef BASE_SCALED_H
#define BASE_SCALED_H

#include "base/types.h"

#include <math.h>

/* mantissa * 2^exponent */
typedef struct {
    double mantissa;
    int exponent;
} Scaled;

static inline Scaled plain(double value) {
    return (Scaled){value, 0};
}

/* The vector from a to b, over 2^exponent. Its squares neither overflow nor vanish. */
static HOT_INLINE Point scaled_vector(Point a, Point b, int *exponent) {
    Point vector;
    double size = 0;
    EACH_AXIS (k) {
        AXIS(vector, k) = AXIS(b, k) - AXIS(a, k);
        size += fabs(AXIS(vector, k));
    }
    *exponent = size > 0x1p450 ? 600 : size < 0x1p-450 && size > 0 ? -700 : 0;
    for (int k = 0; *exponent && k < WIDTH; k++)
        AXIS(vector, k) = *exponent > 0 ? AXIS(b, k) * 0x1p-600 - AXIS(a, k) * 0x1p-600
                                        : AXIS(vector, k) * 0x1p700;
    return vector;
}

static HOT_INLINE double dot_product(Point u, Point v) {
    double sum = 0;
    EACH_AXIS (k)
        sum = k ? sum + AXIS(u, k) * AXIS(v, k) : AXIS(u, k) * AXIS(v, k);
    return sum;
}

static HOT_INLINE Scaled distance_between(Point a, Point b) {
    int exponent;
    const Point vector = scaled_vector(a, b, &exponent);
    return (Scaled){sqrt(dot_product(vector, vector)), exponent};
}

/* On a sphere the algorithms compare chords, which rise with the great-circle lengths that people
 * give and get. These turn one into the other; elsewhere they change nothing. */
Scaled arc_of_chord(Space space, Scaled chord);
double chord_of_arc(Space space, double arc);

/* As it is told. */
static HOT_INLINE Scaled distance_in(Space space, Point a, Point b) {
    const Scaled chord = distance_between(a, b);
    return WIDTH == 3 && space.radius > 0 ? arc_of_chord(space, chord) : chord;
}

Scaled scaled_sum(Scaled a, Scaled b);

/* a / b, as a double. */
double scaled_ratio(Scaled a, Scaled b);

#endif
