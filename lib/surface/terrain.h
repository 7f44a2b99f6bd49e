/* Heights between the points of a triangulation. */
#ifndef SURFACE_TERRAIN_H
#define SURFACE_TERRAIN_H

#include "delaunay/constrained/site_mesh.h"

#include <stdatomic.h>

enum { EXACT_NEIGHBOURS = 1000 };

#define INTERPOLATION_NAMES "linear, natural, nearest"
typedef enum { BY_LINEAR, BY_NATURAL, BY_NEAREST } Interpolation;

/* A mesh with a region, whose borders are fixed, and a height for each vertex. */
typedef struct {
    Mesh mesh;
    double *heights;
    Interpolation interpolation;
    atomic_bool *was_coarse; /* set when natural neighbours are left out */
    Index *rows;             /* of each vertex */
} Terrain;

/* Takes over the mesh. The heights are by row. */
Terrain terrain_of(SiteMesh *sites, const double *heights, Interpolation interpolation);
void terrain_release(Terrain *terrain);

typedef struct {
    HalfEdge edge;
    bool on_rim;
} CavitySide;

/* One thread's scratch space, which starts as {0}. */
typedef struct {
    CavitySide *sides;
} Probe;

/* For a point in or on a face of the region. */
double terrain_height(const Terrain *terrain, Probe *probe, FaceNumber face, Point p);

/* The height at each point; NaN outside the region. Also records their duplicates. */
double *sample_terrain(const Terrain *terrain, Sites *queries);

#endif
