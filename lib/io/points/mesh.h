/* A mesh as a graph stream, so that whatever reads graphs reads meshes. */
#ifndef IO_POINTS_MESH_H
#define IO_POINTS_MESH_H

#include "io/points/points.h"

/* Releases the mesh. Corners in one place become one vertex. */
Buffer mesh_as_stream(PointSet *mesh);

#endif
