/* Longitude and latitude on WGS 84, as x and y in degrees, and their projection to UTM metres. */
#ifndef GEODESY_UTM_H
#define GEODESY_UTM_H

#include "base/types.h"

enum { UTM_ZONES = 60 };

typedef struct {
    int number; /* from 1 */
    bool south;
} Zone;

/* Longitudes may run from -180 to 180, or from 0 to 360. */
static inline bool could_be_degrees(Box box) {
    return box.low.x >= -180 && box.high.x <= 360 && box.low.y >= -90 && box.high.y <= 90;
}

static inline uint32_t zone_epsg_code(Zone zone) {
    return (zone.south ? 32700U : 32600U) + (uint32_t)zone.number;
}

/* The zone of the middle of one or more points, which may lie across the 180th meridian. */
Zone zone_for(const Point *degrees, size_t count);

/* False if the point is so far from the zone that the series would be a millimetre off. */
bool project_to_utm(Zone zone, Point degrees, Point *metres);
Point degrees_of_utm(Zone zone, Point metres);

/* The most by which a length among one or more projected points is too long, as a share of it:
 * beside one of them, or between two. Of very many points it is a bound from their box. */
double greatest_distortion(const Point *metres, size_t count);

#endif
