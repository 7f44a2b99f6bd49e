#include "io/text/fixed_point.h"

#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

enum { LIMB = 1000000000, MOST_DIGITS = 33, SHORT_PLACES = 16 };

static int places_of(Text decimal) {
    text_cut(&decimal, '.');
    return (int)decimal.size;
}

/* False if the decimal has too many digits. */
static bool set_limbs(int64_t limbs[FIXED_LIMBS], Text decimal, int places) {
    const int zeros = places - places_of(decimal);
    if (decimal.size + (size_t)zeros > MOST_DIGITS)
        return false;
    for (size_t i = 0; i < decimal.size + (size_t)zeros; i++) {
        if (i < decimal.size && !is_digit(decimal.bytes[i]))
            continue;
        int64_t carry = i < decimal.size ? decimal.bytes[i] - '0' : 0;
        for (int k = 0; k < FIXED_LIMBS; k++, carry /= LIMB) {
            carry += 10 * limbs[k];
            limbs[k] = carry % LIMB;
        }
    }
    for (int k = 0; k < FIXED_LIMBS && *decimal.bytes == '-'; k++)
        limbs[k] = -limbs[k];
    return true;
}

bool fixed_point_of(double scale, double offset, FixedPoint *fixed) {
    if (!isfinite(scale) || !isfinite(offset) || scale == 0)
        return false;
    Buffer step = {0}, start = {0};
    buffer_add_plain_double(&step, scale);
    buffer_add_plain_double(&start, offset + 0.0);
    *fixed =
        (FixedPoint){.places = MAX(places_of(buffer_text(&step)), places_of(buffer_text(&start)))};
    const bool fits = set_limbs(fixed->scale, buffer_text(&step), fixed->places) &&
                      set_limbs(fixed->offset, buffer_text(&start), fixed->places);
    fixed->is_short = fits &&
                      (fabs(scale) * 0x1p31 + fabs(offset)) * pow(10, fixed->places) < 9e17 &&
                      fixed->places <= SHORT_PLACES;
    fixed->one = fixed->is_short ? (uint64_t)pow(10, fixed->places) : 0;
    fixed->widening = fixed->is_short ? (uint64_t)pow(10, SHORT_PLACES - fixed->places) : 0;
    buffer_release(&step);
    buffer_release(&start);
    return fits;
}

/* Makes the limbs those of the magnitude, and returns whether the number was negative. */
static bool carry_limbs(int64_t limbs[FIXED_LIMBS]) {
    int64_t carry = 0;
    for (int k = 0; k < FIXED_LIMBS; k++) {
        const int64_t sum = limbs[k] + carry;
        carry = sum / LIMB - (sum % LIMB < 0);
        limbs[k] = sum - carry * LIMB;
    }
    if (carry >= 0)
        return false;
    limbs[FIXED_LIMBS - 1] -= LIMB;
    for (int k = 0; k < FIXED_LIMBS; k++)
        limbs[k] = -limbs[k];
    carry_limbs(limbs);
    return true;
}

static char *put_long_digits(char *out, const FixedPoint *fixed, int32_t count, bool *negative) {
    int64_t limbs[FIXED_LIMBS];
    for (int k = 0; k < FIXED_LIMBS; k++)
        limbs[k] = count * fixed->scale[k] + fixed->offset[k];
    *negative = carry_limbs(limbs);
    int top = FIXED_LIMBS - 1;
    while (top && !limbs[top])
        top--;
    out = put_unsigned(out, (uint64_t)limbs[top]);
    while (top--) {
        *out = (char)('0' + limbs[top] / (LIMB / 10));
        out = put_eight_digits(out + 1, (uint32_t)(limbs[top] % (LIMB / 10)));
    }
    return out;
}

/* Lays out digits with a point before the last `places` of them. */
static char *put_with_point(char *out, const char *digits, int count, int places) {
    for (; places && count && digits[count - 1] == '0'; count--)
        places--;
    const int whole = MAX(count - places, 0);
    *out = '0';
    memcpy(out, digits, (size_t)whole);
    out += MAX(whole, 1);
    if (!places || !count)
        return out;
    *out++ = '.';
    for (int i = count - places; i < count; i++)
        *out++ = (char)(i < 0 ? '0' : digits[i]);
    return out;
}

/* Of eight digits that are not all zeros, those up to the last such. */
static char *put_without_last_zeros(char *out, uint32_t value) {
    put_eight_digits(out, value);
    return out + (bit_length(digits_of_value(value)) + 7) / 8;
}

static char *put_short_point(char *out, const FixedPoint *fixed, int32_t count, double *value) {
    const int64_t sum = count * (fixed->scale[0] + LIMB * fixed->scale[1]) + fixed->offset[0] +
                        LIMB * fixed->offset[1];
    const uint64_t magnitude = (uint64_t)(sum < 0 ? -sum : sum),
                   fraction = magnitude % fixed->one * fixed->widening;
    const uint32_t upper = (uint32_t)(fraction / 100000000),
                   lower = (uint32_t)(fraction % 100000000);
    if (value)
        *value = (sum < 0 ? -1 : 1) * compose_double(magnitude, -fixed->places);
    *out = '-';
    out = put_unsigned(out + (sum < 0), magnitude / fixed->one);
    if (!fraction)
        return out;
    *out++ = '.';
    return lower ? put_without_last_zeros(put_eight_digits(out, upper), lower)
                 : put_without_last_zeros(out, upper);
}

char *put_fixed_point(char *out, const FixedPoint *fixed, int32_t count, double *value) {
    if (fixed->is_short)
        return put_short_point(out, fixed, count, value);
    char digits[FIXED_SIZE];
    bool negative;
    const char *last = put_long_digits(digits, fixed, count, &negative);
    *out = '-';
    char *end = put_with_point(out + negative, digits, (int)(last - digits), fixed->places);
    if (value)
        parse_double(text_between(out, end), value);
    return end;
}
