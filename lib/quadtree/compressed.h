/* The compressed quadtree of points that are already in Z order. */
#ifndef QUADTREE_COMPRESSED_H
#define QUADTREE_COMPRESSED_H

#include "base/tree.h"
#include "exact/morton_order.h"

/* The points must be distinct. The tree takes over their numbers, and the sequence is released. */
PER_WIDTH Tree quadtree_of_sorted(Sequence *leaves);

#endif
