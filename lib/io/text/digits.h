/* Whole numbers to and from text, eight digits at a time inside one word. Texts must be padded. */
#ifndef IO_TEXT_DIGITS_H
#define IO_TEXT_DIGITS_H

#include "io/text/text.h"

#ifdef HAVE_SSE2
#include <emmintrin.h>
#endif

#define ASCII_ZEROS 0x3030303030303030U

/* The most bytes that put_unsigned writes. */
enum { UNSIGNED_SIZE = 20 };

/* The top bit of each byte that is not a digit. */
static HOT_INLINE uint64_t other_bytes(uint64_t word) {
    const uint64_t values = word ^ ASCII_ZEROS;
    return (values | ((values & 0x7f7f7f7f7f7f7f7fU) + 0x7676767676767676U)) & 0x8080808080808080U;
}

/* How many digits a word of text starts with. */
static HOT_INLINE int leading_digits(uint64_t word) {
    return other_bytes(word) ? lowest_bit(other_bytes(word)) / 8 : 8;
}

/* A bit for each of the next 32 bytes that is not a digit; all higher bits are set too. It finds
 * the ends of several runs at once, so that reading one need not wait for the one before. */
static HOT_INLINE uint64_t run_ends(const char *text) {
    uint64_t ends = (uint64_t)UINT32_MAX << 32;
#ifdef HAVE_SSE2
    for (int i = 0; i < 32; i += 16) { /* the sum takes digits to the ten lowest signed bytes */
        const __m128i moved =
            _mm_add_epi8(_mm_loadu_si128((const void *)(text + i)), _mm_set1_epi8(128 - '0'));
        ends |= (uint64_t)(unsigned)_mm_movemask_epi8(_mm_cmpgt_epi8(moved, _mm_set1_epi8(9 - 128)))
                << i;
    }
#else
    for (int i = 0; i < 32; i += 8) /* the product gathers the eight flags in its top byte */
        ends |= (other_bytes(load_word(text + i)) * 0x0002040810204081U >> 56) << i;
#endif
    return ends;
}

/* The value of the first 1 to 8 digits: neighbours combine into twos, fours, then the eight. */
static HOT_INLINE uint32_t value_of_digits(uint64_t word, int count) {
    word = (word ^ ASCII_ZEROS) << (64 - 8 * count);
    word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ffU;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffffU;
    return (uint32_t)(word * (1 + ((uint64_t)10000 << 32)) >> 32);
}

/* Reads 1 to 19 digits. Returns their end, or NULL if there are none or more. */
static HOT_INLINE const char *scan_unsigned(const char *text, uint64_t *value) {
    const uint64_t word = load_word(text);
    int count = leading_digits(word);
    if (!count)
        return NULL;
    *value = value_of_digits(word, count);
    if (LIKELY(count < 8))
        return text + count;
    for (; count < 20 && is_digit(text[count]); count++)
        *value = *value * 10 + (uint64_t)(text[count] - '0');
    return count < 20 ? text + count : NULL;
}

/* Whether a text, which need not be padded, is a whole number and nothing else. */
static inline bool parse_unsigned(Text text, uint64_t *value) {
    char padded[TEXT_PADDING] = {0};
    return text.size < UNSIGNED_SIZE &&
           scan_unsigned(memcpy(padded, text.bytes, text.size), value) == padded + text.size;
}

/* For each number below 10,000 its four digits, one a byte, the first in the lowest. */
extern const uint32_t four_digits[10000];

static HOT_INLINE uint64_t digits_of_value(uint32_t value) {
    return four_digits[value / 10000] | (uint64_t)four_digits[value % 10000] << 32;
}

static HOT_INLINE char *put_short_unsigned(char *out, uint32_t value) {
    const uint64_t digits = digits_of_value(value);
    const int zeros = lowest_bit(digits | (uint64_t)1 << 56) / 8;
    store_word(out, (digits | ASCII_ZEROS) >> 8 * zeros);
    return out + 8 - zeros;
}

static HOT_INLINE char *put_eight_digits(char *out, uint32_t value) {
    store_word(out, digits_of_value(value) | ASCII_ZEROS);
    return out + 8;
}

/* Writes a number and returns its end. */
static HOT_INLINE char *put_unsigned(char *out, uint64_t value) {
    const uint64_t base = 100000000, upper = value / base;
    if (LIKELY(value < base))
        return put_short_unsigned(out, (uint32_t)value);
    if (upper < base)
        out = put_short_unsigned(out, (uint32_t)upper);
    else
        out = put_eight_digits(put_short_unsigned(out, (uint32_t)(upper / base)),
                               (uint32_t)(upper % base));
    return put_eight_digits(out, (uint32_t)(value % base));
}

static HOT_INLINE char *put_signed(char *out, int64_t value) {
    *out = '-';
    return put_unsigned(out + (value < 0), value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

static inline void buffer_add_unsigned(Buffer *buffer, uint64_t value) {
    buffer_end_at(buffer, put_unsigned(buffer_room(buffer, UNSIGNED_SIZE), value));
}

#endif
