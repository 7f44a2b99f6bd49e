/* The Delaunay triangulation of a subset, from that of the whole. */
#ifndef DELAUNAY_SPLIT_H
#define DELAUNAY_SPLIT_H

#include "delaunay/triangulation.h"

/* The kept rows, numbered anew from 0. */
typedef struct {
    Sites sites;
    Index *vertex; /* for each old vertex the new one in its place, or NO_INDEX */
} Subset;

Subset subset_of(const Sites *sites, const bool *keep);
void subset_release(Subset *subset);

/* Copies the triangles away from the rows that go, and fills the rest. `reused` counts the copies.
 * Fails if the filling shows that `whole` was not Delaunay. */
bool delaunay_of_subset(const Triangulation *whole, const Subset *subset, Triangulation *dt,
                        Index *reused, Fault *fault);

#endif
