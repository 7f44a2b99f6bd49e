/* Choosing rows. Each filter clears `keep[row]` for the rows that it does not select. */
#ifndef IO_STREAM_SELECTION_H
#define IO_STREAM_SELECTION_H

#include "io/stream/rows.h"
#include "io/text/input.h"

/* The rows whose numbers a file lists. */
void select_listed(Input *list, Index row_count, bool *keep);

void select_in_box(const Sites *sites, Box box, bool *keep);

/* The rows with this text in an attribute, or this number in a coordinate. */
void select_equal(const Rows *rows, const Sites *sites, Column column, Text value, bool *keep);

/* The kept rows, with their old numbers as one more attribute if `with_numbers` is set. */
Rows kept_rows(const Rows *rows, const bool *keep, bool with_numbers);

#endif
