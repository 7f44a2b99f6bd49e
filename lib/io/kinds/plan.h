/* How a set is cut into tiles. The body is a TilePlan. */
#ifndef IO_KINDS_PLAN_H
#define IO_KINDS_PLAN_H

#include "base/tile_mark.h"
#include "io/kinds/kind.h"

typedef struct {
    Box *tiles;
    Index tile_count;
    RowNumber *hull; /* NULL until the borders are stitched */
    size_t hull_count;
} TilePlan;

/* The parameter that plans and shares have. */
#define JOB_PARAM                                                                                  \
    { PARAM(job), PARAM_REQUIRED | PARAM_WHOLE, 0, 0x1p48, "a whole number up to 2^48" }

/* Neither is drawn. */
Box unit_bounds(const Stream *stream);

#endif
