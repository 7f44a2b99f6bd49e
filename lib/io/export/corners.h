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

#endif
