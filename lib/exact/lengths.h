/* Comparing lengths, exactly for all finite doubles. */
#ifndef EXACT_LENGTHS_H
#define EXACT_LENGTHS_H

#include "base/platform.h"
#include "base/types.h"
#include "exact/rounding.h"

#ifdef HAVE_SSE2
#include <emmintrin.h>
#endif

/* A squared length, rounded: 13 bits of exponent, enough for any two points, and 51 of mantissa.
 * Keys rise with the length, and each is less than KEY_ERROR from its true value. Length 0 has key
 * 0. */
typedef uint64_t LengthKey;
enum { KEY_ERROR = 4, KEY_MANTISSA_BITS = 51 };

/* Surely longer than any length. */
#define NO_BOUND (UINT64_MAX - KEY_ERROR - KEY_ERROR)

/* Whether a sum of squares computed in doubles has suffered no overflow or underflow of note. */
static HOT_INLINE bool is_trusty_square(double square) {
    return (bits_of(square) >> 52) - (1023 - 900) < 2 * 900;
}

static HOT_INLINE double rounded_squared_length(Point a, Point b) {
    const double x = b.x - a.x, y = b.y - a.y;
    return x * x + y * y;
}

static HOT_INLINE LengthKey key_of_square(double square) {
    return (bits_of(square) >> 1) + ((uint64_t)2048 << KEY_MANTISSA_BITS);
}

/* The key of the length 2^exponent. */
static inline LengthKey power_key(int exponent) {
    return key_of_square(1) + ((LengthKey)(2 * exponent) << KEY_MANTISSA_BITS);
}

LengthKey extreme_length_key(Point a, Point b);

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
LengthKey exact_key_limit(const Point *at, size_t count);

/* The key of a length divided by a factor in (0, 1]. Its error is below twice KEY_ERROR. */
LengthKey divided_key(LengthKey key, double factor);

/* floor(log2 |ab|), exactly; -1074 if the points coincide. */
int length_level(Point a, Point b);

/* The greatest level of a square whose diagonal is at most |ab|, for different points. */
int diagonal_level(Point a, Point b);

/* Holds every point within a distance of a box, on each axis. Rounding keeps order, so it loses
 * none. */
Box box_grown(const Box *box, double distance);

/* The same for the length with a key, or a little more. */
Box box_around(const Box *box, LengthKey key);

/* A quick, incomplete test: true only if ab and cd have the same length. */
static HOT_INLINE bool plainly_equal_lengths(Point a, Point b, Point c, Point d) {
    const double ux = fabs(b.x - a.x), uy = fabs(b.y - a.y), vx = fabs(d.x - c.x),
                 vy = fabs(d.y - c.y);
    return ((ux == vx && uy == vy) || (ux == vy && uy == vx)) && subtracts_exactly(b, a) &&
           subtracts_exactly(d, c);
}

/* The sign of |ab| - |cd|. */
int compare_lengths(Point a, Point b, Point c, Point d);

/* The sign of |ab| - factor * |cd|, for a positive factor. */
int compare_scaled_lengths(Point a, Point b, double factor, Point c, Point d);

/* A segment as long as the distance between two boxes. */
typedef struct {
    Point from, to;
} Gap;

static HOT_INLINE Gap gap_between(const Box *a, const Box *b) {
    const Point start = {MAX(a->low.x, b->low.x), MAX(a->low.y, b->low.y)};
    const Point end = {MIN(a->high.x, b->high.x), MIN(a->high.y, b->high.y)};
    return (Gap){{MIN(start.x, end.x), MIN(start.y, end.y)}, start};
}

static HOT_INLINE LengthKey gap_key(const Box *a, const Box *b) {
#ifdef HAVE_SSE2 /* the same operations on both axes at once, and without branches */
    const __m128d start = _mm_max_pd(_mm_loadu_pd(&a->low.x), _mm_loadu_pd(&b->low.x));
    const __m128d end = _mm_min_pd(_mm_loadu_pd(&a->high.x), _mm_loadu_pd(&b->high.x));
    const __m128d vector = _mm_sub_pd(start, _mm_min_pd(start, end)),
                  squares = _mm_mul_pd(vector, vector);
    const double square = _mm_cvtsd_f64(_mm_add_sd(squares, _mm_unpackhi_pd(squares, squares)));
    if (LIKELY(is_trusty_square(square)))
        return key_of_square(square);
#endif
    const Gap gap = gap_between(a, b);
    return length_key(gap.from, gap.to);
}

/* The key of the distance from a point to the furthest corner of a box. Where rounding picks the
 * wrong corner, the two give the same key. */
static HOT_INLINE LengthKey farthest_key(const Box *box, Point p) {
    return length_key(p, (Point){p.x - box->low.x > box->high.x - p.x ? box->low.x : box->high.x,
                                 p.y - box->low.y > box->high.y - p.y ? box->low.y : box->high.y});
}

/* Whether |ab| is at least c times the diagonal of the smallest square around a box. */
bool clears_box(Point a, Point b, double c, const Box *box);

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

static inline Length length_of(double distance) {
    return length_between((Point){0, 0}, (Point){distance, 0});
}

#endif
