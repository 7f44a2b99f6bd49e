/* From the text of rows to their coordinates. */
#ifndef IO_STREAM_ROW_SCAN_H
#define IO_STREAM_ROW_SCAN_H

#include "io/stream/rows.h"

/* Makes room in the sites for so many rows in their space. */
void reserve_points(Sites *sites, size_t count);

/* Fills in the points from row `first` on. On a sphere, `at` gets the degrees. Returns how many
 * rows come before the first bad one. */
size_t scan_rows(Text rest, Index attribute_count, const Sites *sites, size_t first);

/* New points for all the rows. False if a coordinate is not a number as streams spell them. */
bool scan_all_rows(const Rows *rows, Sites *sites);

#endif
