/* Coordinate systems: scaling, units of height, and a second input brought to the first. */
#ifndef CLI_INPUT_SYSTEMS_H
#define CLI_INPUT_SYSTEMS_H

#include "geodesy/registry.h"
#include "geodesy/scaling.h"
#include "io/points/points.h"
#include "io/stream/columns.h"

/* Scales the points. The user's coordinates stay as attributes. */
void scale_points(PointSet *points, const Scaling *scaling, Namer *namer);

/* Where an input lies: its columns, and its points, of which there may be none. */
typedef struct {
    const Columns *columns;
    const Sites *sites;
} Placed;

/* Fails if two inputs are known to be in different systems, or lie as if their axes were swapped or
 * one were in degrees. */
void require_one_system(Placed first, Placed second);

/* The same for a file that has just been read, which is projected as the first input was if it is
 * in degrees. */
void bring_to_system(Placed first, PointSet *second);

/* Part of the first: fails or warns if two inputs lie far apart. */
void review_places(Placed first, Placed second);

/* A new array with the points in the coordinates of some shapes, in which those have straight
 * sides. Fails if there is no way there. */
Point *points_in_system_of(Placed shapes, PointSet *points, bool *are_degrees);

/* For a tool that measures up to the second input's points: fails if the first's zone distorts
 * them. */
void require_true_lengths(Placed first, const PointSet *second);

/* A box of the user's in the coordinates of an input. One in degrees is projected as its points
 * were, or refused. */
Box box_on_map(Placed input, Box box);

static inline bool is_box_of_degrees(const Columns *columns, Box box) {
    return columns->projection.kind && could_be_degrees(box);
}

/* Brings a third coordinate that is a height to the unit of x and y, or to that of the first
 * input's. */
void level_units(PointSet *points);
void level_second_units(PointSet *points, const Columns *first);

/* Converts the heights, to four decimals. Fails unless its unit is known. */
void convert_heights(PointSet *points, Unit unit);

#endif
