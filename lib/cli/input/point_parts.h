/* Point input a part at a time, for tools that must not hold all of it. */
#ifndef CLI_INPUT_POINT_PARTS_H
#define CLI_INPUT_POINT_PARTS_H

#include "cli/input/point_input.h"

/* Reads one input. Each part is released after its call. */
void cli_points_in_parts(Input *input, PartTaker *take, void *context);

/* Likewise all operands, which must agree. Returns their columns. */
Columns cli_all_points_in_parts(PartTaker *take, void *context);

/* The points of a second input that lie in a box, without holding the others. */
PointSet cli_second_points_within(Input *input, const Reader *reader, Box window);

#endif
