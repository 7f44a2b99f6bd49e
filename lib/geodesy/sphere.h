/* Longitude and latitude as places on a sphere around the origin. */
#ifndef GEODESY_SPHERE_H
#define GEODESY_SPHERE_H

#include "base/types.h"

#include <math.h>

/* The mean of the three semi-axes of WGS 84, in metres. */
#define EARTH_RADIUS 6371008.8
#define EQUATOR_RADIUS 6378137.0
#define DEGREE (3.14159265358979323846 / 180)

typedef struct {
    double x, y, z;
} Direction;

static inline double dot_of(Direction a, Direction b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Direction cross_of(Direction a, Direction b) {
    return (Direction){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* s a + t b */
static inline Direction mix_of(double s, Direction a, double t, Direction b) {
    return (Direction){s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z};
}

static inline Direction normalized(Direction a) {
    return mix_of(1 / sqrt(dot_of(a, a)), a, 0, a);
}

/* x points to 0 E on the equator, y to 90 E and z to the north pole. Degrees that name one place,
 * at a pole or a whole turn apart, give the same coordinates. */
void place_on_sphere(Point degrees, double radius, double place[3]);

/* The same on a sphere of radius 1. */
Direction direction_to(Point degrees);

/* The reverse, for a vector of any length. */
Point degrees_of_direction(const double direction[3]);

/* That is a tenth of a micrometre on Earth, and drops the noise of the last bits. */
static inline double to_12_decimals(double degrees) {
    return round(degrees * 1e12) / 1e12 + 0.0;
}

/* The area of a triangle of great circles on the unit sphere; negative if it is clockwise. */
double spherical_excess(Direction a, Direction b, Direction c);

/* Finds the middle of about the smallest cap around some places. False if no hemisphere has them
 * all. */
bool find_cap(const Point *degrees, size_t count, Point *middle);

#define USUAL_WEST (-180.0)

/* The same meridian on a map from `west` to a whole turn east of it. A longitude that has to move
 * is rounded to 12 decimals, so that 359.9 gives -0.1. */
double wrapped_longitude(double longitude, double west);
void wrap_longitudes(Point *degrees, size_t count, double west);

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
