/* The one reader of points, whatever form they come in. formats/points.md states its rules. */
#ifndef IO_POINTS_POINTS_H
#define IO_POINTS_POINTS_H

#include "io/source/point_set.h"

/* Whether the input starts as an OFF mesh does. Reads nothing away. */
bool is_off_mesh(Input *input);

/* Any input but a stream. */
PointSet read_point_file(Input *input, PointOptions options);

#endif
