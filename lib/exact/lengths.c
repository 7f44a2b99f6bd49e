#include "exact/lengths.h"

#include "base/threads.h"
#include "exact/dyadic.h"
#include "exact/rounding.h"

#include <stdatomic.h>
#include <stdlib.h>

LengthKey extreme_length_key(Point a, Point b) {
    const uint64_t shift = (uint64_t)1200 << KEY_MANTISSA_BITS;
    const Point origin = {0}, vector = vector_between(a, b);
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
    for (size_t i = slice.lo; i < slice.hi && unit >= -SAFE_UNIT; i++)
        EACH_AXIS (k) {
            const int own = unit_of(AXIS(lattice->at[i], k));
            unit = MIN(unit, own);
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
    return level - (compare_lengths(a, b, along_x(level > 1023 ? -half : 0), along_x(half)) < 0);
}

Box box_around(const Box *box, LengthKey key) {
    const LengthKey step = (LengthKey)2 << KEY_MANTISSA_BITS, one = key_of_square(1),
                    raised = key + 4 * KEY_ERROR + step - one % step;
    const double root = sqrt(double_of(bits_of(1) + (raised % step << 1)));
    const int level = (int)(raised / step) - 1 - (int)(one / step);
    return box_grown(box, abs(level) < 1000 ? root * double_of((uint64_t)(1023 + level) << 52)
                                            : ldexp(root, level));
}

/* Ties are mostly between short edges, whose spans have few digits. False unless those are whole
 * numbers below 2^62 in some unit, whose square is a whole number of limbs. */
static bool square_in_two_words(Dyadic *result, Point a, Point b) {
    const Point vector = vector_between(a, b);
    const int biased = (int)(bits_of(longer_side(vector)) >> 52), offset = (biased - 45) / 16 - 64;
    if (abs(offset) > 24 || !subtracts_exactly(b, a))
        return false;
    uint64_t high = 0, low = 0;
    EACH_AXIS (k) {
        const double units =
            fabs(AXIS(vector, k)) * double_of((uint64_t)(1023 - 16 * offset) << 52);
        const uint64_t span = (uint64_t)(int64_t)units;
        if ((double)(int64_t)span != units || (!span && AXIS(vector, k) != 0))
            return false;
        low += span * span;
        high += multiply_high(span, span) + (low < span * span);
    }
    dyadic_set_words(result, high, low, offset);
    return true;
}

void dyadic_squared_length(Dyadic *result, Point a, Point b) {
    if (square_in_two_words(result, a, b))
        return;
    Dyadic from, to, span, square, spare, *sums[] = {result, &spare}; /* the last is the result */
    dyadic_set(sums[WIDTH % 2], 0);
    for (int k = WIDTH; k-- > 0;) {
        dyadic_set(&from, AXIS(a, k));
        dyadic_set(&to, AXIS(b, k));
        dyadic_subtract(&span, &to, &from);
        dyadic_multiply(&square, &span, &span);
        dyadic_add(sums[k % 2], sums[(k + 1) % 2], &square);
    }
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
    Excess axes[WIDTH];
    double most_slack = 0, most_sum = 0, excess = 0, size = 0;
    EACH_AXIS (k) {
        axes[k] = axis_excess(AXIS(a, k), AXIS(b, k), AXIS(c, k), AXIS(d, k));
        most_slack = MAX(most_slack, axes[k].slack);
        most_sum = MAX(most_sum, axes[k].sum);
    }
    const double small = scale_to_unit(most_slack), large = scale_to_unit(most_sum);
    EACH_AXIS (k) {
        excess += axes[k].difference * small * (axes[k].sum * large);
        size += axes[k].slack * small * (axes[k].sum * large);
    }
    /* A term is off by five roundings of its size, and each addition brings one more. */
    const double error = size * ((WIDTH + 6) * 0x1p-53) + 0x1p-1000;
    return (excess > error) - (excess < -error);
}

/* The same where the axes' shares are too far apart for doubles, if long doubles have room. */
static int compare_by_long_excess(Point a, Point b, Point c, Point d) {
    long double excess = 0, size = 0;
    for (int k = 0; LDBL_MAX_EXP > 4 * DBL_MAX_EXP && k < WIDTH; k++) {
        const long double high = MAX(AXIS(a, k), AXIS(b, k)), low = MIN(AXIS(a, k), AXIS(b, k)),
                          top = MAX(AXIS(c, k), AXIS(d, k)), bottom = MIN(AXIS(c, k), AXIS(d, k)),
                          sum = (high - low) + (top - bottom);
        excess += ((high - top) - (low - bottom)) * sum;
        size += (fabsl(high - top) + fabsl(low - bottom)) * sum;
    }
    const long double error = size * ((WIDTH + 6) * 0x1p-53L);
    return (excess > error) - (excess < -error);
}

static int compare_spans(double a, double b, double c, double d) {
    return compare_differences(MAX(a, b), MIN(a, b), MAX(c, d), MIN(c, d));
}

static HOT_INLINE bool equal_spans(double a, double b, double c, double d) {
    return fabs(a - b) == fabs(c - d) &&
           ((a == c && b == d) || a == b || !compare_spans(a, b, c, d));
}

/* Spans that both have, on whichever axes, cancel: their ends become 0. Returns how many are left.
 */
static HOT_INLINE int cancel_spans(Point *a, Point *b, Point *c, Point *d) {
    unsigned cancelled = 0;
    int left = WIDTH;
    for (int k = 0; k < WIDTH; k++)
        for (int turn = 0; turn < WIDTH; turn++) {
            const int j = (k + turn) % WIDTH;
            if (!(cancelled >> j & 1) &&
                equal_spans(AXIS(*a, k), AXIS(*b, k), AXIS(*c, j), AXIS(*d, j))) {
                AXIS(*a, k) = AXIS(*b, k) = AXIS(*c, j) = AXIS(*d, j) = 0;
                cancelled |= 1U << j;
                left--;
                break;
            }
        }
    return left;
}

/* Of a point with at most one that is not 0. */
static double only_coordinate(Point p) {
    double sum = 0;
    EACH_AXIS (k)
        sum += AXIS(p, k);
    return sum;
}

static HOT_INLINE int compare_by_keys(Point a, Point b, Point c, Point d) {
    const LengthKey left = length_key(a, b), right = length_key(c, d);
    return surely_shorter(right, left) - surely_shorter(left, right);
}

/* What is left after cancelling decides, however small its share. */
int compare_lengths(Point a, Point b, Point c, Point d) {
    int sign = compare_by_keys(a, b, c, d);
    if (sign)
        return sign;
    const int left = cancel_spans(&a, &b, &c, &d);
    if (left < 2)
        return left ? compare_spans(only_coordinate(a), only_coordinate(b), only_coordinate(c),
                                    only_coordinate(d))
                    : 0;
    sign = left < WIDTH ? compare_by_keys(a, b, c, d) : 0;
    sign = sign ? sign : compare_by_excess(a, b, c, d);
    sign = sign ? sign : compare_by_long_excess(a, b, c, d);
    return sign ? sign : compare_exactly(a, b, 1, c, d);
}

int compare_scaled_lengths(Point a, Point b, double factor, Point c, Point d) {
    INVARIANT(factor > 0);
    if (factor == 1)
        return compare_lengths(a, b, c, d);
    const Point origin = {0}, u = vector_between(a, b), v = vector_between(c, d);
    const double scale = scale_to_unit(MAX(longer_side(u), longer_side(v)));
    const double left = rounded_squared_length(origin, scaled(u, scale));
    const double right = rounded_squared_length(origin, scaled(scaled(v, scale), factor));
    /* Each side is within WIDTH + 4 roundings of the truth, apart from what underflow lost. */
    if (is_moderate(factor) && fabs(left - right) > (left + right) * 0x1p-49 + 0x1p-900)
        return left > right ? 1 : -1;
    return compare_exactly(a, b, factor, c, d);
}

#if WIDTH == 2
int diagonal_level(Point a, Point b) {
    INVARIANT(!same_point(a, b));
    const int level = length_level(a, b);
    const double high = ldexp(1, MIN(level, 1023)), low = level > 1023 ? -high : 0;
    return level - (compare_lengths(a, b, (Point){low, low}, (Point){high, high}) < 0);
}

bool clears_box(Point a, Point b, double c, const Box *box) {
    /* The square's diagonal is the longer of those of the squares on the box's two sides. */
    const Point low = box->low, high = box->high;
    return compare_scaled_lengths(a, b, c, (Point){low.x, low.x}, (Point){high.x, high.x}) >= 0 &&
           compare_scaled_lengths(a, b, c, (Point){low.y, low.y}, (Point){high.y, high.y}) >= 0;
}
#endif
