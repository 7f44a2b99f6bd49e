/* The constrained Delaunay triangulation of a region, as streams have it. */
#ifndef DELAUNAY_CONSTRAINED_CONSTRAINED_H
#define DELAUNAY_CONSTRAINED_CONSTRAINED_H

#include "base/tile_mark.h"
#include "delaunay/triangulation.h"

/* What Triangle calls a region's attribute, and the greatest area of its triangles, or 0. */
typedef struct {
    double attribute, area;
} Material;

typedef struct {
    Triangulation dt; /* the triangles in the region; there is no hull */
    Graph segments;   /* a < b, sorted; no vertex is inside one */
    double *markers;  /* for each segment, or NULL */
    Index *owners;    /* for each triangle a row that has its polygon's properties, or NULL */
    /* Or else for each triangle its material, counted from 1, or 0; NULL if there are none. */
    Index *fills;
    Material *materials;
    Index material_count;
    TileMark tile;
} Cdt;

/* The place of the edge between two rows among sorted edges, or their count. */
size_t find_segment(const Graph *segments, Index a, Index b);

/* That of the segment between two rows; 0 if there is none, or there are no markers. */
double segment_marker(const Cdt *cdt, Index a, Index b);

/* The sides of the triangles and the segments, each once, sorted. */
Graph cdt_edges(const Cdt *cdt);

/* Whether there is no segment, and every vertex is a corner of a triangle. */
bool is_bare_triangulation(const Cdt *cdt, const Sites *sites);

void cdt_release(Cdt *cdt);

#endif
