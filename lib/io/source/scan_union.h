/* Uniting LAS files whose point formats differ. */
#ifndef IO_SOURCE_SCAN_UNION_H
#define IO_SOURCE_SCAN_UNION_H

#include "io/stream/rows.h"

static inline bool has_wave_packets(uint64_t point_format) {
    return point_format == 4 || point_format == 5 || point_format == 9 || point_format == 10;
}

/* Gives the rows of two scans the same columns: those of the first, and then the others of the
 * second. */
void align_scans(Rows *all, Rows *more);

/* Chooses the las section that speaks for both. A later part of a file knows more of it than an
 * earlier one. Fails if their GPS times count differently. */
void unite_las(Columns *all, const Columns *more);

#endif
