/* Point input a part at a time, for tools that must not hold all of it. */
#ifndef CLI_INPUT_POINT_PARTS_H
#define CLI_INPUT_POINT_PARTS_H

#include "cli/input/point_input.h"

/* Reads one input. Each part is released after its call. Only the last may know the system. */
void cli_points_in_parts(Input *input, PartTaker *take, void *context);

/* All operands, in parts that know their system. Later ones are read like the columns that the
 * taker has so far. A LAS file that misses the window, if there is one, gives a part without rows.
 */
void cli_operands_in_parts(PartTaker *take, void *context, const Columns *so_far,
                           const Box *window);

/* All operands, in parts that must agree, and may learn their system late. Returns their columns.
 */
Columns cli_all_points_in_parts(PartTaker *take, void *context);

/* The points of a second input that lie in a box, without holding the others. */
PointSet cli_second_points_within(Input *input, const Reader *reader, Box window);

#endif
