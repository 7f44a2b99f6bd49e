/* The one reader of points, whatever form they come in. */
#ifndef IO_POINTS_POINTS_H
#define IO_POINTS_POINTS_H

#include "io/stream/rows.h"
#include "io/text/input.h"

/* Duplicates are not yet known. */
typedef struct {
    Rows rows;
    Sites sites;
} PointSet;

PointSet read_point_set(Input *input);

#endif
