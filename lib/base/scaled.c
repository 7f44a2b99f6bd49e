#include "base/scaled.h"

#include <math.h>

Scaled scaled_sum(Scaled a, Scaled b) {
    if (a.exponent == b.exponent)
        return (Scaled){a.mantissa + b.mantissa, a.exponent};
    if (a.mantissa == 0 || b.mantissa == 0)
        return a.mantissa == 0 ? b : a;
    const int exponent = MAX(a.exponent + ilogb(a.mantissa), b.exponent + ilogb(b.mantissa));
    return (Scaled){ldexp(a.mantissa, a.exponent - exponent) +
                        ldexp(b.mantissa, b.exponent - exponent),
                    exponent};
}

double scaled_ratio(Scaled a, Scaled b) {
    const double ratio = a.mantissa / b.mantissa;
    return a.exponent == b.exponent ? ratio : ldexp(ratio, a.exponent - b.exponent);
}

Scaled arc_of_chord(Space space, Scaled chord) {
    if (space.radius == 0)
        return chord;
    const double sine = scaled_ratio(chord, plain(2 * space.radius));
    return plain(2 * space.radius * asin(MIN(sine, 1)));
}

/* Half a turn or more must reach antipodes that rounding has moved apart. */
double chord_of_arc(Space space, double arc) {
    if (space.radius == 0 || isinf(arc))
        return arc;
    const double angle = arc / (2 * space.radius);
    return angle < asin(1) ? 2 * space.radius * sin(angle) : 4 * space.radius;
}
