/* Points are read with x and y. Any further coordinates are then taken from their attributes. */
#ifndef IO_POINTS_DIMENSIONS_H
#define IO_POINTS_DIMENSIONS_H

#include "io/source/point_set.h"

/* Makes them the first attributes, and reads them. Adds a line to `notes` if names do not settle
 * which they are. With 2 dimensions, the points of a stream are left in the plane. */
void set_dimensions(PointSet *set, const PointOptions *options, const char *name, Buffer *notes);

/* An attribute of planar points that looks like a third coordinate and varies; or 0. */
Column unused_coordinate(const PointSet *set);

/* "column 3", or its name in quotes. */
void add_column_title(Buffer *out, const Rows *rows, Column column);

#endif
