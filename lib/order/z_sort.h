/* Z order: the order of a quadtree's leaves, exactly for all finite doubles. */
#ifndef ORDER_Z_SORT_H
#define ORDER_Z_SORT_H

#include "base/types.h"

/* Points in a stage's own order, and the number that each has in the stream. */
typedef struct {
    Point *at;
    Index *number;
    Index count;
} Sequence;

/* Sorts the points at[which[i]], or at[i] if `which` is NULL. Equal points keep their order. */
Sequence z_sort(const Point *at, const Index *which, Index count);

/* Finds the duplicates among the sites, records them there, and returns the vertices in Z order. */
Sequence z_sort_sites(Sites *sites);

void sequence_release(Sequence *sequence);

#endif
