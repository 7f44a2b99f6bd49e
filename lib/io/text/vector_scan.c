/* A number's digits, without the point and with zeros up to 24 places, are a whole number that two
 * doubles hold exactly. Its product with a power of ten, also in two doubles, is off by less than
 * 2^-100 of itself. If it rounds the same when moved by more than that either way, it is right. */
#include "io/text/vector_scan.h"

#ifdef HAVE_AVX2
#include "base/vectors.h"
#include "io/text/powers.h"

#include <stdlib.h>

enum { PLACES = 24 }; /* the last stays 0, which keeps the lower 16 within a double */

/* Each step is a loop of its own over all of these, so that many numbers are under way at once. */
typedef struct {
    uint8_t sign[SCAN_BATCH], whole[SCAN_BATCH],
        count[SCAN_BATCH]; /* bytes; digits before the point, and in all */
    int exponent[SCAN_BATCH];
} Shapes;

static WITH_AVX2 HOT_INLINE __m256i load_bytes(const void *bytes) {
    return _mm256_loadu_si256(bytes);
}

/* All ones in the first `count` bytes. */
static WITH_AVX2 HOT_INLINE __m256i first_bytes(size_t count) {
    static const uint64_t window[8] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    return load_bytes((const char *)window + 32 - count);
}

/* Returns the end, or NULL unless there are 1 to 3 digits and the power is safe. */
static const char *read_exponent(const char *mark, int *exponent) {
    const char *digits = mark + 1 + (mark[1] == '-' || mark[1] == '+'), *end = digits;
    int magnitude = 0;
    for (; end < digits + 3 && is_digit(*end); end++)
        magnitude = 10 * magnitude + (*end - '0');
    const int sum = *exponent + (mark[1] == '-' ? -magnitude : magnitude);
    if (end == digits || is_digit(*end) || abs(sum) > SAFE_POWER)
        return NULL;
    *exponent = sum;
    return end;
}

static WITH_AVX2 HOT_INLINE uint64_t find_shapes(const char *const *starts, size_t count,
                                                 Shapes *restrict shapes,
                                                 const char **restrict ends) {
    uint64_t unusual = 0;
    for (size_t i = 0; i < count; i++) {
        const char *start = starts[i];
        const uint32_t sign = *start == '-';
        const uint32_t others = (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(
                                    _mm256_add_epi8(load_bytes(start), _mm256_set1_epi8(128 - '0')),
                                    _mm256_set1_epi8(9 - 128))) -
                                sign;
        const uint32_t point = _tzcnt_u32(others), has_point = start[point] == '.',
                       length = _tzcnt_u32(others & (others - has_point)),
                       digits = length - has_point - sign;
        shapes->sign[i] = (uint8_t)sign;
        shapes->whole[i] = (uint8_t)(point - sign);
        shapes->count[i] = (uint8_t)digits;
        shapes->exponent[i] = (int)(point - sign) - PLACES;
        ends[i] = start + length;
        if (!LIKELY(digits - 1 < PLACES - 1)) {
            unusual |= (uint64_t)1 << i;
        } else if (!LIKELY((start[length] | ' ') != 'e')) {
            ends[i] = read_exponent(start + length, &shapes->exponent[i]);
            unusual |= (uint64_t)!ends[i] << i;
        }
    }
    return unusual;
}

/* The values of each four digits. */
static WITH_AVX2 HOT_INLINE __m256i fours_of(const char *const *starts, const Shapes *shapes,
                                             size_t i) {
    const char *start = starts[i] + shapes->sign[i];
    const __m256i joined =
        _mm256_blendv_epi8(load_bytes(start + 1), load_bytes(start), first_bytes(shapes->whole[i]));
    const __m256i digits = _mm256_and_si256(_mm256_sub_epi8(joined, _mm256_set1_epi8('0')),
                                            first_bytes(shapes->count[i]));
    return _mm256_madd_epi16(_mm256_maddubs_epi16(digits, _mm256_set1_epi16(0x010a)),
                             _mm256_set1_epi32(0x00010064));
}

static WITH_AVX2 HOT_INLINE __m256 eights_of(__m256i one, __m256i other) {
    return _mm256_castsi256_ps(
        _mm256_madd_epi16(_mm256_packus_epi32(one, other), _mm256_set1_epi32(0x00012710)));
}

/* Four numbers' digits, as whole + lost. */
typedef struct {
    Doubles whole, lost;
} Digits;

static WITH_AVX2 HOT_INLINE Digits join_eights(__m256 first_two, __m256 last_two) {
    const __m256i even = _mm256_castps_si256(
                      _mm256_shuffle_ps(first_two, last_two, _MM_SHUFFLE(2, 0, 2, 0))),
                  odd = _mm256_castps_si256(
                      _mm256_shuffle_ps(first_two, last_two, _MM_SHUFFLE(3, 1, 3, 1)));
    const Doubles upper = _mm256_cvtepi32_pd(_mm256_castsi256_si128(even)),
                  lower =
                      _mm256_fmadd_pd(_mm256_cvtepi32_pd(_mm256_castsi256_si128(odd)), in_all(1e8),
                                      _mm256_cvtepi32_pd(_mm256_extracti128_si256(even, 1))),
                  whole = _mm256_fmadd_pd(upper, in_all(1e16), lower);
    return (Digits){whole, _mm256_fmsub_pd(upper, in_all(1e16), whole) + lower};
}

/* Returns a bit for each rounding that is sure. */
static WITH_AVX2 HOT_INLINE uint64_t round_four(Digits digits, const Shapes *shapes, size_t i,
                                                double *values) {
    const Power *powers = power_of_ten(0);
    const int *exponent = shapes->exponent + i;
    const Doubles even = _mm256_loadu2_m128d(powers[exponent[2]].parts, powers[exponent[0]].parts),
                  odd = _mm256_loadu2_m128d(powers[exponent[3]].parts, powers[exponent[1]].parts),
                  power = _mm256_unpacklo_pd(even, odd), product = digits.whole * power;
    const Doubles rest = _mm256_fmsub_pd(digits.whole, power, product) +
                         _mm256_fmadd_pd(digits.whole, _mm256_unpackhi_pd(even, odd),
                                         digits.lost * power),
                  rounded = product + _mm256_fmadd_pd(product, in_all(0x1p-90), rest);
    const __m256i signs =
        _mm256_slli_epi64(_mm256_cvtepu8_epi64(_mm_loadu_si32(shapes->sign + i)), 63);
    _mm256_storeu_pd(values + i, _mm256_or_pd(rounded, _mm256_castsi256_pd(signs)) + 0.0);
    return (uint64_t)_mm256_movemask_pd(_mm256_cmp_pd(
        rounded, product + _mm256_fnmadd_pd(product, in_all(0x1p-90), rest), _CMP_EQ_OQ));
}

WITH_AVX2 uint64_t scan_by_vectors(const char *const *starts, size_t count,
                                   double values[SCAN_BATCH], const char **ends) {
    Shapes shapes = {0};
    Digits digits[SCAN_BATCH / 4];
    count -= count % 4;
    const uint64_t unusual = find_shapes(starts, count, &shapes, ends);
    uint64_t sure = 0;
    for (size_t i = 0; i < count; i += 4)
        digits[i / 4] = join_eights(
            eights_of(fours_of(starts, &shapes, i), fours_of(starts, &shapes, i + 1)),
            eights_of(fours_of(starts, &shapes, i + 2), fours_of(starts, &shapes, i + 3)));
    for (size_t i = 0; i < count; i += 4)
        sure |= round_four(digits[i / 4], &shapes, i, values) << i;
    return sure & ~unusual;
}

#endif
