/* Coordinate systems as WKT, which is KEYWORD[ITEM, ITEM, ...] in brackets of either shape. */
#ifndef IO_STREAM_SYSTEM_TEXT_H
#define IO_STREAM_SYSTEM_TEXT_H

#include "io/stream/columns.h"

Text wkt_keyword(Text node);

/* Item `wanted`, from 0, and the first item with one of some keywords; empty if there is none. */
Text wkt_item(Text node, size_t wanted);
Text wkt_child(Text node, const char *keywords);

/* The EPSG code that a node has itself, and the metres of its unit of length; or 0. */
Crs wkt_code(Text node);
double wkt_length_unit(Text system);

bool wkt_is_compound(Text node);

/* A bound system wraps its source. */
Text wkt_unbound(Text node);

/* The projected or geographic system inside any wrappers, or an empty text. */
Text wkt_horizontal(Text wkt);
bool wkt_is_projected(Text node);

/* Gives columns the system of some WKT, with its code if it has one or ESRI's name shows that.
 * False if it is no system on the Earth. */
bool set_system_text(Columns *columns, Text wkt);

/* Whether two texts are of one system: they have the same ellipsoid, parameters and unit, whatever
 * their names. */
bool same_system_text(Text a, Text b);

/* A new string with the WKT of the columns' system, or NULL. That of a mere code is known for the
 * modern datums. */
char *system_as_wkt(const Columns *columns);

#endif
