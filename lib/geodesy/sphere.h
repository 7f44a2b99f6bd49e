/* Longitude and latitude as places on a sphere around the origin. */
#ifndef GEODESY_SPHERE_H
#define GEODESY_SPHERE_H

#include "base/types.h"

/* The mean of the three semi-axes of WGS 84, in metres. */
#define EARTH_RADIUS 6371008.8

/* x points to 0 E on the equator, y to 90 E and z to the north pole. Degrees that name one place,
 * at a pole or a whole turn apart, give the same coordinates. */
void place_on_sphere(Point degrees, double radius, double place[3]);

/* The short way between two places, as straight pieces on a map of longitude and latitude. Returns
 * how many ends there are: 2, or 4 if it crosses the map's edge. */
size_t cut_at_antimeridian(Point from, Point to, Point ends[4]);

#endif
