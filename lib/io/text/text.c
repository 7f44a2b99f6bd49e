#include "io/text/text.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdarg.h>
#include <stdio.h>
#ifdef HAVE_SSE2
#include <emmintrin.h>
#endif

void buffer_grow(Buffer *buffer, size_t extra) {
    const size_t room = MAX(buffer->size + extra + 1, 2 * buffer->room);
    buffer->bytes = memory_resize(buffer->bytes, room + TEXT_PADDING, 1);
    buffer->room = room;
}

PRINTF_LIKE(2, 0) static void format_values(Buffer *buffer, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    vsnprintf(buffer_room(buffer, size), size + 1, format, values);
    buffer->size += size;
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    format_values(buffer, format, values);
    va_end(values);
}

char *formatted(const char *format, ...) {
    Buffer text = {0};
    va_list values;
    va_start(values, format);
    format_values(&text, format, values);
    va_end(values);
    return text.bytes;
}

void buffer_seal(Buffer *buffer) {
    memset(buffer_room(buffer, 0), 0, TEXT_PADDING);
}

void buffer_release(Buffer *buffer) {
    release(buffer->bytes);
    *buffer = (Buffer){0};
}

Text text_next_word(Text *rest) {
    const char *start = rest->bytes, *end = text_end(*rest);
    while (start < end && is_blank(*start))
        start++;
    const char *stop = start;
    while (stop < end && !is_blank(*stop))
        stop++;
    *rest = text_between(stop, end);
    return text_between(start, stop);
}

Text text_next_digits(Text *rest) {
    Text digits = {rest->bytes, 0};
    while (digits.size < rest->size && is_digit(rest->bytes[digits.size]))
        digits.size++;
    *rest = text_after(*rest, digits.size);
    return digits;
}

static bool is_space(char byte) {
    return is_blank(byte) || byte == '\n' || byte == '\r';
}

Text text_trimmed(Text text) {
    while (text.size && is_space(text.bytes[0]))
        text = text_after(text, 1);
    while (text.size && is_space(text.bytes[text.size - 1]))
        text.size--;
    return text;
}

/* A bit for each LF among 64 bytes. */
static HOT_INLINE uint64_t line_ends_at(const char *bytes) {
    uint64_t ends = 0;
#ifdef HAVE_SSE2
    UNROLLED
    for (int i = 0; i < 64; i += 16)
        ends |= (uint64_t)_mm_movemask_epi8(
                    _mm_cmpeq_epi8(_mm_loadu_si128((const void *)(bytes + i)), _mm_set1_epi8('\n')))
                << i;
#else
    for (const char *end = bytes; (end = memchr(end, '\n', (size_t)(bytes + 64 - end))) != NULL;
         end++)
        ends |= (uint64_t)1 << (end - bytes);
#endif
    return ends;
}

size_t text_line_starts(Text text, size_t most, const char **starts) {
    size_t count = 0;
    starts[0] = text.bytes;
    for (size_t place = 0; place < text.size && count < most; place += 64) {
        uint64_t ends =
            line_ends_at(text.bytes + place) & UINT64_MAX >> (64 - MIN(text.size - place, 64));
        for (; ends && count < most; ends &= ends - 1)
            starts[++count] = text.bytes + place + lowest_bit(ends) + 1;
    }
    return count;
}

Text text_line(Text text, size_t index) {
    for (; index; index--)
        text_cut(&text, '\n');
    return text_cut(&text, '\n');
}

size_t text_count(Text text, char byte) {
    /* Byte-wide tallies in a loop of fixed length: a form that compilers turn into vector code. */
    enum { LANES = 16, STEP = 4 * LANES, MOST_STEPS = 63 };
    size_t count = 0, i = 0;
    while (i + STEP <= text.size) {
        uint8_t tallies[LANES] = {0};
        for (int step = 0; step < MOST_STEPS && i + STEP <= text.size; step++, i += STEP) {
            const char *bytes = text.bytes + i;
            for (int k = 0; k < LANES; k++)
                tallies[k] =
                    (uint8_t)(tallies[k] + (bytes[k] == byte) + (bytes[LANES + k] == byte) +
                              (bytes[2 * LANES + k] == byte) + (bytes[3 * LANES + k] == byte));
        }
        for (int k = 0; k < LANES; k++)
            count += tallies[k];
    }
    for (; i < text.size; i++)
        count += text.bytes[i] == byte;
    return count;
}

size_t utf8_length(Text text) {
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || text.size < length)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    return overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

size_t utf8_valid_prefix(Text text) {
    size_t valid = 0;
    while (valid < text.size) {
        while (valid + 8 < text.size && !(load_word(text.bytes + valid) & 0x8080808080808080U))
            valid += 8;
        const size_t length = utf8_length(text_after(text, valid));
        if (!length)
            break;
        valid += length;
    }
    return valid;
}

Quoted quoted(Text text) {
    enum { LONGEST = 40 };
    Quoted result = {"'"};
    size_t used = 1, i = 0;
    for (; i < text.size && (i < LONGEST || (i < LONGEST + 3 && (text.bytes[i] & 0xc0) == 0x80));
         i++) {
        result.string[used++] = (char)(text.bytes[i] ? text.bytes[i] : '\\');
        if (!text.bytes[i])
            result.string[used++] = '0';
    }
    snprintf(result.string + used, sizeof result.string - used, "%s'", i < text.size ? "..." : "");
    return result;
}

/* Also for the accented letters of Latin-1, whose first byte in UTF-8 is 0xc3. */
static char lower_case_at(Text text, size_t i) {
    const unsigned char byte = (unsigned char)text.bytes[i];
    if (i && text.bytes[i - 1] == '\xc3' && byte < 0x9f && byte != 0x97)
        return (char)(byte | 0x20);
    return lower_case((char)byte);
}

bool equal_but_for_case(Text a, Text b) {
    size_t i = 0;
    while (i < a.size && i < b.size && lower_case_at(a, i) == lower_case_at(b, i))
        i++;
    return i == a.size && i == b.size;
}

bool text_has(Text text, const char *part) {
    while (text.size && !text_starts_with(text, part))
        text = text_after(text, 1);
    return text_starts_with(text, part);
}

bool is_among(Text word, const char *words) {
    for (const char *end; *words; words = end + (*end != 0)) {
        for (end = words; *end && *end != ' ';)
            end++;
        if ((size_t)(end - words) == word.size &&
            equal_but_for_case(word, text_between(words, end)))
            return true;
    }
    return false;
}

uint64_t text_hash(Text text) {
    uint64_t hash = text.size;
    for (; text.size >= 8; text = text_after(text, 8))
        hash = scramble(hash + load_word(text.bytes));
    char last[8] = {0};
    memcpy(last, text.bytes, text.size);
    return scramble(hash + load_word(last));
}
