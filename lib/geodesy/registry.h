/* What the EPSG registry says of a coordinate system, as far as the tools need it. */
#ifndef GEODESY_REGISTRY_H
#define GEODESY_REGISTRY_H

#include "geodesy/utm.h"

/* METRES also stands for a code that is not listed, and OTHER_MERIDIAN for degrees that are not
 * counted from Greenwich. */
typedef enum { METRES, FEET, US_FEET, OTHER_LENGTH, DEGREES, OTHER_MERIDIAN, OTHER_ANGLES } Unit;

/* The first three are those that heights may have. */
#define HEIGHT_UNIT_NAMES "metre, foot, us-foot"

/* Of those three: the name in options and streams, and the length. */
const char *unit_word(Unit unit);
double unit_in_metres(Unit unit);

/* For a message, in the plural. */
const char *unit_name(Unit unit);

/* What heights are measured in, and from. {0} if neither is known. */
typedef struct {
    bool has_unit, is_depth;
    Unit unit;      /* at most US_FEET */
    uint32_t datum; /* its EPSG code, or 0 */
} Vertical;

/* Of a system of heights. A code that is not listed is taken for that of a datum, as early GeoTIFF
 * has them. */
Vertical vertical_of_system(uint32_t code);

/* The reverse: the system with this datum and unit, or 0. An unlisted system is returned as is. */
uint32_t system_of_vertical(Vertical vertical);

/* After a change of unit. The code of an unlisted system implies the old unit, so it is dropped. */
Vertical vertical_in_unit(Vertical vertical, Unit unit);

static inline bool same_vertical(Vertical a, Vertical b) {
    return a.has_unit == b.has_unit && a.unit == b.unit && a.datum == b.datum &&
           a.is_depth == b.is_depth;
}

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

static inline bool is_web_mercator(uint32_t code) {
    return code == 3857 || code == 3785 || code == 900913 || code == 102100;
}

/* A datum that is within two metres of WGS 84, and its zones of UTM. */
typedef struct {
    const char *name, *esri_name, *datum_name;
    uint16_t degrees;      /* the code of its longitude and latitude */
    uint16_t north, south; /* what a zone's number is added to for its code; or 0 */
    uint8_t first_zone, last_zone;
} ModernDatum;

/* Up to one without a name. The first is WGS 84. */
extern const ModernDatum modern_datums[];

/* The one of a geographic system, or NULL. Degrees without a code, and Web Mercator, are on WGS 84.
 */
const ModernDatum *modern_datum(uint32_t code);

/* The code of a zone on the datum of a geographic system, or 0 if none is known. */
uint32_t utm_code(uint32_t degrees, Zone zone);

#endif
