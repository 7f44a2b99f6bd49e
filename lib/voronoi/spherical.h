/* Voronoi cells on the sphere, from a Delaunay triangulation in a stereographic plane. */
#ifndef VORONOI_SPHERICAL_H
#define VORONOI_SPHERICAL_H

#include "voronoi/diagram.h"

/* The cells as polygons in that plane, within a metre of their great circles, and not yet clipped.
 * They cover all that is nearer to some site than to the antipode of the plane's centre. There must
 * be two vertices. Takes over the window, and fails as voronoi_diagram does. */
bool spherical_diagram(const Sites *sites, const Triangulation *dt, Window window, Diagram *diagram,
                       Fault *fault);

/* Whether those cells cover a point of the plane. */
bool cells_reach(const Point *at, const Triangulation *dt, Point p);

/* A new ring with those corners of a planar hull that are corners on the sphere too. */
Index *spherical_hull(const Point *at, const Index *hull, Index *count);

/* Adds the points that follow the great circle from a to b, after a and before b. */
void add_great_circle(Point a, Point b, Point **points, Index *count);

#endif
