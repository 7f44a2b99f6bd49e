/* Cut and fill: the volumes between a triangulated surface and another, or a level. */
#ifndef SURFACE_VOLUMES_H
#define SURFACE_VOLUMES_H

#include "surface/terrain.h"

/* Heights are by row. */
typedef struct {
    const Point *at;
    const double *heights;
    const Triangulation *dt;
} Relief;

typedef struct {
    double area, above, below; /* where both surfaces are; `above` is where the first is higher */
    double uncovered;          /* the area of the first where the second is not */
} Volumes;

/* Only what lies in the window counts. */
Volumes volumes_over_level(Relief surface, double level, Box window);

/* `bounds` holds both surfaces, and lies within 1e100 of the origin. The terrain's mesh
 * gains faces outside its region, and must have one inside. */
Volumes volumes_over_terrain(Relief surface, Terrain *terrain, Box bounds, Box window);

#endif
