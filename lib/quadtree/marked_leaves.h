/* A growing set of marked leaves in a quadtree, and the nearest of them to a point. */
#ifndef QUADTREE_MARKED_LEAVES_H
#define QUADTREE_MARKED_LEAVES_H

#include "quadtree/cells.h"

typedef struct {
    const Cells *cells; /* which know their parents */
    bool *has_mark;     /* for each Ref, in or under it */
} MarkedLeaves;

PER_WIDTH MarkedLeaves no_marked_leaves(const Cells *cells);
PER_WIDTH void mark_leaf(MarkedLeaves *marks, Index leaf);

/* The nearest marked leaf within a distance of a leaf, the first row on a tie; or NO_INDEX. */
PER_WIDTH Index nearest_mark(const MarkedLeaves *marks, Index leaf, Length distance);

#endif
