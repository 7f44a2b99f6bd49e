/* The coordinate system of a LAS file, from its GeoTIFF keys and its WKT. */
#ifndef IO_POINTS_LAS_SYSTEM_H
#define IO_POINTS_LAS_SYSTEM_H

#include "io/source/source.h"

/* What one record says. */
typedef struct {
    bool is_present;
    Crs code;           /* or 0 */
    double unit_metres; /* the length of the coordinates' unit, or 0; -1 for an odd one */
} SystemRecord;

SystemRecord read_geokeys(Text keys);
SystemRecord read_system_wkt(Text wkt);

/* Sets the source's system from the record that counts, or warns that it cannot. */
void choose_las_system(Source *source, SystemRecord keys, SystemRecord wkt, bool wkt_bit);

#endif
