#include "exact/constructions.h"

#include "exact/lengths.h"

#include <float.h>
#include <math.h>

/* Whether the quotient is nearer to `next`, a neighbour of `value`, or ties and `value` is odd. */
static bool prefers(const Dyadic *twice, const Dyadic *divisor, double value, double next) {
    Dyadic own, step, other, sum, product;
    dyadic_set(&own, value);
    dyadic_set(&step, isfinite(next) ? next - value : copysign(0x1p971, next));
    dyadic_add(&other, &own, &step);
    dyadic_add(&sum, &own, &other);
    dyadic_multiply(&product, &sum, divisor);
    const int side = dyadic_compare(twice, &product) * divisor->sign * step.sign;
    return side > 0 || (!side && bits_of(value) & 1);
}

/* The estimate is a few doubles off at most. */
double rounded_quotient(const Dyadic *dividend, const Dyadic *divisor) {
    INVARIANT(divisor->sign != 0);
    if (!dividend->sign)
        return 0;
    int above, below;
    const double ratio = dyadic_round(dividend, &above) / dyadic_round(divisor, &below),
                 estimate = ldexp(ratio, above - below);
    double value = MAX(MIN(estimate, DBL_MAX), -DBL_MAX);
    Dyadic twice;
    dyadic_add(&twice, dividend, dividend);
    for (int up = 0; up < 2; up++) {
        const double far = up ? INFINITY : -INFINITY;
        while (isfinite(value) && prefers(&twice, divisor, value, nextafter(value, far)))
            value = nextafter(value, far);
    }
    return value == 0 ? 0 : value;
}

double rounded_offset(double start, const Dyadic *dividend, const Dyadic *divisor) {
    Dyadic origin, base, sum;
    dyadic_set(&origin, start);
    dyadic_multiply(&base, &origin, divisor);
    dyadic_add(&sum, &base, dividend);
    return rounded_quotient(&sum, divisor);
}

/* start + step * above / below */
static double rounded_advance(double start, const Dyadic *step, const Dyadic *above,
                              const Dyadic *below) {
    Dyadic offset;
    dyadic_multiply(&offset, step, above);
    return rounded_offset(start, &offset, below);
}

bool rounded_crossing(Point a, Point b, Point c, Point d, Point *crossing) {
    DyadicVector ab, cd, ac;
    Dyadic above, below;
    dyadic_vector(&ab, a, b);
    dyadic_vector(&cd, c, d);
    dyadic_vector(&ac, a, c);
    dyadic_cross(&above, &ac, &cd);
    dyadic_cross(&below, &ab, &cd);
    if (below.sign)
        *crossing = (Point){rounded_advance(a.x, &ab.x, &above, &below),
                            rounded_advance(a.y, &ab.y, &above, &below)};
    return below.sign != 0;
}

/* The radius is |ab| |bc| |ca| / (2 |cross|). */
static bool exact_radius_exceeds(Point a, Point b, Point c, double radius) {
    Dyadic first, second, product, sides, cross, reach;
    DyadicVector u, v;
    dyadic_squared_length(&first, a, b);
    dyadic_squared_length(&second, b, c);
    dyadic_multiply(&product, &first, &second);
    dyadic_squared_length(&first, c, a);
    dyadic_multiply(&sides, &product, &first);
    dyadic_vector(&u, a, b);
    dyadic_vector(&v, a, c);
    dyadic_cross(&cross, &u, &v);
    dyadic_set(&first, radius);
    dyadic_add(&second, &first, &first);
    dyadic_multiply(&reach, &second, &cross);
    dyadic_multiply(&product, &reach, &reach);
    return dyadic_compare(&sides, &product) > 0;
}

bool circumradius_exceeds(Point a, Point b, Point c, double radius) {
    const double ab = rounded_squared_length(a, b), bc = rounded_squared_length(b, c),
                 ca = rounded_squared_length(c, a), left = (b.x - a.x) * (c.y - a.y),
                 right = (b.y - a.y) * (c.x - a.x);
    /* Within these limits nothing overflows, and the error is a few dozen roundings at most. */
    if (MIN(MIN(ab, bc), MIN(ca, radius)) > 0x1p-300 &&
        MAX(MAX(ab, bc), MAX(ca, radius)) < 0x1p300) {
        const double sides = sqrt(ab * bc * ca), excess = sides - 2 * radius * fabs(left - right);
        if (fabs(excess) > 0x1p-48 * (sides + 2 * radius * (fabs(left) + fabs(right))))
            return excess > 0;
    }
    return exact_radius_exceeds(a, b, c, radius);
}
