/* The start that the tools with points as their input share. */
#ifndef CLI_INPUT_POINT_INPUT_H
#define CLI_INPUT_POINT_INPUT_H

#include "cli/input/point_options.h"
#include "cli/input/systems.h"
#include "exact/morton_order.h"

/* For a Tool that reads all its operands as one table. */
#define MANY_FILES .operands = "[FILE]...", .most_operands = SIZE_MAX

/* Reads the points of all operands, as the options say, and prints any warnings. */
PointSet cli_points(void);

/* The same, silent on degrees: for a tool that does not take them for a plane. */
PointSet cli_raw_points(PointOptions options);

/* The points of one input, likewise. */
PointSet cli_points_as(Input *input, PointOptions options);

/* What follows every reading: prints its warnings, applies the options, and takes any further
 * coordinates. */
PointSet reviewed_points(PointSet points, const PointOptions *options, const char *name);

/* Gives points the scaling and the system of a stream. */
PointSet beside_stream(PointSet points, const Reader *reader, const Sites *sites,
                       bool keep_degrees);

/* The points of a second input, brought to the system of the stream that has been read. */
PointSet cli_second_points(Input *input, const Reader *reader, const Sites *sites);

/* From here on it may have more dimensions than a stream in the plane; the tool uses its x and y.
 */
void allow_further_axes(void);

/* Points with their lines and polygons: of a first input, silent on degrees, and of a second. */
PointSet cli_shapes_of(Input *input);
PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites);

#define PROJECT_FIRST "pipe the points through ptsproject first"

/* Says, if the points are in degrees, that they are taken for a plane. */
void warn_of_degrees(const PointSet *points, const char *remedy);

/* Warns if planar points seem to have a third coordinate that was not asked for. */
void review_further_coordinates(const PointSet *points);

/* Points of the integer grid, without their rows. An empty input has none. */
Sites cli_lattice_points(Input *input);

/* Reads the points, starts a stream with them, and returns the vertices in Z order. `sort` is NULL
 * for the usual way there. */
Sequence cli_sorted_points(const Kind *kind, Sequence (*sort)(Sites *sites), Space *space);

#endif
