/* The maps on which degrees are measured: a zone of UTM or, for a continent, a stereographic plane.
 */
#ifndef GEODESY_PROJECTION_H
#define GEODESY_PROJECTION_H

#include "geodesy/sphere.h"
#include "geodesy/utm.h"

typedef enum { NOT_PROJECTED, BY_UTM, BY_STEREOGRAPHIC } ProjectionKind;

typedef struct {
    ProjectionKind kind;
    Zone zone;    /* of UTM */
    Point centre; /* where the stereographic plane touches the sphere */
} Projection;

static inline bool same_projection(Projection a, Projection b) {
    return a.kind == b.kind && a.zone.number == b.zone.number && a.zone.south == b.zone.south &&
           same_point(a.centre, b.centre);
}

/* To metres, rounded to a tenth of a millimetre. False if the place is too far for the map. */
bool project_place(const Projection *projection, Point degrees, Point *metres);

/* The same for many. Returns the first that is too far, or else their count. */
size_t project_places(const Projection *projection, const Point *degrees, size_t count,
                      Point *metres);

/* Back to degrees, rounded to 11 decimals, with longitudes from -180 to 180. */
Point unproject_place(const Projection *projection, Point metres);

/* A box on the map around a box of degrees. False if that is too far for it. */
bool project_box(const Projection *projection, Box degrees, Box *metres);

/* Between any stereographic plane and the unit sphere that touches it with its north pole. */
Direction lift_to_sphere(Point metres);
Point flatten_to_plane(Direction place);

Point degrees_of_mercator(Point metres);
Point mercator_of_degrees(Point degrees);

#endif
