/* GeoTIFF's directory of keys, which LAS uses too: rows of four little-endian 16-bit words. */
#ifndef IO_POINTS_GEO_KEYS_H
#define IO_POINTS_GEO_KEYS_H

#include "geodesy/registry.h"
#include "io/stream/columns.h"

typedef enum {
    MODEL_KEY = 1024,
    RASTER_KEY = 1025,
    GEOGRAPHIC_KEY = 2048,
    PROJECTED_KEY = 3072,
    LENGTH_KEY = 3076,
    VERTICAL_KEY = 4096,
    HEIGHT_DATUM_KEY = 4098,
    HEIGHT_UNIT_KEY = 4099
} GeoKey;

/* The codes of the units follow the metre's in the order of Unit. */
enum {
    PROJECTED_MODEL = 1,
    GEOGRAPHIC_MODEL = 2,
    METRE_CODE = 9001,
    MOST_KEY_CODE = 32766,
    USER_DEFINED = 32767
};

/* 0 unless the directory itself has the value. */
uint32_t geo_key_value(Text keys, GeoKey key);

/* Adds a directory. What it says of x and y comes from an old one or, if that is empty, from the
 * code. With heights it is of GeoTIFF 1.1, or readers would ignore them; but LAS wants 1.0. */
void add_geo_keys(Buffer *out, Text old, Crs crs, Vertical vertical, bool is_for_las);

#endif
