/* The start that the tools with points as their input share. */
#ifndef CLI_POINTS_H
#define CLI_POINTS_H

#include "cli/cli.h"
#include "order/z_sort.h"

/* Reads the points, starts a stream with them, and returns the vertices in Z order. */
Sequence cli_sorted_points(Kind kind);

#endif
