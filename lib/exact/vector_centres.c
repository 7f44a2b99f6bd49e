/* The estimate in pairs of doubles from bisectors.c, with the same bound on its error. Products are
 * exact by fused operations, and triangles of extreme size are left out instead of scaled. */
#include "exact/vector_centres.h"

#ifdef HAVE_AVX2
#include "base/vectors.h"

typedef struct {
    Doubles high, low;
} DoubleDoubles;

static WITH_AVX2 HOT_INLINE DoubleDoubles difference(Doubles a, Doubles b) {
    const Doubles rounded = a - b, b_part = a - rounded;
    return (DoubleDoubles){rounded, (a - (rounded + b_part)) + (b_part - b)};
}

static WITH_AVX2 HOT_INLINE DoubleDoubles product(DoubleDoubles a, DoubleDoubles b) {
    const Doubles high = a.high * b.high;
    return (DoubleDoubles){high, _mm256_fmsub_pd(a.high, b.high, high) +
                                     _mm256_fmadd_pd(a.high, b.low, a.low * b.high)};
}

/* a b + sign c d */
static WITH_AVX2 HOT_INLINE DoubleDoubles form(DoubleDoubles a, DoubleDoubles b, int sign,
                                               DoubleDoubles c, DoubleDoubles d) {
    const DoubleDoubles left = product(a, b), right = product(c, d),
                        sum = difference(left.high, sign > 0 ? -right.high : right.high);
    return difference(sum.high,
                      -(sum.low + (sign > 0 ? left.low + right.low : left.low - right.low)));
}

/* start + above / (2 below), rounded. `spread` is the error of `below`, and `size` that of `above`,
 * both in units of 2^-97. Clears the lanes of `sure` where the rounding is in doubt. */
static WITH_AVX2 HOT_INLINE Doubles rounded_sum(Doubles start, DoubleDoubles above, Doubles size,
                                                DoubleDoubles below, Doubles spread,
                                                Doubles *sure) {
    const Doubles inverse = 1 / below.high, high = above.high * inverse,
                  low = (_mm256_fnmadd_pd(high, below.high, above.high) +
                         _mm256_fnmadd_pd(high, below.low, above.low)) *
                        inverse;
    const DoubleDoubles sum = difference(start, high * -0.5);
    const Doubles rest = sum.low + low * 0.5,
                  margin = (size + magnitudes(high) * spread) * magnitudes(inverse) * 0x1p-97 +
                           (magnitudes(sum.low) + magnitudes(low)) * 0x1p-50 + 0x1p-1020;
    *sure = _mm256_and_pd(
        *sure, _mm256_cmp_pd(sum.high + (rest - margin), sum.high + (rest + margin), _CMP_EQ_OQ));
    return sum.high + rest + 0.0;
}

/* Corner k of each triangle. */
static WITH_AVX2 HOT_INLINE void load_corners(const Point *corners, Doubles *x, Doubles *y) {
    const Doubles even = _mm256_set_m128d(_mm_loadu_pd(&corners[6].x), _mm_loadu_pd(&corners[0].x)),
                  odd = _mm256_set_m128d(_mm_loadu_pd(&corners[9].x), _mm_loadu_pd(&corners[3].x));
    *x = _mm256_unpacklo_pd(even, odd);
    *y = _mm256_unpackhi_pd(even, odd);
}

WITH_AVX2 unsigned estimate_four_centres(const Point *corners, Point *centres) {
    Doubles ax, ay, bx, by, cx, cy;
    load_corners(corners, &ax, &ay);
    load_corners(corners + 1, &bx, &by);
    load_corners(corners + 2, &cx, &cy);
    const DoubleDoubles ux = difference(bx, ax), uy = difference(by, ay), vx = difference(cx, ax),
                        vy = difference(cy, ay);
    const DoubleDoubles uu = form(ux, ux, 1, uy, uy), vv = form(vx, vx, 1, vy, vy),
                        cross = form(ux, vy, -1, uy, vx);
    const Doubles spread = magnitudes(ux.high * vy.high) + magnitudes(uy.high * vx.high) + 0x1p-800,
                  x_size = uu.high * magnitudes(vy.high) + vv.high * magnitudes(uy.high) + 0x1p-800,
                  y_size = vv.high * magnitudes(ux.high) + uu.high * magnitudes(vx.high) + 0x1p-800;
    Doubles sure = _mm256_and_pd(lanes_below(uu.high + vv.high, in_all(0x1p200)),
                                 lanes_below(spread * 0x1p-46 + 0x1p-400, magnitudes(cross.high)));
    const Doubles x = rounded_sum(ax, form(uu, vy, -1, vv, uy), x_size, cross, spread, &sure),
                  y = rounded_sum(ay, form(vv, ux, -1, uu, vx), y_size, cross, spread, &sure);
    for (int i = 0; i < 4; i++)
        centres[i] = (Point){x[i], y[i]};
    return (unsigned)_mm256_movemask_pd(sure);
}

#endif
