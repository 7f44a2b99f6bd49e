/* Which faces of a constrained mesh are its region. */
#ifndef DELAUNAY_CONSTRAINED_PATCHES_H
#define DELAUNAY_CONSTRAINED_PATCHES_H

#include "delaunay/constrained/segments.h"

/* Labels the faces as the constraints say. Where polygons overlap, the first owns the face. */
void label_region(SiteMesh *sites, const Constraints *given, const Placement *placement);

/* Takes the faces with a longer edge, or a greater circumradius, out of the region. A limit of 0 is
 * none. */
void trim_region(SiteMesh *sites, double longest_edge, double greatest_radius);

/* The same for the triangles of a stream. What is left has no hull. */
void drop_long_triangles(const Point *at, double longest_edge, Cdt *cdt);

/* A mesh with the segments and the region of a cdt, completed to the hull. Fails unless the
 * segments are edges of one triangulation, of which the triangles are faces. */
bool mesh_of_cdt(const Sites *sites, const Cdt *cdt, SiteMesh *made, Fault *fault);

/* Fixes the edges between faces with different labels. */
void fix_borders(Mesh *mesh);

/* The first polygon that owns no face, or NO_INDEX, and how many there are. */
Index first_hidden_polygon(const SiteMesh *sites, const Constraints *given, Index *count);

typedef struct {
    Point at;
    Index label;
} PatchSeed;

/* A point in each part that fixed edges enclose, with its label. Spoils the labels. */
PatchSeed *find_patch_seeds(SiteMesh *sites, Index *count);

#endif
