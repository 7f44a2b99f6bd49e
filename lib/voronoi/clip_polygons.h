/* Voronoi cells clipped to any polygons. */
#ifndef VORONOI_CLIP_POLYGONS_H
#define VORONOI_CLIP_POLYGONS_H

#include "delaunay/constrained/segments.h"
#include "voronoi/diagram.h"

/* Leaves of each cell what lies in the region of some constraints on `outline`, whose points must
 * be inside the window. The constraints are used up. */
void clip_to_polygons(Diagram *diagram, const Sites *outline, Constraints *given);

#endif
