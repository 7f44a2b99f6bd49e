/* What the EPSG registry says of a coordinate system, as far as the tools need it. */
#ifndef GEODESY_REGISTRY_H
#define GEODESY_REGISTRY_H

#include "geodesy/utm.h"

/* METRES also stands for a code that is not listed, and OTHER_MERIDIAN for degrees that are not
 * counted from Greenwich. */
typedef enum { METRES, FEET, US_FEET, OTHER_LENGTH, DEGREES, OTHER_MERIDIAN, OTHER_ANGLES } Unit;

Unit unit_of_system(uint32_t code);

static inline bool is_geographic(uint32_t code) {
    return unit_of_system(code) >= DEGREES;
}

/* Whether points can be in this system, which for angles limits their range. */
bool system_can_hold(uint32_t code, Box bounds);

/* The system without its heights: the code itself, unless it is compound or three-dimensional. */
uint32_t horizontal_system(uint32_t code);

/* False unless the system is a UTM zone in metres, on the ellipsoid of WGS 84 or GRS 80. */
bool find_utm_zone(uint32_t code, Zone *zone);

#endif
