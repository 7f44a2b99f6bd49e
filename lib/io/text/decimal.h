/* Doubles to and from decimal text, correctly rounded, whatever the locale. */
#ifndef IO_TEXT_DECIMAL_H
#define IO_TEXT_DECIMAL_H

#include "io/text/text.h"

/* Reads an optional sign, digits with an optional point, and an optional exponent with e or E, from
 * a padded text. Returns the end, or NULL if no number starts there. Overflow gives an infinity,
 * and zero is never -0. */
const char *scan_double(const char *text, double *value);

/* The same for up to SCAN_BATCH numbers, which is quicker than one by one. Here the end is also
 * NULL after an overflow. */
enum { SCAN_BATCH = 64 };
void scan_doubles(const char *const *starts, size_t count, double values[SCAN_BATCH],
                  const char **ends);

/* The same for pairs with one delimiter between. Returns how many come before the first bad one. */
size_t scan_points(const char *const *starts, size_t count, char delimiter, Point *points,
                   const char **ends);

/* Whether a text, which need not be padded, is such a number and nothing else. */
bool parse_double(Text text, double *value);

/* The double nearest to digits * 10^exponent. */
double compose_double(uint64_t digits, int exponent);

/* The most bytes that put_double writes. */
enum { DOUBLE_SIZE = 32 };

/* Writes a finite value with the fewest digits that read back the same, in a form that is valid in
 * JSON: with an exponent only if it is very large or small. Returns the end. */
char *put_double(char *out, double value);
void buffer_add_double(Buffer *buffer, double value);

/* The same texts for many values, which is quicker than one by one. */
typedef struct {
    char text[DOUBLE_SIZE];
    size_t size;
} Spelling;

enum { SPELLING_BATCH = 256 }; /* enough for that */

void spell_doubles(const double *values, size_t count, Spelling *spellings);

static inline char *put_spelling(char *out, const Spelling *spelling) {
    return (char *)memcpy(out, spelling->text, DOUBLE_SIZE) + spelling->size;
}

/* Lines of `width` values with spaces between. */
void print_number_rows(Buffer *buffer, const double *values, size_t rows, size_t width);

/* The same digits, but never with an exponent. */
void buffer_add_plain_double(Buffer *buffer, double value);

/* X, a space and Y. */
static inline void buffer_add_point(Buffer *buffer, Point p) {
    buffer_add_double(buffer, p.x);
    buffer_add_char(buffer, ' ');
    buffer_add_double(buffer, p.y);
}

#endif
