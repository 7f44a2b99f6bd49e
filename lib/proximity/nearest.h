/* The exact nearest neighbours of every row, from the compressed quadtree. */
#ifndef PROXIMITY_NEAREST_H
#define PROXIMITY_NEAREST_H

#include "base/threads.h"
#include "quadtree/cells.h"

/* The entries are the rows in Z order, without those duplicates that come too late to be anyone's
 * neighbour. Each vertex lists the `width` entries nearest to it, its own rows first. */
typedef struct {
    Point *at;          /* of each entry */
    Index *number;      /* its row */
    Index *first_entry; /* of each leaf, and the end */
    Index width;
    Index *lists;       /* one after the other: for each leaf, or each query */
    Index *list_of_row; /* the number of each row's list, or each query's */
} Nearest;

/* The width is k + 1, or the number of rows if that is less. The cells must have epsilon 1. */
PER_WIDTH Nearest find_nearest(const Sites *sites, const Cells *cells, Index k);

/* The same lists for given entries, a slice of leaves at a time, in any order and on any thread. */
typedef void ListTaker(void *context, Slice slice, const Index *lists);
PER_WIDTH void visit_nearest(const Cells *cells, const Nearest *entries, ListTaker *take,
                             void *context);

#if WIDTH <= 3
/* The same from pairs that cover all points, by Callahan and Kosaraju. */
PER_WIDTH Nearest nearest_from_pairs(const Sites *sites, const Cells *cells, const Graph *pairs,
                                     Index k);
#endif

/* The k nearest rows to each of other points. The cells must know their parents. */
PER_WIDTH Nearest nearest_to(const Sites *sites, const Cells *cells, const Sites *queries, Index k);

typedef union {
    struct {
        LengthKey distance;
        Index entry;
    };
    Keyed keyed;
} FoundEntry;

/* Sets `found` to the entries within a distance of a query, nearest first, and returns how many.
 * The entries must be all rows. */
PER_WIDTH size_t find_within(const Cells *cells, const Nearest *entries, const Sites *queries,
                             Index query, double distance, FoundEntry **found);

/* The sum, over every `stride`th leaf, of the other leaves within a distance. */
PER_WIDTH uint64_t count_within(const Cells *cells, double distance, Index stride);

typedef struct {
    Index query, entry;
    Scaled distance; /* as it is told */
} Neighbour;

/* Keeps those within a limit, which may be infinite, and sets their distances. Returns how many. */
PER_WIDTH size_t measure_neighbours(const Sites *queries, const Nearest *nearest, double limit,
                                    Neighbour *neighbours, size_t count);

/* The entries without lists, and with room for them. */
PER_WIDTH Nearest nearest_entries(const Sites *sites, const Cells *cells, Index width);
PER_WIDTH Nearest nearest_new(const Sites *sites, const Cells *cells, Index k);
PER_WIDTH void nearest_release(Nearest *nearest);

#endif
