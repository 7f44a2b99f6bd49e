#include "wspd/separation.h"

#include "base/vectors.h"

static HOT_INLINE void test_pair(const Cells *cells, Pair pair, PairTests *tests, size_t place) {
    tests->gaps[place] = pair_gap(cells, pair);
    tests->separated[place] =
        cells_separated(cells, &cells->cells[pair.a], &cells->cells[pair.b], tests->gaps[place]);
}

#if defined(HAVE_AVX2) && WIDTH == 2
_Static_assert(offsetof(Cell, size) == offsetof(Cell, reach) + 8, "one load takes both");

/* The squares of the gaps along x and y, for one pair and then another. */
static WITH_AVX2 HOT_INLINE Doubles squares_of_two(const Cell *cells, Pair one, Pair other) {
    const Doubles u = _mm256_loadu_pd(&cells[one.a].box.low.x),
                  v = _mm256_loadu_pd(&cells[one.b].box.low.x),
                  s = _mm256_loadu_pd(&cells[other.a].box.low.x),
                  t = _mm256_loadu_pd(&cells[other.b].box.low.x);
    const Doubles start = _mm256_permute2f128_pd(_mm256_max_pd(u, v), _mm256_max_pd(s, t), 0x20),
                  end = _mm256_permute2f128_pd(_mm256_min_pd(u, v), _mm256_min_pd(s, t), 0x31),
                  gap = _mm256_max_pd(start - end, in_all(0));
    return gap * gap;
}

typedef uint64_t FourKeys __attribute__((vector_size(32)));

/* Of one side of four pairs. A size is the lower half of its word. */
typedef struct {
    FourKeys reaches;
    __m256i sizes;
} FourSides;

static WITH_AVX2 HOT_INLINE FourSides sides_of(const Cell *cells, Ref a, Ref b, Ref c, Ref d) {
    const __m256i even = _mm256_loadu2_m128i((const void *)&cells[c].reach,
                                             (const void *)&cells[a].reach),
                  odd = _mm256_loadu2_m128i((const void *)&cells[d].reach,
                                            (const void *)&cells[b].reach);
    return (FourSides){(FourKeys)_mm256_unpacklo_epi64(even, odd),
                       _mm256_unpackhi_epi64(even, odd)};
}

/* A bit for each word whose top bit is set. */
static WITH_AVX2 HOT_INLINE unsigned top_bits(FourKeys words) {
    return (unsigned)_mm256_movemask_pd((Doubles)words);
}

/* As gap_key and cells_separated, where keys decide. False if they do not for all four. The top bit
 * of a difference says which key is less, as long as neither has that bit itself. */
static WITH_AVX2 HOT_INLINE bool test_four(Doubles squares, FourKeys u, FourKeys v,
                                           LengthKey exact_below, PairTests *tests, size_t place) {
    const FourKeys gaps = ((FourKeys)squares >> 1) + key_of_square(0),
                   excess =
                       (FourKeys)_mm256_blendv_pd((Doubles)u, (Doubles)v, (Doubles)(u - v)) - gaps,
                   is_near = (excess - 3 * KEY_ERROR) & ~(excess + (3 * KEY_ERROR - 1)),
                   is_trusty = (FourKeys)lanes_below(in_all(0x1p-900), squares) &
                               (FourKeys)lanes_below(squares, in_all(0x1p900));
    const uint32_t separated = top_bits(excess) * 0x00204081U & 0x01010101U; /* a byte each */
    memcpy(tests->gaps + place, &gaps, sizeof gaps);
    memcpy(tests->separated + place, &separated, sizeof separated);
    return !top_bits((is_near & ~(gaps - exact_below)) | u | v | ~is_trusty);
}

/* Returns how many it tested: all but the last few. */
static WITH_AVX2 size_t test_by_vectors(const Cells *cells, const Pair *pairs, size_t count,
                                        PairTests *tests) {
    const Cell *cell = cells->cells;
    const LengthKey exact_below = cells->epsilon == 1 ? MIN(cells->exact_below, INT64_MAX) : 0;
    FourKeys covered = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const Pair *p = pairs + i;
        const Doubles even = squares_of_two(cell, p[0], p[2]),
                      odd = squares_of_two(cell, p[1], p[3]);
        const FourSides u = sides_of(cell, p[0].a, p[1].a, p[2].a, p[3].a),
                        v = sides_of(cell, p[0].b, p[1].b, p[2].b, p[3].b);
        covered += (FourKeys)_mm256_mul_epu32(u.sizes, v.sizes);
        if (!LIKELY(test_four(_mm256_unpacklo_pd(even, odd) + _mm256_unpackhi_pd(even, odd),
                              u.reaches, v.reaches, exact_below, tests, i)))
            for (size_t k = i; k < i + 4; k++)
                test_pair(cells, pairs[k], tests, k);
    }
    tests->covered = covered[0] + covered[1] + covered[2] + covered[3];
    return i;
}
#endif

void test_pairs(const Cells *cells, const Pair *pairs, size_t count, PairTests *tests) {
    INVARIANT(count <= PAIR_BATCH);
    size_t i = 0;
    tests->covered = 0;
#if defined(HAVE_AVX2) && WIDTH == 2
    i = has_avx2() ? test_by_vectors(cells, pairs, count, tests) : 0;
#endif
    for (; i < count; i++) {
        test_pair(cells, pairs[i], tests, i);
        tests->covered += (uint64_t)cells->cells[pairs[i].a].size * cells->cells[pairs[i].b].size;
    }
}
