/* Choosing rows. Each filter clears `keep[row]` for the rows that it does not select. */
#ifndef IO_STREAM_SELECTION_H
#define IO_STREAM_SELECTION_H

#include "io/stream/rows.h"
#include "io/text/input.h"

/* The rows whose numbers a file lists. */
void select_listed(Input *list, Index row_count, bool *keep);

void select_in_box(const Sites *sites, Box box, bool *keep);

enum { IF_LESS = 1, IF_EQUAL = 2, IF_GREATER = 4 };

typedef struct {
    Text column, value;
    unsigned passes; /* the outcomes of comparing a row's value with this one */
    double number;   /* the value, or NaN if it is no number */
} Condition;

/* Reads COLUMN, one of = != < <= > >=, and VALUE. Without `rows` it only shows whether the text
 * could be a condition. */
bool parse_condition(const char *text, const Rows *rows, Condition *condition);

/* Whether the comparison is one that only numbers allow. */
static inline bool needs_number(Condition condition) {
    return condition.passes != IF_EQUAL && condition.passes != (IF_LESS | IF_GREATER);
}

/* = holds for the same text, for the same plain number, and for any of a list of those. != is its
 * opposite, but with one number as the value it passes only other numbers. A value that names a
 * column stands for its field. */
void select_where(Rows *rows, Condition condition, bool *keep);

/* The kept rows. Given a name, which it takes over, their old numbers are one more attribute. */
Rows kept_rows(const Rows *rows, const bool *keep, char *name_of_numbers);

/* A new array of the columns that --fields leaves: the coordinates, and those that it lists. */
Column *carried_columns(const Columns *columns, Text fields, Index *count);

#endif
