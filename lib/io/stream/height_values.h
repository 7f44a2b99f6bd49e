/* A column as heights, of which some may be missing. */
#ifndef IO_STREAM_HEIGHT_VALUES_H
#define IO_STREAM_HEIGHT_VALUES_H

#include "io/stream/stream.h"

/* As column_numbers, and NaN too for another program's mark of a missing height, such as -9999. */
double *height_numbers(Rows *rows, Column column);

/* Fails on a row without a height, with the remedy. */
_Noreturn void refuse_height(const Stream *stream, Column column, Index row);

/* Adds a warning, which ends with the remedy, if duplicates differ in height. */
void review_duplicate_heights(const Sites *sites, const double *heights, const char *remedy,
                              Buffer *warnings);

/* Adds a word for a column that a shell will take as it is: its name, or else its number. */
void add_column_word(Buffer *out, const Columns *columns, Column column);

#endif
