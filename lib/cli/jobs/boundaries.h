/* The polygons to which Voronoi cells are clipped, from each way of giving them. */
#ifndef CLI_JOBS_BOUNDARIES_H
#define CLI_JOBS_BOUNDARIES_H

#include "cli/input/point_input.h"
#include "cli/input/systems.h"

#define TOO_FAR "it reaches too far round the Earth from the points; keep it to their hemisphere"

typedef struct {
    Sites sites;
    Constraints sides;
} CellBoundary;

CellBoundary boundary_of_shapes(Placed stream, const PointSet *shapes);
CellBoundary boundary_of_ring(Point *corners, Index count);
CellBoundary boundary_of_box(const Reader *reader, const Sites *sites, Box degrees);

/* Of points on the sphere. */
CellBoundary boundary_of_hull(const Sites *sites, const Triangulation *dt);

#endif
