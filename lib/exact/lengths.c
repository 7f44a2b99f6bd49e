#include "exact/lengths.h"

#include "base/threads.h"
#include "exact/dyadic.h"
#include "exact/predicates.h"
#include "exact/rounding.h"

#include <stdatomic.h>
#include <stdlib.h>

LengthKey extreme_length_key(Point a, Point b) {
    const uint64_t shift = (uint64_t)1200 << KEY_MANTISSA_BITS;
    const Point origin = {0, 0}, vector = vector_between(a, b);
    if (same_point(a, b))
        return 0;
    if (longer_side(vector) < 1)
        return key_of_square(rounded_squared_length(origin, scaled(vector, 0x1p600))) - shift;
    return key_of_square(rounded_squared_length(scaled(a, 0x1p-600), scaled(b, 0x1p-600))) + shift;
}

LengthKey divided_key(LengthKey key, double factor) {
    INVARIANT(factor > 0 && factor <= 1);
    if (!key || factor == 1)
        return key;
    const uint64_t unit = (uint64_t)1 << KEY_MANTISSA_BITS, fraction = key % unit;
    int exponent;
    const double mantissa = frexp(factor, &exponent);
    const double quotient = double_of(bits_of(1) | fraction << 1) / (mantissa * mantissa);
    return key - fraction + (key_of_square(quotient) - key_of_square(1)) +
           (uint64_t)(-2 * exponent) * unit;
}

enum { LATTICE_BITS = 44, SAFE_UNIT = 400 };

typedef struct {
    const Point *at;
    atomic_int unit; /* all coordinates are multiples of 2^unit; or it is below -SAFE_UNIT */
} Lattice;

static int unit_of(double value) {
    const int zeros = lowest_bit(bits_of(value) | (uint64_t)1 << 52);
    if (53 - zeros > LATTICE_BITS)
        return INT32_MIN;
    return value == 0 ? SAFE_UNIT : (int)(bits_of(value) >> 52 & 0x7ff) - 1075 + zeros;
}

static void refine_unit(void *context, Slice slice) {
    Lattice *lattice = context;
    int known = lattice->unit, unit = known;
    for (size_t i = slice.lo; i < slice.hi && unit >= -SAFE_UNIT; i++) {
        const int x = unit_of(lattice->at[i].x), y = unit_of(lattice->at[i].y);
        unit = MIN(unit, MIN(x, y));
    }
    while (unit < known && !atomic_compare_exchange_weak(&lattice->unit, &known, unit))
        continue;
}

/* Below 2^24 units a length's differences, their squares and the sum all fit a key. */
LengthKey exact_key_limit(const Point *at, size_t count) {
    Lattice lattice = {at, SAFE_UNIT};
    parallel_slices(count, refine_unit, &lattice);
    return lattice.unit < -SAFE_UNIT ? 0 : power_key(lattice.unit + 24);
}

int length_level(Point a, Point b) {
    const LengthKey key = length_key(a, b), one = key_of_square(1),
                    step = (LengthKey)2 << KEY_MANTISSA_BITS;
    if (!key)
        return -1074;
    const LengthKey raised = key + KEY_ERROR - one % step;
    const int level = (int)(raised / step) - (int)(one / step);
    if (raised % step >= KEY_ERROR + KEY_ERROR)
        return level;
    const double half = ldexp(1, MIN(level, 1023)); /* 2^1024 is the distance from -half to half */
    return level -
           (compare_lengths(a, b, (Point){level > 1023 ? -half : 0, 0}, (Point){half, 0}) < 0);
}

int diagonal_level(Point a, Point b) {
    INVARIANT(!same_point(a, b));
    const int level = length_level(a, b);
    const double high = ldexp(1, MIN(level, 1023)), low = level > 1023 ? -high : 0;
    return level - (compare_lengths(a, b, (Point){low, low}, (Point){high, high}) < 0);
}

Box box_grown(const Box *box, double distance) {
    const Point low = {box->low.x - distance, box->low.y - distance},
                high = {box->high.x + distance, box->high.y + distance};
    return (Box){{MAX(low.x, -DBL_MAX), MAX(low.y, -DBL_MAX)},
                 {MIN(high.x, DBL_MAX), MIN(high.y, DBL_MAX)}};
}

Box box_around(const Box *box, LengthKey key) {
    const LengthKey step = (LengthKey)2 << KEY_MANTISSA_BITS, one = key_of_square(1),
                    raised = key + 4 * KEY_ERROR + step - one % step;
    const double root = sqrt(double_of(bits_of(1) + (raised % step << 1)));
    const int level = (int)(raised / step) - 1 - (int)(one / step);
    return box_grown(box, abs(level) < 1000 ? root * double_of((uint64_t)(1023 + level) << 52)
                                            : ldexp(root, level));
}

static int compare_exactly(Point a, Point b, double factor, Point c, Point d) {
    Dyadic left, right, scale, once;
    dyadic_squared_length(&left, a, b);
    dyadic_squared_length(&right, c, d);
    if (factor != 1) {
        dyadic_set(&scale, factor);
        dyadic_multiply(&once, &right, &scale);
        dyadic_multiply(&right, &once, &scale);
    }
    return dyadic_compare(&left, &right);
}

/* One axis's share of |ab|^2 - |cd|^2, as (u - v)(u + v). Where ends are shared or close, as seen
 * from far away, u - v is a difference of small numbers and loses nothing. */
typedef struct {
    double difference, slack, sum; /* the difference is off by at most 2^-52 slack */
} Excess;

static Excess axis_excess(double a, double b, double c, double d) {
    const double highs = MAX(a, b) - MAX(c, d), lows = MIN(a, b) - MIN(c, d);
    return (Excess){highs - lows, fabs(highs) + fabs(lows), fabs(b - a) + fabs(d - c)};
}

/* The sign of |ab| - |cd|, or 0 if this filter cannot tell. An overflow makes it NaN, and so 0. */
static int compare_by_excess(Point a, Point b, Point c, Point d) {
    const Excess x = axis_excess(a.x, b.x, c.x, d.x), y = axis_excess(a.y, b.y, c.y, d.y);
    const double small = scale_to_unit(MAX(x.slack, y.slack)),
                 large = scale_to_unit(MAX(x.sum, y.sum));
    const double excess =
        x.difference * small * (x.sum * large) + y.difference * small * (y.sum * large);
    const double error =
        (x.slack * small * (x.sum * large) + y.slack * small * (y.sum * large)) * 0x1p-50 +
        0x1p-1000;
    return (excess > error) - (excess < -error);
}

static bool equal_spans(double a, double b, double c, double d) {
    return fabs(a - b) == fabs(c - d) &&
           difference_error(MAX(a, b), MIN(a, b)) == difference_error(MAX(c, d), MIN(c, d));
}

static int compare_spans(double a, double b, double c, double d) {
    return compare_differences(MAX(a, b), MIN(a, b), MAX(c, d), MIN(c, d));
}

int compare_lengths(Point a, Point b, Point c, Point d) {
    const LengthKey left = length_key(a, b), right = length_key(c, d);
    if (surely_shorter(left, right))
        return -1;
    if (surely_shorter(right, left))
        return 1;
    if (equal_spans(a.x, b.x, c.x, d.x)) /* then the other axis decides, however small its share */
        return compare_spans(a.y, b.y, c.y, d.y);
    if (equal_spans(a.y, b.y, c.y, d.y))
        return compare_spans(a.x, b.x, c.x, d.x);
    if (equal_spans(a.x, b.x, c.y, d.y))
        return compare_spans(a.y, b.y, c.x, d.x);
    const int sign = compare_by_excess(a, b, c, d);
    return sign ? sign : compare_exactly(a, b, 1, c, d);
}

int compare_scaled_lengths(Point a, Point b, double factor, Point c, Point d) {
    INVARIANT(factor > 0);
    if (factor == 1)
        return compare_lengths(a, b, c, d);
    const Point origin = {0, 0}, u = vector_between(a, b), v = vector_between(c, d);
    const double scale = scale_to_unit(MAX(longer_side(u), longer_side(v)));
    const double left = rounded_squared_length(origin, scaled(u, scale));
    const double right = rounded_squared_length(origin, scaled(scaled(v, scale), factor));
    /* Each side is within 2^-50 of the truth, relatively, apart from what underflow lost. */
    if (is_moderate(factor) && fabs(left - right) > (left + right) * 0x1p-49 + 0x1p-900)
        return left > right ? 1 : -1;
    return compare_exactly(a, b, factor, c, d);
}

bool clears_box(Point a, Point b, double c, const Box *box) {
    /* The square's diagonal is the longer of those of the squares on the box's two sides. */
    const Point low = box->low, high = box->high;
    return compare_scaled_lengths(a, b, c, (Point){low.x, low.x}, (Point){high.x, high.x}) >= 0 &&
           compare_scaled_lengths(a, b, c, (Point){low.y, low.y}, (Point){high.y, high.y}) >= 0;
}
