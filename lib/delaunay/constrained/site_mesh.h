/* A mesh on the rows of a stream, with a region among its faces. */
#ifndef DELAUNAY_CONSTRAINED_SITE_MESH_H
#define DELAUNAY_CONSTRAINED_SITE_MESH_H

#include "delaunay/constrained/constrained.h"
#include "delaunay/half_edges.h"

/* A face's label is NOT_IN_REGION, or IN_REGION plus its owner's row or its material. */
enum { NOT_IN_REGION = 0, IN_REGION = 1 };

/* There are no faces if there are fewer than two vertices. A helper is a vertex without a row: it
 * gives collinear points faces, or keeps the hull away. Its faces are in no region. */
typedef struct {
    Mesh mesh;
    Index *row;    /* of each vertex; NO_INDEX for a helper */
    Index *vertex; /* of each row, duplicates too */
    Index row_count;
} SiteMesh;

/* Triangulates the sites, and finds their duplicates. The vertices are numbered in Z order. */
SiteMesh mesh_of_sites(Sites *sites);

/* The same for just the rows from `first` on. Earlier ones have no vertex. */
SiteMesh mesh_of_later_sites(const Sites *sites, Index first);

/* From a given triangulation of the first rows, which must have a triangle. Each row is the
 * vertex with its number, and later rows are in no face yet. */
bool mesh_of_triangulation(const Sites *sites, const Triangulation *dt, SiteMesh *made,
                           Fault *fault);

/* From a given triangulation of all rows, whose faces are the region. */
bool mesh_of_whole(const Sites *sites, const Triangulation *dt, SiteMesh *made, Fault *fault);

/* Inserts some of those later rows, which start at `first`, into a mesh_of_triangulation. Before
 * that, each that has NaN in `heights`, unless that is NULL, gets the height of the surface there.
 * Returns how many of these were outside the hull, and got none. */
Index insert_rows(SiteMesh *sites, Index first, const Index *rows, Index count, double *heights);

/* The same for all of them. */
Index insert_later_rows(SiteMesh *sites, Index first, double *heights);

/* A new vertex, in no face yet, with a new row unless it is a helper. */
Index add_site(SiteMesh *sites, Point p, bool is_helper);

/* Whether all three corners have rows. */
bool is_real_face(const SiteMesh *sites, FaceNumber face);

/* Makes all such faces the region. */
void label_whole_hull(SiteMesh *sites);

/* Sets the triangles of `cdt`, and perhaps their owners; if it has materials, their fills. */
void list_region_triangles(const SiteMesh *sites, bool with_owners, Cdt *cdt);

/* The fixed edges, between rows, sorted. */
Graph fixed_edges(const SiteMesh *sites);

void site_mesh_release(SiteMesh *sites);

#endif
