/* A stream with random access to the text of its rows, for exports and pictures. */
#ifndef IO_EXPORT_SUBJECT_H
#define IO_EXPORT_SUBJECT_H

#include "io/stream/stream.h"

typedef struct {
    Stream stream;
    const Reader *reader;
    const char **row_start; /* NULL until index_rows */
    Column z;               /* or NO_INDEX */
    char z_decimal;
} Subject;

Subject read_subject(Reader *reader);
void index_rows(Subject *subject);

/* Without its LF. */
Text subject_row(const Subject *subject, Index row);

/* The decimal mark under which a column is all numbers, or 0; then `*bad_row` shows why. */
char column_decimal(const Subject *subject, Column column, Index *bad_row);

/* Takes heights from a column, and fails if it is not all numbers. */
void choose_z(Subject *subject, const char *column);

/* A field of a numeric column, spelled so that every format takes it: 0.5 for +.5, 7 for 007. */
void add_plain_field(Buffer *out, Text field, char decimal);

/* x, y and, if heights were chosen, z, with a separator between them. */
void add_position(Buffer *out, const Subject *subject, Index row, char separator);

/* The attributes' names, unescaped, each followed by NUL: none is empty, and none repeats another
 * or one of the `taken`, which have commas between them. */
Buffer distinct_names(const Subject *subject, const char *taken);

#endif
