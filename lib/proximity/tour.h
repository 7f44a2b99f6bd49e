/* A closed tour of the rows, at most twice as long as the shortest. */
#ifndef PROXIMITY_TOUR_H
#define PROXIMITY_TOUR_H

#include "base/scaled.h"

/* All rows, from row 0: a preorder of the spanning tree, with duplicates after their vertices. */
PER_WIDTH Index *tour_of_tree(const Sites *sites, const Graph *tree);

PER_WIDTH Scaled tour_length(const Sites *sites, const Index *tour);

/* Its steps between different vertices, as a stream has edges. */
PER_WIDTH Graph tour_edges(const Sites *sites, const Index *tour);

#endif
