/* The compressed quadtree of points that are already in Z order. */
#ifndef QUADTREE_COMPRESSED_H
#define QUADTREE_COMPRESSED_H

#include "exact/morton_order.h"
#include "quadtree/cells.h"

/* The points must be distinct. The tree takes over their numbers, and the sequence is released. */
PER_WIDTH Tree quadtree_of_sorted(Sequence *leaves);

#if WIDTH == 2
/* The cells of the points at[which[i]], which are distinct and in Z order, numbered by i. The
 * caller releases `tree` after them. */
Cells cells_of_subset(const Point *at, const Index *which, Index count, double epsilon, Tree *tree);
#endif

#endif
