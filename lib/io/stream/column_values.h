/* Whole columns of the rows: reading one as numbers, and making new rows from the old. */
#ifndef IO_STREAM_COLUMN_VALUES_H
#define IO_STREAM_COLUMN_VALUES_H

#include "io/stream/rows.h"

/* The number in an attribute of each row, under the decimal mark that the column uses; NaN where
 * there is none. Fails on a number that could be read in two ways. */
double *column_numbers(const Rows *rows, Column column, const char *input_name);

/* The same, with what it takes to add to the column. */
typedef struct {
    Column column;
    char decimal;
    double *numbers; /* NULL if there is no such column */
} NumberColumn;

NumberColumn read_number_column(const Rows *rows, Column column, const char *input_name);

/* Adds a row for each point. Its attributes are empty, but for the numbers of some columns, which
 * are counted from the first new row. */
void append_rows(Rows *rows, const Point *at, Index count, const NumberColumn *columns,
                 size_t column_count);

/* Adds one new row, with its LF, or nothing. `line` is the old row without its LF. */
typedef void RowRewriter(const void *context, Index row, Text line, Buffer *out);

/* New rows, in parallel. `added` has a name and an LF for each attribute that they have more. */
Rows rewritten_rows(const Rows *rows, const char *added, RowRewriter *rewrite, const void *context);

typedef struct {
    const char *name;
    const double *numbers; /* for each row; NaN leaves its field empty */
} AddedColumn;

/* The rows with more attributes, whose names are made fresh. */
Rows rows_with_columns(const Rows *rows, const AddedColumn *columns, size_t count);

/* The columns of such rows, without any row yet. */
Rows widened_columns(const Rows *rows, const char *added);

/* Adds a name and an LF, with a number after the name if the rows have such a column already. */
void add_fresh_name(Buffer *names, const Rows *rows, const char *name);

#endif
