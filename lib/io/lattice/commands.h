/* Points of the integer grid as text, and the commands of ptsnear. Faults go to fail(). */
#ifndef IO_LATTICE_COMMANDS_H
#define IO_LATTICE_COMMANDS_H

#include "io/points/points.h"
#include "io/text/output.h"
#include "lattice/closest.h"

/* Fails on the first point that is not on the grid. */
void require_lattice_points(const PointSet *points, const char *input_name);

/* False at the end. All answers so far go out before it waits for input, or fails. */
bool read_command(Input *input, Output *answers, Index dimensions, Command *command);

/* A line with the points' coordinates, or `none` if there are no points. */
void add_answer(Buffer *out, Answer answer, Index dimensions);

#endif
