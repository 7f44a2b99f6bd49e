/* Hierarchies by complete linkage and by Ward's. Duplicates merge first. */
#ifndef LINKAGE_AGGLOMERATION_H
#define LINKAGE_AGGLOMERATION_H

#include "cluster/linkage.h"
#include "quadtree/cells.h"

typedef enum { LINK_COMPLETE, LINK_WARD } LinkRule;

/* The cells must have epsilon 1, and know their parents. */
PER_WIDTH Dendrogram agglomerate(const Sites *sites, const Cells *cells, LinkRule rule);

#endif
