/* Well-known text, as far as tables need it. */
#ifndef IO_POINTS_WKT_H
#define IO_POINTS_WKT_H

#include "io/text/text.h"

/* Finds x, y and what follows them in a field that is one point. */
bool split_wkt_point(Text field, Text coordinates[2], Text *extra);

#endif
