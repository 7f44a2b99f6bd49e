#include "exact/dyadic.h"

#include "base/platform.h"

static void trim(Dyadic *value) {
    while (value->count && !value->limbs[value->count - 1])
        value->count--;
    int zeros = 0;
    while (zeros < value->count && !value->limbs[zeros])
        zeros++;
    if (zeros) {
        value->count -= zeros;
        value->offset += zeros;
        for (int i = 0; i < value->count; i++)
            value->limbs[i] = value->limbs[i + zeros];
    }
    if (!value->count)
        value->sign = value->offset = 0;
}

void dyadic_set(Dyadic *result, double value) {
    INVARIANT(value - value == 0);
    const uint64_t bits = bits_of(value), hidden = (uint64_t)1 << 52;
    const int biased = (int)(bits >> 52 & 0x7ff);
    const uint64_t mantissa = (bits & (hidden - 1)) | (biased ? hidden : 0);
    /* The last bit is worth 2^(MAX(biased, 1) - 1075), and 1075 = 34 * 32 - 13. */
    const int place = MAX(biased, 1) + 13, shift = place % 32;
    const uint64_t upper = mantissa >> (32 - shift);
    result->sign = bits >> 63 ? -1 : 1;
    result->offset = place / 32 - 34;
    result->count = 3;
    result->limbs[0] = (uint32_t)(mantissa << shift);
    result->limbs[1] = (uint32_t)upper;
    result->limbs[2] = (uint32_t)(upper >> 32);
    trim(result);
}

void dyadic_set_words(Dyadic *result, uint64_t high, uint64_t low, int offset) {
    result->sign = 1;
    result->offset = offset;
    result->count = 4;
    for (int i = 0; i < 4; i++)
        result->limbs[i] = (uint32_t)((i < 2 ? low : high) >> i % 2 * 32);
    trim(result);
}

static uint32_t limb_at(const Dyadic *value, int place) {
    const int i = place - value->offset;
    return i >= 0 && i < value->count ? value->limbs[i] : 0;
}

static void negate_limbs(Dyadic *value) {
    uint64_t carry = 1;
    for (int i = 0; i < value->count; i++) {
        carry += (uint32_t)~value->limbs[i];
        value->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
}

/* a + factor * b for a factor of 1 or -1, by way of two's complement. */
static void combine(Dyadic *result, const Dyadic *a, int factor, const Dyadic *b) {
    const Dyadic *first = a->count ? a : b, *second = b->count ? b : a;
    const int lo = MIN(first->offset, second->offset);
    const int hi = MAX(first->offset + first->count, second->offset + second->count) + 1;
    const int64_t a_sign = a->sign, b_sign = (int64_t)factor * b->sign;
    int64_t carry = 0;
    result->count = 0;
    for (int place = lo; place < hi; place++) {
        carry += a_sign * limb_at(a, place) + b_sign * limb_at(b, place);
        const uint32_t limb = (uint32_t)carry;
        result->limbs[result->count++] = limb;
        carry = (carry - limb) / ((int64_t)1 << 32);
    }
    result->offset = lo;
    result->sign = carry < 0 ? -1 : 1;
    if (carry < 0)
        negate_limbs(result);
    trim(result);
}

void dyadic_add(Dyadic *result, const Dyadic *a, const Dyadic *b) {
    combine(result, a, 1, b);
}

void dyadic_subtract(Dyadic *result, const Dyadic *a, const Dyadic *b) {
    combine(result, a, -1, b);
}

void dyadic_multiply(Dyadic *result, const Dyadic *a, const Dyadic *b) {
    INVARIANT(result != a && result != b && a->count + b->count <= DYADIC_LIMBS);
    result->sign = a->sign * b->sign;
    result->offset = a->offset + b->offset;
    result->count = a->count + b->count;
    memset(result->limbs, 0, (size_t)result->count * sizeof *result->limbs);
    for (int i = 0; i < a->count; i++) {
        uint64_t carry = 0;
        for (int j = 0; j < b->count; j++) {
            carry += (uint64_t)a->limbs[i] * b->limbs[j] + result->limbs[i + j];
            result->limbs[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
        result->limbs[i + b->count] = (uint32_t)carry;
    }
    trim(result);
}

uint64_t dyadic_key(const Dyadic *value) {
    if (!value->count)
        return DYADIC_ZERO_KEY;
    const int top = value->offset + value->count - 1, length = bit_length(limb_at(value, top));
    const uint64_t upper = (uint64_t)limb_at(value, top) << 32 | limb_at(value, top - 1);
    const uint64_t leading = upper << (32 - length) | (uint64_t)limb_at(value, top - 2) >> length;
    const int exponent = 32 * top + length + 4096;
    const uint64_t magnitude = (uint64_t)exponent << 48 | leading >> 16;
    return value->sign > 0 ? DYADIC_ZERO_KEY + magnitude : DYADIC_ZERO_KEY - magnitude;
}

double dyadic_round(const Dyadic *value, int *exponent) {
    const int top = value->offset + value->count - 1;
    *exponent = 32 * top;
    return value->sign * (limb_at(value, top) +
                          (limb_at(value, top - 1) + limb_at(value, top - 2) * 0x1p-32) * 0x1p-32);
}

static void set_difference(Dyadic *result, double a, double b) {
    Dyadic left, right;
    dyadic_set(&left, a);
    dyadic_set(&right, b);
    dyadic_subtract(result, &left, &right);
}

void dyadic_vector(DyadicVector *result, Point from, Point to) {
    set_difference(&result->x, to.x, from.x);
    set_difference(&result->y, to.y, from.y);
}

void dyadic_dot(Dyadic *result, const DyadicVector *u, const DyadicVector *v) {
    Dyadic xx, yy;
    dyadic_multiply(&xx, &u->x, &v->x);
    dyadic_multiply(&yy, &u->y, &v->y);
    dyadic_add(result, &xx, &yy);
}

void dyadic_cross(Dyadic *result, const DyadicVector *u, const DyadicVector *v) {
    Dyadic xy, yx;
    dyadic_multiply(&xy, &u->x, &v->y);
    dyadic_multiply(&yx, &u->y, &v->x);
    dyadic_subtract(result, &xy, &yx);
}

int dyadic_compare(const Dyadic *a, const Dyadic *b) {
    Dyadic difference;
    dyadic_subtract(&difference, a, b);
    return difference.sign;
}
