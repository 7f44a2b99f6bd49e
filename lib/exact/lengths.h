/* Comparing lengths, exactly for all finite doubles. */
#ifndef EXACT_LENGTHS_H
#define EXACT_LENGTHS_H

#include "base/scaled.h"
#include "exact/rounding.h"

#ifdef HAVE_SSE2
#include <emmintrin.h>
#endif

/* A squared length, rounded: 13 bits of exponent, enough for any two points, and 51 of mantissa.
 * Keys rise with the length, and each is less than KEY_ERROR from its true value. Length 0 has key
 * 0.
 *
 * A square is off by three roundings, and each addition brings one more: WIDTH + 2 in all. Two of
 * them make at most one unit of a key, and dropping the last bit loses less than another. */
typedef uint64_t LengthKey;
enum { KEY_ERROR = WIDTH / 2 + 3, KEY_MANTISSA_BITS = 51 };

/* Surely longer than any length. */
#define NO_BOUND (UINT64_MAX - KEY_ERROR - KEY_ERROR)

/* Added to a key, makes its length four times as long. */
#define FOURFOLD ((LengthKey)4 << KEY_MANTISSA_BITS)

/* Whether a sum of squares computed in doubles has suffered no overflow or underflow of note. */
static HOT_INLINE bool is_trusty_square(double square) {
    return (bits_of(square) >> 52) - (1023 - 900) < 2 * 900;
}

static HOT_INLINE double rounded_squared_length(Point a, Point b) {
    const Point vector = vector_between(a, b);
    return dot_product(vector, vector);
}

static HOT_INLINE LengthKey key_of_square(double square) {
    return (bits_of(square) >> 1) + ((uint64_t)2048 << KEY_MANTISSA_BITS);
}

/* The key of the length 2^exponent. */
static inline LengthKey power_key(int exponent) {
    return key_of_square(1) + ((LengthKey)(2 * exponent) << KEY_MANTISSA_BITS);
}

PER_WIDTH LengthKey extreme_length_key(Point a, Point b);

static HOT_INLINE LengthKey length_key(Point a, Point b) {
    const double square = rounded_squared_length(a, b);
    return LIKELY(is_trusty_square(square)) ? key_of_square(square) : extreme_length_key(a, b);
}

/* Whether the first length is below the second, whatever the errors of their keys. */
static HOT_INLINE bool surely_shorter(LengthKey first, LengthKey second) {
    return first + KEY_ERROR + KEY_ERROR <= second;
}

/* Whether two keys are at least a margin apart, either way. */
static HOT_INLINE bool keys_differ_by(LengthKey first, LengthKey second, LengthKey margin) {
    return first - second + margin - 1 >= 2 * margin - 1;
}

/* Between these points, keys below the result have no error. On a lattice, where ties are the rule,
 * that settles them at no cost. */
PER_WIDTH LengthKey exact_key_limit(const Point *at, size_t count);

/* The key of a length divided by a factor in (0, 1]. Its error is below twice KEY_ERROR. */
PER_WIDTH LengthKey divided_key(LengthKey key, double factor);

/* floor(log2 |ab|), exactly; -1074 if the points coincide. */
PER_WIDTH int length_level(Point a, Point b);

/* Holds every point within a distance of a box, on each axis. Rounding keeps order, so it loses
 * none. */
static HOT_INLINE Box box_grown(const Box *box, double distance) {
    Box grown;
    EACH_AXIS (k) {
        AXIS(grown.low, k) = MAX(AXIS(box->low, k) - distance, -DBL_MAX);
        AXIS(grown.high, k) = MIN(AXIS(box->high, k) + distance, DBL_MAX);
    }
    return grown;
}

/* The same for the length with a key, or a little more. */
PER_WIDTH Box box_around(const Box *box, LengthKey key);

/* A quick, incomplete test: true only if ab and cd have the same length. */
static HOT_INLINE bool plainly_equal_lengths(Point a, Point b, Point c, Point d) {
    const Point u = vector_between(a, b), v = vector_between(c, d);
    bool straight = true, reversed = true;
    EACH_AXIS (k) {
        straight &= fabs(AXIS(u, k)) == fabs(AXIS(v, k));
        reversed &= fabs(AXIS(u, k)) == fabs(AXIS(v, WIDTH - 1 - k));
    }
    return (straight || reversed) && subtracts_exactly(b, a) && subtracts_exactly(d, c);
}

/* The sign of |ab| - |cd|. */
PER_WIDTH int compare_lengths(Point a, Point b, Point c, Point d);

/* The sign of |ab| - factor * |cd|, for a positive factor. */
PER_WIDTH int compare_scaled_lengths(Point a, Point b, double factor, Point c, Point d);

/* A segment as long as the distance between two boxes. */
typedef struct {
    Point from, to;
} Gap;

static HOT_INLINE Gap gap_between(const Box *a, const Box *b) {
    Gap gap;
    EACH_AXIS (k) {
        const double end = MIN(AXIS(a->high, k), AXIS(b->high, k));
        AXIS(gap.to, k) = MAX(AXIS(a->low, k), AXIS(b->low, k));
        AXIS(gap.from, k) = MIN(AXIS(gap.to, k), end);
    }
    return gap;
}

#ifdef HAVE_SSE2
/* Two coordinates, or the last one and 0. */
static HOT_INLINE __m128d two_axes(const Point *p, int axis) {
    return axis + 1 < WIDTH ? _mm_loadu_pd(&AXIS(*p, axis)) : _mm_load_sd(&AXIS(*p, axis));
}
#endif

static HOT_INLINE LengthKey gap_key(const Box *a, const Box *b) {
#ifdef HAVE_SSE2 /* the same operations on two axes at once, and without branches */
    __m128d squares = _mm_setzero_pd(), parted = squares;
    FULLY_UNROLLED
    for (int k = 0; k < WIDTH; k += 2) {
        const __m128d start = _mm_max_pd(two_axes(&a->low, k), two_axes(&b->low, k)),
                      end = _mm_min_pd(two_axes(&a->high, k), two_axes(&b->high, k)),
                      vector = _mm_sub_pd(start, _mm_min_pd(start, end)),
                      terms = _mm_mul_pd(vector, vector);
        squares = k ? _mm_add_pd(squares, terms) : terms;
        parted = k ? _mm_or_pd(parted, vector) : vector;
    }
    const double square = _mm_cvtsd_f64(_mm_add_sd(squares, _mm_unpackhi_pd(squares, squares)));
    if (LIKELY(is_trusty_square(square)))
        return key_of_square(square);
    if (!_mm_movemask_pd(_mm_cmpneq_pd(parted, _mm_setzero_pd())))
        return 0;
#endif
    const Gap gap = gap_between(a, b);
    return length_key(gap.from, gap.to);
}

/* The key of the distance from a point to the furthest corner of a box. Where rounding picks the
 * wrong corner, the two give the same key. */
static HOT_INLINE LengthKey farthest_key(const Box *box, Point p) {
    Point corner;
    EACH_AXIS (k) {
        const double low = AXIS(box->low, k), high = AXIS(box->high, k);
        AXIS(corner, k) = AXIS(p, k) - low > high - AXIS(p, k) ? low : high;
    }
    return length_key(p, corner);
}

#if WIDTH == 2
/* The greatest level of a square whose diagonal is at most |ab|, for different points. */
int diagonal_level(Point a, Point b);

/* Whether |ab| is at least c times the diagonal of the smallest square around a box. */
bool clears_box(Point a, Point b, double c, const Box *box);
#endif

/* A length with its key, which settles most comparisons. */
typedef struct {
    LengthKey key;
    Gap ends;
} Length;

static HOT_INLINE int compare_keyed_lengths(const Length *a, const Length *b) {
    if (LIKELY(keys_differ_by(a->key, b->key, 2 * KEY_ERROR)))
        return a->key < b->key ? -1 : 1;
    return compare_lengths(a->ends.from, a->ends.to, b->ends.from, b->ends.to);
}

static HOT_INLINE Length gap_length(const Box *a, const Box *b) {
    return (Length){gap_key(a, b), gap_between(a, b)};
}

static HOT_INLINE Length length_between(Point a, Point b) {
    return (Length){length_key(a, b), {a, b}};
}

/* Whether |ab| is at most a distance. */
static HOT_INLINE bool is_within_length(Point a, Point b, const Length *distance) {
    const LengthKey key = length_key(a, b);
    return LIKELY(keys_differ_by(key, distance->key, 2 * KEY_ERROR))
               ? key < distance->key
               : compare_lengths(a, b, distance->ends.from, distance->ends.to) <= 0;
}

static inline Length length_of(double distance) {
    return length_between(along_x(0), along_x(distance));
}

#endif
