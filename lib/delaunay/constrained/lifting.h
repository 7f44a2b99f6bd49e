/* Heights for the points that refinement adds. Those of the refined faces would wear ridges down,
 * so they come from the given ones. */
#ifndef DELAUNAY_CONSTRAINED_LIFTING_H
#define DELAUNAY_CONSTRAINED_LIFTING_H

#include "delaunay/constrained/site_mesh.h"

/* Extends `*heights`, by row. `surface` is the mesh as it was given, with a copy of its faces,
 * which is released. `homes` has for each later vertex the ends of its segment, or NO_INDEX. */
void lift_new_rows(const SiteMesh *sites, Mesh surface, const Edge *homes, double **heights);

#endif
