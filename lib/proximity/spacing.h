/* Thinning points to a least spacing. */
#ifndef PROXIMITY_SPACING_H
#define PROXIMITY_SPACING_H

#include "quadtree/cells.h"

/* For each row, whether it is kept: so it is, unless an earlier kept row is within the distance.
 * The cells must know their parents. */
PER_WIDTH bool *thin_rows(const Sites *sites, const Cells *cells, double distance);

#endif
