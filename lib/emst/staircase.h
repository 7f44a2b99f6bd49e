/* The closest pair between two sets that are far apart, by the chains of Löffler and Mulzer's
 * Claims 4.7 to 4.13 and a Monge search. */
#ifndef EMST_STAIRCASE_H
#define EMST_STAIRCASE_H

#include "exact/edge_order.h"

/* One of eight directions: each part is -1, 0 or 1. */
typedef struct {
    int x, y;
} Heading;

/* Directions are counted counterclockwise from the east, in sectors or in octants. */
enum { SECTORS = 32 };

/* The sector of the direction between the centres of two disjoint boxes, up to rounding. */
unsigned sector_between(const Box *from, const Box *to);

/* The nearest of the eight headings. */
static inline unsigned octant_of(unsigned sector) {
    return (sector + SECTORS / 16) / (SECTORS / 8) % 8;
}

Heading heading_of(unsigned octant);

static inline Heading heading_between(const Box *from, const Box *to) {
    return heading_of(octant_of(sector_between(from, to)));
}

/* A point of a staircase, or one that may become so. */
typedef union {
    struct {
        uint64_t across; /* set by sort_across */
        Index point;
    };
    Keyed keyed;
} Stair;

/* Sorts points across a heading: the order that keep_staircase needs. */
void sort_across(const Point *at, Heading heading, Stair *items, size_t count);

/* Keeps, in order, the points with no other in their closed right-angled cone along the heading
 * (side 1) or against it (side -1). Returns how many. */
size_t keep_staircase(const Point *at, Heading heading, int side, Stair *items, size_t count);

/* The least edge between two staircases of one heading, in linear time. */
KeyedEdge least_edge_between(const Metric *metric, const Stair *rows, size_t row_count,
                             const Stair *columns, size_t column_count);

#endif
