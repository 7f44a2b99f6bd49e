/* One row for each value of a column: where its rows lie, and figures of their other columns. */
#ifndef IO_EXPORT_GROUPS_H
#define IO_EXPORT_GROUPS_H

#include "io/stream/column_values.h"

typedef struct {
    Column by; /* NO_INDEX if all rows are one group */
    const NumberColumn *measured;
    size_t measured_count;
    Namer *namer;
} Grouping;

/* The groups are in the order of their first rows. */
Rows grouped_rows(Rows *rows, const Sites *sites, const Grouping *grouping);

#endif
