/* Lines of `point neighbour distance`. */
#ifndef IO_EXPORT_NEIGHBOURS_H
#define IO_EXPORT_NEIGHBOURS_H

#include "io/stream/stream.h"
#include "proximity/nearest.h"

/* Points are named by their numbers or, if `stream` is set, by a column of it. */
typedef struct {
    const Stream *stream;
    Column column;
} Naming;

typedef struct {
    const Sites *queries;
    bool are_own; /* they are the tree's rows, and none is its own neighbour */
    const Cells *cells;
    const Nearest *nearest; /* without lists, all within the distance are listed */
    double distance;        /* as a chord; or INFINITY */
    Naming query_names, names;
    bool as_csv;
} NeighbourListing;

/* With names, tabs stand between the fields. */
void write_neighbours(Output *output, const NeighbourListing *listing);

/* The same links as edges between vertices, each once. The queries must be the tree's own rows. */
Graph neighbour_graph(const NeighbourListing *listing);

/* The queries' rows, with the distance to the last of `k` neighbours, the mean distance to them all
 * and, if the points have names, that of the nearest. A row with fewer neighbours has no distances.
 */
Rows rows_with_neighbours(const Rows *rows, const NeighbourListing *listing, Index k);

#endif
