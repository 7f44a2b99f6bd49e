/* Rounds to 15, 16 and 17 digits, and takes the first that reads back. For a normal double any
 * shorter form is the 15-digit one without its zeros. */
#include "io/text/decimal.h"

#include "io/text/digits.h"
#include "io/text/powers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

/* The digits without zeros at the end, and how many of them stand before the point. */
typedef struct {
    char digits[UNSIGNED_SIZE + 8];
    int count, point;
} Figures;

static Decimal round_slowly(double value, int count) {
    char text[DOUBLE_SIZE];
    snprintf(text, sizeof text, "%.*e", count - 1, value);
    Decimal decimal = {0, 0};
    const char *next = text;
    for (; *next != 'e'; next++)
        if (is_digit(*next))
            decimal.digits = decimal.digits * 10 + (uint64_t)(*next - '0');
    decimal.exponent = (int)strtol(next + 1, NULL, 10) - (count - 1);
    return decimal;
}

/* value / 10^exponent in fixed point with `*fraction` bits, less than 2 units too low. */
static uint64_t scale_down(double value, int exponent, int *fraction) {
    const Power power = power_of_ten(-exponent);
    *fraction = 1086 - (int)(bits_of(value) >> 52) - power.exponent - 64;
    return multiply_high(bits_of(value) << 11 | (uint64_t)1 << 63, power.mantissa);
}

/* The power of ten of a normal value's first digit, or one less if it is all but a power of ten. */
static int leading_power(double value) {
    const int below = (int)floor(((int)(bits_of(value) >> 52) - 1023) * 0.30102999566398120);
    int fraction;
    const uint64_t tenfold = scale_down(value, below, &fraction);
    return below + (tenfold >> fraction >= 10);
}

static Decimal round_normal(double value, int leading, int count) {
    int fraction;
    const uint64_t fixed = scale_down(value, leading - count + 1, &fraction);
    const uint64_t half = (uint64_t)1 << (fraction - 1), rest = fixed & (2 * half - 1);
    if (half - rest <= 2)
        return round_slowly(value, count);
    return (Decimal){(fixed >> fraction) + (rest > half), leading - count + 1};
}

static Decimal shortest(double value) {
    if (value < 1e15 && value == floor(value))
        return (Decimal){(uint64_t)value, 0};
    const bool normal = value >= DBL_MIN;
    const int leading = normal ? leading_power(value) : 0;
    for (int count = normal ? 15 : 1;; count++) {
        const Decimal decimal =
            normal ? round_normal(value, leading, count) : round_slowly(value, count);
        if (count == 17 || compose_double(decimal.digits, decimal.exponent) == value)
            return decimal;
    }
}

static Figures figures_of(double value) {
    const Decimal decimal = shortest(fabs(value));
    Figures figures;
    figures.count = (int)(put_unsigned(figures.digits, decimal.digits) - figures.digits);
    figures.point = figures.count + decimal.exponent;
    while (figures.count > 1 && figures.digits[figures.count - 1] == '0')
        figures.count--;
    return figures;
}

static char *put_zeros(char *out, int count) {
    for (; count > 0; count--)
        *out++ = '0';
    return out;
}

static char *put_figures(char *out, bool negative, const Figures *figures, int point) {
    const int whole = MAX(MIN(point, figures->count), 0);
    *out = '-';
    out += negative;
    memcpy(out, figures->digits, (size_t)whole);
    out = put_zeros(out + whole, whole ? point - whole : 1);
    if (whole == figures->count)
        return out;
    *out++ = '.';
    out = put_zeros(out, -point);
    memcpy(out, figures->digits + whole, (size_t)(figures->count - whole));
    return out + figures->count - whole;
}

char *put_double(char *out, double value) {
    const Figures figures = figures_of(value);
    if (figures.point > -5 && figures.point < 22)
        return put_figures(out, value < 0, &figures, figures.point);
    out = put_figures(out, value < 0, &figures, 1);
    *out++ = 'e';
    return put_signed(out, figures.point - 1);
}

void buffer_add_double(Buffer *buffer, double value) {
    buffer_end_at(buffer, put_double(buffer_room(buffer, DOUBLE_SIZE), value));
}

void buffer_add_plain_double(Buffer *buffer, double value) {
    const Figures figures = figures_of(value);
    char *out = buffer_room(buffer, DOUBLE_SIZE + (size_t)abs(figures.point));
    buffer_end_at(buffer, put_figures(out, value < 0, &figures, figures.point));
}
