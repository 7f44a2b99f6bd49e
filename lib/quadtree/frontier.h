/* The cells that a best-first search has yet to open, in a heap by their exact gaps to a box. */
#ifndef QUADTREE_FRONTIER_H
#define QUADTREE_FRONTIER_H

#include "quadtree/cells.h"

typedef struct {
    Length gap;
    Ref ref;
} Prospect;

/* Starts as {0}. The nearest is first. */
typedef struct {
    Prospect *heap;
    size_t count;
} Frontier;

PER_WIDTH void frontier_push(Frontier *frontier, const Cells *cells, Ref ref, const Box *from);
PER_WIDTH Ref frontier_pop(Frontier *frontier);

#endif
