/* Points are first read with x and y. After --where has had its say, any further coordinates are
 * read from their attributes, by the same rules. */
#ifndef IO_POINTS_DIMENSIONS_H
#define IO_POINTS_DIMENSIONS_H

#include "io/source/point_set.h"
#include "io/stream/columns.h"

/* Makes them the first attributes, and reads them. With 2 dimensions, the points of a stream are
 * left in the plane. */
void set_dimensions(PointSet *set, const PointOptions *options);

/* Gives the role of the height to the column z; or, unless `only_z`, to the only one that is named
 * like a height, or is the third of a table without names. */
void choose_height(Rows *rows, bool only_z);

/* Returns how many there are of the columns that are named like heights, up to two. */
Index list_height_candidates(const Columns *columns, Column candidates[2]);

/* How many coordinates points have unasked: with a z that varies, or all axes of an embedding or an
 * array. Fails if that is not clear. */
Index natural_dimensions(const PointSet *set);

#endif
