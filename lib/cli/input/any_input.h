/* The input of the tools that take a stream of any kind, or a file of points. */
#ifndef CLI_INPUT_ANY_INPUT_H
#define CLI_INPUT_ANY_INPUT_H

#include "cli/input/point_input.h"

/* A stream of any kind, or else points as a pts stream. Unless the input is `alone`, the other
 * operands add their points. */
Stream read_any_input(Input *input, bool alone, bool keep_rows);

/* Whether an input may be a file of lines or polygons, as far as the options and its start tell. */
bool may_have_shapes(Input *input);

/* A pts stream, which takes over the points. */
Stream stream_of_points(PointSet points);

#endif
