/* Z order, also called Morton order: that of a quadtree's leaves, exactly for all finite doubles.
 */
#ifndef EXACT_MORTON_ORDER_H
#define EXACT_MORTON_ORDER_H

#include "base/types.h"

/* Points in a stage's own order, and the number that each has in the stream. */
typedef struct {
    Point *at;
    Index *number;
    Index count;
} Sequence;

/* Sorts the points at[which[i]], or at[i] if `which` is NULL. Equal points keep their order. */
PER_WIDTH Sequence z_sort(const Point *at, const Index *which, Index count);

/* Finds the duplicates among the sites, records them there, and returns the vertices in Z order. */
PER_WIDTH Sequence z_sort_sites(Sites *sites);

/* Only finds and records them. */
PER_WIDTH void find_duplicates(Sites *sites);

/* The second half of z_sort_sites, for all the sites in an order that has equal points together. */
PER_WIDTH void drop_duplicates(Sequence *sequence, Sites *sites);

/* The first place that has the same point as the one before it, or the count. */
PER_WIDTH Index first_repeat(const Sequence *sorted);

/* The first place that is not strictly after the one before it in Z order, or the count. */
PER_WIDTH Index first_out_of_order(const Sequence *sequence);

PER_WIDTH void sequence_release(Sequence *sequence);

#endif
