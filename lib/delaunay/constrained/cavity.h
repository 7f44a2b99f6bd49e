/* Forcing one edge into a constrained Delaunay mesh. */
#ifndef DELAUNAY_CONSTRAINED_CAVITY_H
#define DELAUNAY_CONSTRAINED_CAVITY_H

#include "delaunay/half_edges.h"

typedef struct {
    Index origin;
    HalfEdge inside, across; /* its half-edge in the cavity, and the twin of that */
    bool fixed;
    Index before, after, order; /* for the random filling */
} Wall;

/* Scratch space, which starts as {0}. */
typedef struct {
    Wall *walls;
    HalfEdge *left;
    FaceNumber *faces;
    Index wall_count, left_count, face_count;
    Random random;
} Cavity;

/* Goes from the origin of `edge` through its face toward `goal`, as far as the first vertex on the
 * way, and makes that part a fixed edge. Returns its half-edge. If a fixed edge is in the way,
 * it changes nothing, sets `blocked` and returns that one. The expected time is linear in the edges
 * that are crossed. */
HalfEdge force_edge(Mesh *mesh, Cavity *cavity, HalfEdge edge, Index goal, bool *blocked);

void cavity_release(Cavity *cavity);

#endif
