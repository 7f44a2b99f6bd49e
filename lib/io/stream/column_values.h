/* Whole columns of the rows: reading one as numbers, and making new rows from the old. */
#ifndef IO_STREAM_COLUMN_VALUES_H
#define IO_STREAM_COLUMN_VALUES_H

#include "io/stream/columns.h"
#include "io/stream/rows.h"

/* A new array with a column's number in each row, or NaN. This settles the column's decimal mark:
 * the one that its numbers demand, or else the file's. Fails if that is ambiguous. */
double *column_numbers(Rows *rows, Column column);
/* The same, but NULL if it is ambiguous. */
double *scan_column(Rows *rows, Column column);
/* Whether each row has a number there. */
bool is_all_numbers(Rows *rows, Column column);

typedef struct {
    Column column;
    double *numbers; /* NULL if there is no such column */
} NumberColumn;

/* Adds a number with this decimal mark, unless it is not finite. */
void add_field_number(Buffer *out, double value, char decimal);
/* Gives the numbers from `start` on this mark in place of their points. */
void respell_decimals(Buffer *text, size_t start, char decimal);

/* Adds a row for each point. Its attributes are empty, but for the numbers of some columns, which
 * are counted from the first new row. */
void append_rows(Rows *rows, const Point *at, Index count, const NumberColumn *columns,
                 size_t column_count);

/* Adds any number of new rows, each with its LF. `line` is the old row without its LF. */
typedef void RowRewriter(const void *context, Index row, Text line, Buffer *out);

/* New rows, made in parallel, which take over the new columns. */
Rows rewritten_rows(const Rows *rows, Columns columns, RowRewriter *rewrite, const void *context);
/* The same in place of the old. */
void rewrite_rows(Rows *rows, Columns columns, RowRewriter *rewrite, const void *context);

/* Keeps some columns, in a new order. */
void pick_columns(Rows *rows, const Column *picks, Index count);

typedef struct {
    const char *name;      /* escaped */
    const double *numbers; /* for each row; NaN leaves its field empty */
} AddedColumn;

/* The rows with more attributes. */
Rows rows_with_columns(const Rows *rows, const AddedColumn *added, size_t count, Namer *namer);

#endif
