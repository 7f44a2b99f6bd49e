/* Points in degrees become points in metres: on a map, or on the sphere. */
#ifndef CLI_INPUT_PROJECTING_H
#define CLI_INPUT_PROJECTING_H

#include "delaunay/constrained/segments.h"
#include "io/source/point_set.h"

/* The most by which UTM may distort a length unasked: twice what it has at the edge of a zone. */
#define MOST_DISTORTION 0.002

/* Makes x and y degrees, if they are Web Mercator or were made from degrees. Fails unless they
 * could be degrees from Greenwich. */
void take_as_degrees(PointSet *points);

/* These take such points. The degrees stay as attributes, for which `namer` makes names. The first
 * leaves the points as they were and returns false if the zone would distort them by more than
 * `most`. */
bool project_to_zone(PointSet *points, Zone zone, double most, Namer *namer);
void project_points(PointSet *points, Projection projection, Namer *namer);
void put_on_sphere(PointSet *points, double radius, Namer *namer);

/* What serves a tool when no zone does. */
typedef enum { WIDE_ON_SPHERE, WIDE_ON_PLANE } WideRule;

/* Projects points that are known to be places, and says so. Other points stay as they are. */
void measure_on_earth(PointSet *points, WideRule rule);

/* The segments from `first_segment` on are those of some shapes, whose rows start at `first_row`.
 * If the shapes were projected, this adds sites until each is straight in degrees, within a
 * centimetre. `heights`, if there are any, grow with the sites. */
void densify_segments(const PointSet *shapes, Index first_row, Index first_segment,
                      Constraints *given, Sites *sites, double **heights);

#endif
