/* Heights along segments: those that lines bring, and those that they take from a surface. Heights
 * are by row, and NaN where there is none. */
#ifndef DELAUNAY_CONSTRAINED_DRAPING_H
#define DELAUNAY_CONSTRAINED_DRAPING_H

#include "delaunay/constrained/segments.h"

#include <math.h>

static inline bool has_heights(Constraint segment, const double *heights) {
    return !isnan(heights[segment.from]) && !isnan(heights[segment.to]);
}

/* The places where lines meet at different heights, and the worst of them. */
typedef struct {
    Index count;
    Point place;
    double low, high;
} Clashes;

/* After a placement, gives each row on a segment with heights that has none the height there, of
 * the earlier segment if they are several. `*heights` grows to hold the crossings. */
Clashes spread_heights(const SiteMesh *sites, const Constraints *given, const Placement *placement,
                       double **heights);

/* The places where one of the first rows lies on a segment with another height.  */
Clashes find_stray_heights(const SiteMesh *sites, const Constraints *given,
                           const Placement *placement, const double *heights, Index surveyed);

/* Replaces the segments by their pieces, which do not cross. Returns for each whether it lies flat,
 * which it does unless a segment along it `is_raised`. */
bool *node_segments(Constraints *given, const Placement *placement, const bool *is_raised);

/* Inserts the rows from `first` on into a mesh_of_triangulation, and drapes the flat segments on
 * the surface that the others make: each is split, by a new row, where it crosses an edge. Returns
 * how many rows without a height were outside the hull. Those get none, and the hull's sides then
 * become segments. */
Index drape_segments(SiteMesh *sites, Index first, Constraints *given, const bool *is_flat,
                     double **heights);

/* Takes the faces at such rows, which follow the `surveyed`, out of the region. Returns whether
 * there were any. */
bool drop_unsurveyed_faces(SiteMesh *sites, const double *heights, Index surveyed);

#endif
