/* Delaunay refinement: new points until no triangle is too sharp or too large. */
#ifndef DELAUNAY_CONSTRAINED_REFINE_H
#define DELAUNAY_CONSTRAINED_REFINE_H

#include "delaunay/constrained/site_mesh.h"

typedef struct {
    double angle; /* in degrees */
    double area;  /* 0 for no limit */
    Index most_points;
} Quality;

/* Why a face is left too sharp. */
typedef enum { LEFT_IN_SLIVER, LEFT_TOO_FINE, LEFT_IN_CORNER, LEFT_CAUSES } LeftCause;

typedef struct {
    double *markers;           /* for each new row that of its segment, or 0 */
    Index sharp_corners;       /* between segments, and below the angle */
    Index bad_faces;           /* that are left, */
    Index left[LEFT_CAUSES];   /* by cause, */
    Point places[LEFT_CAUSES]; /* and where one of each is */
    bool exhausted;            /* it stopped at most_points */
} Refinement;

/* About how many points the limits on areas need. */
double points_for_areas(const SiteMesh *sites, const Cdt *cdt, Quality quality);

/* Adds rows to the mesh, and replaces the segments and markers of `cdt` by the new ones; the
 * borders of the region and of its slivers are among them. Its materials limit areas too.
 * `*heights`, by row, grows too unless it is NULL. */
Refinement refine_mesh(SiteMesh *sites, Cdt *cdt, double **heights, Quality quality);

#endif
