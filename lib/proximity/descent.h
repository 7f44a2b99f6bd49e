/* One query's search for its nearest entries under some nodes of a quadtree. */
#ifndef PROXIMITY_DESCENT_H
#define PROXIMITY_DESCENT_H

#include "proximity/nearest.h"
#include "proximity/shortlist.h"
#include "quadtree/capsules.h"
#include "quadtree/frontier.h"

/* Under a node with fewer points, measuring them all is cheaper than choosing. */
enum { BUCKET_SIZE = SIZED(24, 4) };

typedef struct {
    const Cells *cells;
    const Nearest *nearest;
    Shortlist list;
    Index query;    /* among the points of the list's metric */
    int64_t budget; /* of nodes to open depth first */
    Frontier frontier;
} Descent;

PER_WIDTH Descent descent_new(const Cells *cells, const Nearest *nearest, const Metric *metric);
PER_WIDTH void descent_release(Descent *descent);

/* Empties the list, and renews the budget. */
PER_WIDTH void start_query(Descent *descent, Index query);

/* Depth first. If that leaves the budget below 0, the list is incomplete. */
PER_WIDTH void search_under(Descent *descent, Ref ref, const Box *query);

/* The same with the nodes' capsules too, for a query far from points along lines. */
PER_WIDTH void search_capsules(Descent *descent, const Capsule *capsules, Ref ref,
                               const Box *query);

/* Starts again under some Refs. */
PER_WIDTH void search_best_first(Descent *descent, const Box *query, const NearRef *sources,
                                 size_t count);

#endif
