/* Small services on arrays of points. */
#ifndef BASE_SITES_H
#define BASE_SITES_H

#include "base/fail.h"

/* The points at[which[0]], at[which[1]], ...: a stage's own numbering, which suits the cache. */
PER_WIDTH Point *gather_points(const Point *at, const Index *which, size_t count);

/* The bounding box of one or more points. */
PER_WIDTH Box bounding_box(const Point *at, size_t count);

/* A seed that all coordinates enter, so that runs repeat but no fixed arrangement is unlucky. */
PER_WIDTH uint64_t seed_of_points(const Point *at, size_t count);

#if WIDTH == 2
/* All coordinates of a row, whatever the space. */
static inline double *coordinates_of(const Sites *sites, size_t row) {
    double *all = sites->space.further ? sites->coordinates : (double *)sites->at;
    return all + row * width_of(sites->space);
}
#endif

/* For each row, the first row with its coordinates. */
Index *first_rows(const Sites *sites);

/* The rows that are vertices, ascending. */
Index *vertex_rows(const Sites *sites);

/* Describes a row that a stream calls a vertex although another vertex is in its place. */
void fault_unlisted_duplicate(Fault *fault, Index row);

/* Adds the points of later rows, without looking for duplicates. */
void append_sites(Sites *sites, const Sites *more);

/* Frees just the coordinates, for when a structure has its own copy. */
void sites_drop_points(Sites *sites);

void sites_release(Sites *sites);

#endif
