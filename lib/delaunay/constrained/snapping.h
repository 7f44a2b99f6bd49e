/* Closing the gaps and slivers between lines that were meant to meet. */
#ifndef DELAUNAY_CONSTRAINED_SNAPPING_H
#define DELAUNAY_CONSTRAINED_SNAPPING_H

#include "delaunay/constrained/segments.h"

typedef struct {
    Index moved, bent; /* rows, and segments */
} Snapped;

/* An end of a segment that is within the distance of an earlier row that stayed moves onto the
 * nearest such. Then each segment bends through the rows within the distance of its inside. */
Snapped snap_segments(Sites *sites, Constraints *given, double distance);

#endif
