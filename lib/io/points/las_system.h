/* The coordinate system of a LAS file, from its GeoTIFF keys and its WKT. */
#ifndef IO_POINTS_LAS_SYSTEM_H
#define IO_POINTS_LAS_SYSTEM_H

#include "geodesy/registry.h"
#include "io/points/las_layout.h"
#include "io/stream/columns.h"

typedef struct {
    Crs crs;
    char *text; /* a new string for Columns.system, or NULL */
    Vertical vertical;
} LasSystem;

/* Whether such a record has an EPSG code. */
bool names_system(SystemRecordKind kind, Text record);

/* The system of the record that counts. It adds a warning if another contradicts it. */
LasSystem choose_las_system(const LasLayout *layout, const char *name, Buffer *warnings);

/* Adds the same system with other heights. */
void add_wkt_with_vertical(Buffer *out, Text wkt, Vertical vertical);

/* The GeoTIFF keys, doubles and text that such a string spells in hexadecimal. False if it is WKT,
 * or NULL. */
bool keys_of_text(const char *system, Buffer records[SYSTEM_WKT]);

/* The unit of x and y; beyond US_FEET if it is none of those that heights have, or is not known. */
Unit unit_across(const Columns *columns);

/* What brings the numbers of a column to that unit: 1 unless both are known. */
double height_factor(const Columns *columns, Column height);

#endif
