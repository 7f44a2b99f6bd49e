/* The coordinates at which circles of one radius R meet each other, and lines that are R from a
 * pixel's side. They are compared exactly. Centres and bases are multiples of 1/4 below 2^34, and R
 * is at most MOST_RADIUS. */
#ifndef EXACT_ORDINATE_H
#define EXACT_ORDINATE_H

#include "base/types.h"

#define MOST_RADIUS 1e12

/* base + radii * R + factor * sqrt(radicand). The radicand is R^2 - (a + b R)^2 for a chord, and
 * R^2 / (a^2 + b^2) - 1/4 for a lens. */
typedef struct {
    double value; /* rounded */
    double base, factor, a, b;
    int radii;
    bool is_lens;
} Ordinate;

typedef struct {
    Ordinate x, y;
} Spot;

/* `radii` is -1, 0 or 1. */
static inline Ordinate plain_ordinate(double base, int radii, double radius) {
    return (Ordinate){.value = base + radii * radius, .base = base, .radii = radii};
}

static inline Ordinate negated_ordinate(Ordinate o) {
    return (Ordinate){.value = 0 - o.value,
                      .base = 0 - o.base,
                      .factor = 0 - o.factor,
                      .a = o.a,
                      .b = o.b,
                      .radii = -o.radii,
                      .is_lens = o.is_lens};
}

/* Where a circle meets a line at a plain ordinate, which it must reach: the other coordinate, on
 * the side of the centre that `sign` gives. `across` is the centre's on the line's axis. */
Ordinate chord_end(double across, double along, const Ordinate *line, int sign, double radius);

/* Where two circles meet, which they must: left of the line from a to b for sign 1, right for -1.
 */
Spot lens_tip(Point a, Point b, int sign, double radius);

/* The sign of a - b. */
int compare_ordinates(const Ordinate *a, const Ordinate *b, double radius);

/* The most by which a value is off. */
static inline double ordinate_error(double value, double radius) {
    return MAX(value, -value) * 0x1p-50 + radius * 0x1p-44;
}

/* The value, but equal to any multiple of 1/2 that the ordinate is, and on the right side of all
 * others. */
double rounded_ordinate(const Ordinate *o, double radius);

#endif
