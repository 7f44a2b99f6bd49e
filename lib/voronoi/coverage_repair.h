/* Mending the cells that rounding has spoilt, so that neighbours still share their sides. */
#ifndef VORONOI_COVERAGE_REPAIR_H
#define VORONOI_COVERAGE_REPAIR_H

#include "voronoi/diagram.h"

/* `spoilt` says which rows have an invalid ring, and is used up. */
void repair_coverage(Diagram *diagram, bool *spoilt, RoundingHarm *harm);

#endif
