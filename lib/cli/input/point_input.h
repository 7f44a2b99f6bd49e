/* The start that the tools with points as their input share. */
#ifndef CLI_INPUT_POINT_INPUT_H
#define CLI_INPUT_POINT_INPUT_H

#include "cli/input/point_options.h"
#include "cli/input/projecting.h"
#include "cli/input/systems.h"
#include "exact/morton_order.h"

/* For a Tool that reads all its operands as one table. */
#define MANY_FILES .operands = "[FILE]...", .most_operands = SIZE_MAX

/* Reads the points of all operands, as the options say, and prints any warnings. Places get metres.
 */
PointSet cli_points(WideRule rule);

/* The same for a tool that takes the coordinates as they are. */
PointSet cli_raw_points(PointOptions options);

/* The points of one input, likewise. */
PointSet cli_points_as(Input *input, PointOptions options);

/* What follows every reading: prints its warnings, applies the options, and takes any further
 * coordinates. */
PointSet reviewed_points(PointSet points, const PointOptions *options, const char *name);

/* Gives points the scaling and the system of a stream. */
PointSet beside_stream(PointSet points, const Reader *reader, const Sites *sites);

/* The points of a second input, brought to the system of the stream that has been read. */
PointSet cli_second_points(Input *input, const Reader *reader, const Sites *sites);

/* From here on it may have more dimensions than a stream in the plane; the tool uses its x and y.
 */
void allow_further_axes(void);

/* Points with their lines and polygons: of a first input, and of a second. */
PointSet cli_shapes_of(Input *input);
PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites);

/* Fails unless lengths in x and y are true. */
void require_flat(const Columns *columns, const char *remedy);

/* Unless the options say how many there are, gives the points all the coordinates that they have.
 */
void take_all_coordinates(PointSet *points);

/* Points of the integer grid, without their rows. An empty input has none. */
Sites cli_lattice_points(Input *input);

/* Reads the points, and starts the output as a stream with their rows. */
Sites cli_relay_points(const Kind *kind);

/* Goes on with the duplicates, which a sort has found, and releases the sites. */
void cli_write_duplicates(Sites *sites);

/* Shapes that are only a mask for the points, so that the options which choose those do not apply.
 */
PointSet cli_bare_shapes(Input *input);

#endif
