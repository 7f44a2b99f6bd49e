/* The closest pair between two sets that are far apart, by the chains of Löffler and Mulzer's
 * Claims 4.7 to 4.13 and a Monge search. */
#ifndef EMST_STAIRCASE_H
#define EMST_STAIRCASE_H

#include "exact/edge_order.h"

/* One of eight directions: each part is -1, 0 or 1. */
typedef struct {
    int x, y;
} Heading;

/* The heading nearest to the direction between the centres of two disjoint boxes. */
Heading heading_between(const Box *from, const Box *to);

/* Sorts items, whose `a` is a point, across a heading: the order that keep_staircase needs. */
void sort_across(const Point *at, Heading heading, Keyed *items, size_t count);

/* Keeps, in order, the points with no other in their closed right-angled cone along the heading
 * (side 1) or against it (side -1). Returns how many. */
size_t keep_staircase(const Point *at, Heading heading, int side, Keyed *items, size_t count);

/* The least edge between two staircases of one heading, in linear time. `steps` counts the edges
 * that it compares. */
KeyedEdge least_edge_between(const Metric *metric, const Keyed *rows, size_t row_count,
                             const Keyed *columns, size_t column_count, uint64_t *steps);

#endif
