/* Each lane does the very operations of height_in_triangle, so the values are the same. */
#include "surface/vector_heights.h"

#ifdef HAVE_AVX2
#include "base/vectors.h"
#include "delaunay/linear.h"

typedef struct {
    Doubles x, y;
} Places;

typedef struct {
    Doubles cross, size;
} Views;

static WITH_AVX2 HOT_INLINE Views views_along(Places u, Places v) {
    const Doubles cross = u.x * v.y - u.y * v.x, dot = u.x * v.x + u.y * v.y;
    return (Views){cross, magnitudes(cross) + (magnitudes(dot) + UNDERFLOW_PADDING)};
}

static void paint_carefully(const Point corners[3], const double heights[3], Point p,
                            double *cell) {
    const double height = careful_height(corners, heights, p);
    if (!isnan(height))
        *cell = height;
}

/* `wanted` marks the lanes that are in the block. */
static WITH_AVX2 HOT_INLINE void paint_four(const Point corners[3], const double heights[3],
                                            Doubles x, double y, Doubles wanted, double *cells) {
    const Places u = {corners[0].x - x, in_all(corners[0].y - y)},
                 v = {corners[1].x - x, in_all(corners[1].y - y)},
                 w = {corners[2].x - x, in_all(corners[2].y - y)};
    const Views a = views_along(v, w), b = views_along(w, u), c = views_along(u, v);
    const Doubles whole = a.cross + b.cross + c.cross, share = 1 / whole,
                  size = a.size + b.size + c.size,
                  least = _mm256_min_pd(a.cross, _mm256_min_pd(b.cross, c.cross)),
                  error = CROSS_ERROR * size;
    const Doubles inside =
                      _mm256_and_pd(lanes_below(error, least), lanes_below(0x1p-10 * size, whole)),
                  height = heights[0] * (a.cross * share) + heights[1] * (b.cross * share) +
                           heights[2] * (c.cross * share),
                  low = in_all(MIN(heights[0], MIN(heights[1], heights[2]))),
                  high = in_all(MAX(heights[0], MAX(heights[1], heights[2])));
    _mm256_maskstore_pd(cells, _mm256_castpd_si256(_mm256_and_pd(inside, wanted)),
                        _mm256_min_pd(high, _mm256_max_pd(low, height)));
    unsigned in_doubt = (unsigned)_mm256_movemask_pd(
        _mm256_andnot_pd(_mm256_or_pd(inside, lanes_below(least, -error)), wanted));
    for (; !LIKELY(!in_doubt); in_doubt &= in_doubt - 1)
        paint_carefully(corners, heights, (Point){x[lowest_bit(in_doubt)], y},
                        cells + lowest_bit(in_doubt));
}

WITH_AVX2 void paint_by_vectors(const RasterFrame *frame, const Point corners[3],
                                const double heights[3], const CellBlock *block, double *cells) {
    const size_t columns = (size_t)(int64_t)frame->columns;
    for (size_t left = block->left; left < block->right; left += 4) {
        const Doubles places = (double)(int64_t)left + _mm256_set_pd(3, 2, 1, 0),
                      wanted = lanes_below(places, in_all((double)(int64_t)block->right)),
                      x = (frame->west + places + 0.5) * frame->cell + frame->origin.x;
        for (size_t row = block->top; row < block->bottom; row++)
            paint_four(corners, heights, x, row_centre(frame, row), wanted,
                       cells + (row - block->top) * columns + left);
    }
}

#endif
