/* A depth-first order of a spanning tree. */
#ifndef BASE_PREORDER_H
#define BASE_PREORDER_H

#include "base/fail.h"

/* The tree's vertices, which are below `rows` and include 0, in a preorder from vertex 0.
 * There must be one edge fewer than vertices. NULL if they are still no tree. */
Index *tree_preorder(const Graph *tree, Index rows);

/* For each place of such an order but the first, the place of its parent. */
Index *preorder_parents(const Graph *tree, const Index *order, Index rows);

/* Describes edges that are no spanning tree, and returns false. */
bool fault_no_spanning_tree(Fault *fault);

#endif
