/* Lines of `point neighbour distance`. */
#ifndef IO_EXPORT_NEIGHBOURS_H
#define IO_EXPORT_NEIGHBOURS_H

#include "io/stream/columns.h"
#include "io/stream/stream.h"
#include "proximity/nearest.h"

/* Points are named by their numbers or, if `rows` is set, by columns of those. */
typedef struct {
    const Rows *rows;
    const Column *columns;
    Index count;
} Naming;

typedef struct {
    const Sites *queries;
    bool are_own;       /* they are the tree's rows, and none is its own neighbour */
    const Sites *sites; /* the tree's */
    const Cells *cells;
    const Nearest *nearest; /* without lists, all within the distance are listed */
    double distance;        /* as a chord; or INFINITY */
    Naming query_names, names;
    bool as_csv;
} NeighbourListing;

/* Where the lists would have more entries, rows_with_neighbours is given no `nearest`. It then
 * searches by itself, and the cells must know their parents. */
enum { MOST_LIST_ENTRIES = SIZED(1 << 25, 500) };

/* With names, tabs stand between the fields. The neighbour's further names follow the distance. */
void write_neighbours(Output *output, const NeighbourListing *listing);

/* The same links as edges between vertices, each once. The queries must be the tree's own rows. */
Graph neighbour_graph(const NeighbourListing *listing);

/* The queries' rows, with the distance to the last of `k` neighbours, the mean distance to them all
 * and, if the points have names, those of the nearest. A row with fewer neighbours has no
 * distances. Without lists, all neighbours within the distance count, and their number is added. */
Rows rows_with_neighbours(const Rows *rows, const NeighbourListing *listing, Index k, Namer *namer);

#endif
