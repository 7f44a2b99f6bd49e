/* Coordinate systems: degrees made into UTM metres, and a second input brought to the first. */
#ifndef CLI_INPUT_SYSTEMS_H
#define CLI_INPUT_SYSTEMS_H

#include "geodesy/registry.h"
#include "geodesy/scaling.h"
#include "io/points/points.h"
#include "io/stream/columns.h"

/* Fails unless the points could be degrees from Greenwich. */
void require_degrees(const PointSet *points);

/* Projects such points, to a tenth of a millimetre, and warns if lengths suffer. Given
 * a `namer`, the degrees stay as two more attributes. */
void project_points(PointSet *points, Zone zone, Namer *namer);

/* Makes such points three-dimensional. The degrees stay as attributes. */
void put_on_sphere(PointSet *points, double radius, Namer *namer);

/* Scales the points. The user's coordinates stay as attributes. */
void scale_points(PointSet *points, const Scaling *scaling, Namer *namer);

/* Where an input lies: its columns, and its points, of which there may be none. */
typedef struct {
    const Columns *columns;
    const Sites *sites;
} Placed;

/* Fails if two inputs are known to be in different systems, and warns if they lie as if they were.
 */
void require_one_system(Placed first, Placed second);

/* The same for a file that has just been read, which is projected if it is in degrees and the first
 * input in UTM. */
void bring_to_system(Placed first, PointSet *second, bool keep_degrees);

/* Warns if z is a coordinate in another unit than x and y. */
void review_height_unit(const Columns *columns);

/* Converts z, to four decimals. Fails unless its unit is known. */
void convert_heights(PointSet *points, Unit unit);

#endif
