/* Bytes: borrowed parts of them, and buffers that grow. */
#ifndef IO_TEXT_TEXT_H
#define IO_TEXT_TEXT_H

#include "base/platform.h"
#include "base/types.h"

typedef struct {
    const char *bytes;
    size_t size;
} Text;

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Scanners and printers work a word at a time, and may touch this many bytes past their text. */
enum { TEXT_PADDING = 64 };

/* Starts as {0}. TEXT_PADDING bytes follow its room. */
typedef struct {
    char *bytes;
    size_t size, room;
} Buffer;

void buffer_grow(Buffer *buffer, size_t extra);

/* Makes room for `extra` more bytes and returns where they go; buffer_end_at then counts them. */
static inline char *buffer_room(Buffer *buffer, size_t extra) {
    if (!buffer->bytes || buffer->room - buffer->size <= extra)
        buffer_grow(buffer, extra);
    return buffer->bytes + buffer->size;
}

static inline void buffer_end_at(Buffer *buffer, const char *end) {
    buffer->size = (size_t)(end - buffer->bytes);
}

static inline void buffer_add(Buffer *buffer, Text text) {
    if (text.size)
        memcpy(buffer_room(buffer, text.size), text.bytes, text.size);
    buffer->size += text.size;
}

static inline void buffer_add_char(Buffer *buffer, char byte) {
    *buffer_room(buffer, 1) = byte;
    buffer->size++;
}

static inline Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

static inline Text text_between(const char *start, const char *end) {
    INVARIANT(start <= end);
    return (Text){start, (size_t)(end - start)};
}

static inline const char *text_end(Text text) {
    return text.bytes + text.size;
}

static inline Text text_after(Text text, size_t skipped) {
    INVARIANT(skipped <= text.size);
    return (Text){text.bytes + skipped, text.size - skipped};
}

static inline void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, text_of(string));
}

static inline Text buffer_text(const Buffer *buffer) {
    return (Text){buffer->bytes ? buffer->bytes : "", buffer->size};
}

/* Up to 8 bytes of a padded text that is not empty, the first in the lowest place. */
static inline uint64_t load_word_of(Text text) {
    return load_word(text.bytes) & UINT64_MAX >> 8 * (8 - MIN(text.size, 8));
}

static inline bool texts_equal(Text a, Text b) {
    return a.size == b.size && !memcmp(a.bytes, b.bytes, a.size);
}

static inline bool text_is(Text text, const char *string) {
    return texts_equal(text, text_of(string));
}

static inline bool text_starts_with(Text text, const char *prefix) {
    return text.size >= strlen(prefix) && !memcmp(text.bytes, prefix, strlen(prefix));
}

static inline Text without_byte_order_mark(Text text) {
    return text_after(text, text_starts_with(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0);
}

static inline bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline char lower_case(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter);
}

static inline bool is_letter(char byte) {
    return lower_case(byte) >= 'a' && lower_case(byte) <= 'z';
}

static inline bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

PRINTF_LIKE(2, 3) void buffer_format(Buffer *buffer, const char *format, ...);

/* The same as a new string. */
PRINTF_LIKE(1, 2) char *formatted(const char *format, ...);

/* Zeroes the padding after the contents, so that a scanner stops there. */
void buffer_seal(Buffer *buffer);
void buffer_release(Buffer *buffer);

/* Removes and returns the start of `rest`, up to a separator, which is dropped, or the end. */
static inline Text text_cut(Text *rest, char separator) {
    const char *found = memchr(rest->bytes, separator, rest->size);
    const Text start = found ? text_between(rest->bytes, found) : *rest;
    *rest = text_after(*rest, start.size + (found != NULL));
    return start;
}

/* Removes and returns the next run of bytes that are not blanks; empty at the end. */
Text text_next_word(Text *rest);

/* Removes and returns the digits that `rest` starts with. */
Text text_next_digits(Text *rest);

/* Without spaces, tabs and line ends around it. */
Text text_trimmed(Text text);

/* Lists where the next lines of a padded text start, and after them where the last ends, as far as
 * they end in LF. Returns how many there are, up to `most`. */
size_t text_line_starts(Text text, size_t most, const char **starts);

/* The line with a number from 0, without its LF. */
Text text_line(Text text, size_t index);

size_t text_count(Text text, char byte);

uint64_t text_hash(Text text);

bool text_has(Text text, const char *part);
bool equal_but_for_case(Text a, Text b);

/* Whether a word, in any case, is one of some with spaces between them. */
bool is_among(Text word, const char *words);

/* The length of the UTF-8 character that starts a text that is not empty, or 0 if it is invalid. */
size_t utf8_length(Text text);

/* The length of the longest prefix that is valid UTF-8. */
size_t utf8_valid_prefix(Text text);

/* A text in quotes for a message, shortened if it is long: use as `quoted(text).string`. */
typedef struct {
    char string[104];
} Quoted;
Quoted quoted(Text text);

#endif
