/* The start that the tools with points as their input share. */
#ifndef CLI_INPUT_POINT_INPUT_H
#define CLI_INPUT_POINT_INPUT_H

#include "cli/cli.h"
#include "cli/input/systems.h"
#include "exact/morton_order.h"
#include "io/points/points.h"

/* The shared options of every tool that reads points. */
extern const Option point_options[];

/* A usage error if one of them makes no sense. */
void check_point_options(void);

/* What --dimensions or --columns say, or 0. */
Index dimensions_argument(void);

/* What --fields says, or NULL. */
const char *fields_argument(void);
/* Has a column, unless it is NULL, read even if --fields leaves it out. */
void also_carry(const char *name);

/* A usage error if --where is given, in a run that reads no `scope`. */
void refuse_where(const char *scope);

/* Says what --where did to all the input. */
void review_selection(uint64_t kept, uint64_t dropped);

/* For a Tool that reads all its operands as one table. */
#define MANY_FILES .operands = "[FILE]...", .most_operands = SIZE_MAX

/* Reads the points of all operands, as those options say, and prints any warnings.
 */
PointSet cli_points(void);

/* The same for a second input, brought to the system of the stream that has been read. */
PointSet cli_second_points(Input *input, const Reader *reader, const Sites *sites);

/* From here on it may have more dimensions than a stream in the plane; the tool uses its x and y.
 */
void allow_further_axes(void);

/* Such points as a new stream without a body or duplicates. */
Stream *points_as_stream(Input *input, const PointSet *points);

/* The same part by part. Each part is released after its call. */
void cli_points_in_parts(Input *input, PartTaker *take, void *context);

/* Likewise all operands, which must agree. Returns their columns. */
Columns cli_all_points_in_parts(PartTaker *take, void *context);

/* The points of a second input that lie in a box, without holding the others. */
PointSet cli_second_points_within(Input *input, const Reader *reader, Box window);

/* The same with lines and polygons. The first is silent on degrees, and the second is for a second
 * input. */
PointSet cli_shapes_of(Input *input);
PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites);

/* Says, if the points are in degrees, that they are taken for a plane. */
void warn_of_degrees(const PointSet *points, const char *name, const char *remedy);

/* The first of those, for a tool that does not take degrees for a plane. */
PointSet cli_raw_points(void);

/* Opens an input as a stream of any kind, or else reads it as points and makes it a pts stream.
 * Unless it is `alone`, the other operands add their points. Either way the reader knows the kind,
 * and finish_any_stream gives the whole. */
typedef struct {
    Reader reader;
    Sites points; /* of a file of points */
} AnyInput;

AnyInput open_any_input(Input *input, bool alone);

/* The same for one input, where a file may have lines and polygons. Then `*shapes` is that file. */
AnyInput open_any_shapes(Input *input, PointSet *shapes);
Stream finish_any_stream(AnyInput *any, bool keep_rows);

/* Warns if planar points seem to have a third coordinate that was not asked for. */
void review_further_coordinates(const PointSet *points);

/* Points of the integer grid, without their rows. An empty input has none. */
Sites cli_lattice_points(Input *input);

/* Reads the points, starts a stream with them, and returns the vertices in Z order. `sort` is NULL
 * for the usual way there. */
Sequence cli_sorted_points(const Kind *kind, Sequence (*sort)(Sites *sites), Space *space);

#endif
