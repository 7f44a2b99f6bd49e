/* The corners of a shape as text, in the stream's coordinates or in the degrees that they came as.
 */
#ifndef IO_EXPORT_CORNERS_H
#define IO_EXPORT_CORNERS_H

#include "io/export/part.h"

/* How a format spells the corners of a shape. */
typedef struct {
    const char *before_corner, *after_corner;
    char between_ordinates;
    const char *between_rings, *between_parts;
} CornerStyle;

/* The corners with commas between them; a polygon's first comes again at the end. */
void add_corners(Buffer *out, const Part *part, const Item *item, CornerStyle style);

/* For a loop over a slice of the items. The corners of triangles and edges are rows from all over
 * the memory, so at every so many items this fetches those of the next. */
void fetch_corner_rows(const Part *part, size_t index, Slice slice);

#endif
