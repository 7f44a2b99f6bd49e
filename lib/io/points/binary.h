/* What the readers of binary formats share: numbers from bytes, and rows from records in parallel.
 */
#ifndef IO_POINTS_BINARY_H
#define IO_POINTS_BINARY_H

#include "io/source/source.h"

static inline uint64_t unsigned_at(const char *bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)(unsigned char)bytes[i] << 8 * (big_endian ? size - 1 - i : i);
    return value;
}

static inline void add_little_endian(Buffer *out, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++)
        buffer_add_char(out, (char)(value >> 8 * i));
}

/* The value of a word of `size` bytes in two's complement, up to 4. */
static inline int64_t signed_value(uint64_t word, size_t size) {
    const uint64_t sign = (uint64_t)1 << (8 * size - 1);
    return (int64_t)(word ^ sign) - (int64_t)sign;
}

/* Adds the row of one record, with its LF, and sets its point. False if it has no valid one. */
typedef bool RecordPrinter(const void *format, const char *record, Point *point, Buffer *out);

/* Adds the rows of records of one size. `offset` is that of the first in the file. */
void add_records(Source *source, Text records, size_t size, uint64_t offset, RecordPrinter *print,
                 const void *format);

#endif
