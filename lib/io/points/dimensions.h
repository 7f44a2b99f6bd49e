/* Points are first read with x and y. After --where has had its say, any further coordinates are
 * read from their attributes, by the same rules. */
#ifndef IO_POINTS_DIMENSIONS_H
#define IO_POINTS_DIMENSIONS_H

#include "io/source/point_set.h"
#include "io/stream/columns.h"

/* Makes them the first attributes, and reads them. With 2 dimensions, the points of a stream are
 * left in the plane. */
void set_dimensions(PointSet *set, const PointOptions *options);

/* An attribute of planar points that looks like a third coordinate and varies; or NO_INDEX. */
Column unused_coordinate(const Rows *rows);

#endif
