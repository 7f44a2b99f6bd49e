/* Longitude and latitude as places on a sphere around the origin. */
#ifndef GEODESY_SPHERE_H
#define GEODESY_SPHERE_H

#include "base/types.h"

/* The mean of the three semi-axes of WGS 84, in metres. */
#define EARTH_RADIUS 6371008.8

/* x points to 0 E on the equator, y to 90 E and z to the north pole. Degrees that name one place,
 * at a pole or a whole turn apart, give the same coordinates. */
void place_on_sphere(Point degrees, double radius, double place[3]);

/* The reverse, for a vector of any length. */
Point degrees_of_direction(const double direction[3]);

#define USUAL_WEST (-180.0)

/* The same meridian on a map from `west` to a whole turn east of it. A longitude that has to move
 * is rounded to 12 decimals, so that 359.9 gives -0.1. */
double wrapped_longitude(double longitude, double west);

/* The west edge of a map that keeps these places together: the usual one, unless they leave a
 * wider gap elsewhere, of a quarter turn or more. */
double west_edge_for(const Point *degrees, size_t count);

/* The short way between two places, as straight pieces on such a map. */
typedef struct {
    Point ends[4];
    size_t count; /* 2, or 4 if it crosses the map's edge */
    double share; /* of the way before that edge */
} MapLine;

MapLine line_on_map(Point from, Point to, double west);

#endif
