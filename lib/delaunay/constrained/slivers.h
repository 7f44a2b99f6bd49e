/* The parts of a region that are too thin to be refined. */
#ifndef DELAUNAY_CONSTRAINED_SLIVERS_H
#define DELAUNAY_CONSTRAINED_SLIVERS_H

#include "delaunay/constrained/site_mesh.h"

/* Nothing is split that is this small beside its coordinates: a few hundred doubles. */
#define FINEST 0x1p-44

/* A bit of a face's label. */
#define IN_SLIVER 0x80000000U

/* Marks the faces between two fixed edges that face each other over `ratio` times their gap, and
 * those along one that are thinner than FINEST. */
void mark_slivers(Mesh *mesh, double ratio);

#endif
