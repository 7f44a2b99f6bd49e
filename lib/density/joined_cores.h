/* The clusters of DBSCAN's core points. */
#ifndef DENSITY_JOINED_CORES_H
#define DENSITY_JOINED_CORES_H

#include "base/union_find.h"
#include "quadtree/cells.h"

/* Sets of leaves, in which core leaves are joined if they are within a distance. `cores_before`
 * counts those before each leaf, and before the end. */
PER_WIDTH SetLink *join_cores(const Cells *cells, const Index *cores_before, Length distance);

#endif
