/* A double is printed as the first of its roundings to 15, 16 and 17 digits that reads back.
 *
 * Scale it by a power of ten, so that the step to the next double is from 1 to 10. Then the nearest
 * whole number reads back, and so does at most one multiple of ten, which is shorter (Giulietti,
 * 2020). Where 128 bits leave that in doubt, the C library rounds. */
#include "io/text/decimal.h"

#include "io/text/digits.h"
#include "io/text/powers.h"
#include "io/text/significand.h"
#include "io/text/vector_print.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LEAST_FULL_SIGNIFICAND 10000000000000000U

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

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

/* Gives 16 or 17 digits, with zeros at the end. */
static Decimal shortest_slowly(double value) {
    if (value == 0)
        return (Decimal){0, -15};
    if (!isfinite(value)) /* the first of 15 digits that reads back as infinity */
        return (Decimal){17976931348623200U, 292};
    Decimal decimal;
    int count = value < DBL_MIN ? 1 : 15;
    do
        decimal = round_slowly(value, count++);
    while (compose_double(decimal.digits, decimal.exponent) != value);
    for (; decimal.digits < LEAST_FULL_SIGNIFICAND; decimal.exponent--)
        decimal.digits *= 10;
    return decimal;
}

static HOT_INLINE bool are_close(uint64_t a, uint64_t b) {
    return a - b + 4 <= 8;
}

/* The same, for any value that is not negative. */
static HOT_INLINE Decimal shortest(double value) {
    const uint64_t hidden = (uint64_t)1 << 52, half = (uint64_t)1 << 63,
                   stored = bits_of(value) & (hidden - 1);
    const int binary = (int)(bits_of(value) >> 52) - 1075;
    const int exponent = step_exponent(value);
    const Power *power = power_of_ten(-exponent);
    const int shift = binary + power->exponent + 64; /* from 1 to 4 */
    const uint64_t mantissa = (stored | hidden) << shift,
                   carried = multiply_high(mantissa, power->tail),
                   fraction = mantissa * power->mantissa + carried,
                   whole = multiply_high(mantissa, power->mantissa) + (fraction < carried);
    /* These have 60 bits after the point. Below a power of two the next double is nearer. */
    const uint64_t last = whole % 10, above_ten = last << 60 | fraction >> 4,
                   miss = MIN(above_ten, ((uint64_t)10 << 60) - above_ten),
                   reach = power->mantissa >> (5 - shift + !stored);
    const bool is_tie = fraction == half && exponent <= 0 && !power->tail;
    if (!LIKELY(isnormal(value) && !are_close(miss, reach) && (stored || miss < reach) &&
                (is_tie || !are_close(fraction, half))))
        return shortest_slowly(value);
    const uint64_t ten = whole - last + (last >= 5 ? 10 : 0),
                   nearest = whole + (fraction > half - (whole & 1)),
                   shorter = 0 - (uint64_t)(miss < reach);
    return (Decimal){(ten & shorter) | (nearest & ~shorter), exponent};
}

static HOT_INLINE Figures figures_of(double value) {
    const Decimal decimal = shortest(fabs(value));
    const uint64_t is_short = decimal.digits < LEAST_FULL_SIGNIFICAND, base = 100000000,
                   digits = decimal.digits * (1 + 9 * is_short), upper = digits / base;
    const uint64_t middle = digits_of_value((uint32_t)upper % 100000000U),
                   lower = digits_of_value((uint32_t)(digits - upper * base));
    return (Figures){(uint32_t)upper / 100000000U,
                     {middle | ASCII_ZEROS, lower | ASCII_ZEROS},
                     lower ? 9 + (bit_length(lower) + 7) / 8 : 1 + (bit_length(middle) + 7) / 8,
                     decimal.exponent + SIGNIFICAND_DIGITS - (int)is_short};
}

char *put_double(char *out, double value) {
    *out = '-';
    out += value < 0;
    if (fabs(value) < 1e15 && value == (double)(int64_t)value)
        return put_unsigned(out, (uint64_t)(int64_t)fabs(value));
    const Figures figures = figures_of(value);
    return put_numeral(out, &figures);
}

void spell_doubles(const double *values, size_t count, Spelling *spellings) {
    size_t done = 0;
#ifdef HAVE_AVX2
    done = has_avx2() ? spell_by_vectors(values, count, spellings) : 0;
#endif
    for (size_t i = 0; i < count; i++)
        if (i >= done || !spellings[i].size)
            spellings[i].size =
                (size_t)(put_double(spellings[i].text, values[i]) - spellings[i].text);
}

void print_number_rows(Buffer *buffer, const double *values, size_t rows, size_t width) {
    Spelling spellings[SPELLING_BATCH];
    char *out = buffer_room(buffer, rows * width * DOUBLE_SIZE);
    for (size_t left = rows * width, column = 0, count; left; left -= count, values += count) {
        count = MIN(left, COUNT_OF(spellings));
        spell_doubles(values, count, spellings);
        for (size_t i = 0; i < count; i++) {
            out = put_spelling(out, &spellings[i]);
            column = column + 1 < width ? column + 1 : 0;
            *out++ = column ? ' ' : '\n';
        }
    }
    buffer_end_at(buffer, out);
}

void buffer_add_double(Buffer *buffer, double value) {
    buffer_end_at(buffer, put_double(buffer_room(buffer, DOUBLE_SIZE), value));
}

void buffer_add_plain_double(Buffer *buffer, double value) {
    const Figures figures = figures_of(value);
    char *out = buffer_room(buffer, DOUBLE_SIZE + (size_t)abs(figures.point));
    *out = '-';
    buffer_end_at(buffer, put_figures(out + (value < 0), &figures, figures.point));
}
