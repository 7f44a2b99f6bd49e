/* Convex polygons whose corners have been rounded. A ring is at[ring[0]], at[ring[1]], ..., with
 * three or more corners, of which none repeats the one before it. */
#ifndef VORONOI_ROUNDED_RING_H
#define VORONOI_ROUNDED_RING_H

#include "base/sort.h"

/* Whether it runs counterclockwise, and neither touches nor crosses itself. It must go right and
 * then left, as rounding leaves a convex ring. */
bool is_valid_ring(const Point *at, const Index *ring, Index count);

/* The same for any ring; for one that is not so, in quadratic time. */
bool is_valid_altered_ring(const Point *at, const Index *ring, Index count);

/* Replaces it by its convex hull. Returns the new count: 0 if it has no area. */
Index take_hull(const Point *at, Index *ring, Index count);

/* Copies a ring so that it starts at its least number. */
static inline void start_at_least(const Index *ring, Index count, Index *turned) {
    uint64_t least = UINT64_MAX;
    for (Index i = 0; i < count; i++)
        least = MIN(least, pair_key(ring[i], i));
    for (Index i = 0, from = (Index)least; i < count; i++, from = from + 1 < count ? from + 1 : 0)
        turned[i] = ring[from];
}

#endif
