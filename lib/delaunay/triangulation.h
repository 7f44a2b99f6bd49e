/* A triangulation as streams have it. */
#ifndef DELAUNAY_TRIANGULATION_H
#define DELAUNAY_TRIANGULATION_H

#include "base/fail.h"
#include "base/sort.h"

/* Counterclockwise, with a the least. */
typedef struct {
    Index a, b, c;
} Triangle;

/* The triangles are sorted. The hull runs counterclockwise from the lexicographically least point;
 * if there are no triangles it lists the collinear vertices in order. */
typedef struct {
    Triangle *triangles;
    Index triangle_count;
    Index *hull;
    Index hull_count;
} Triangulation;

/* Counterclockwise corners as an item for sort_triangles. */
static inline Keyed keyed_triangle(Index a, Index b, Index c) {
    if (a < b && a < c)
        return (Keyed){.key = pair_key(a, b), .a = c};
    return b < c ? (Keyed){.key = pair_key(b, c), .a = a} : (Keyed){.key = pair_key(c, a), .a = b};
}

/* Sorts the items, makes them the triangles of `dt`, and releases them. */
void sort_triangles(Triangulation *dt, Keyed *items, Index count);

/* A quick test that triangles and hull are the right number and close up into one surface. */
bool triangulation_check_fit(const Triangulation *dt, Index vertices, Fault *fault);

/* Writes the hull edges that are not an ascending side of a triangle, and returns how many. */
size_t hull_edges(const Triangulation *dt, Edge *edges);

/* Every edge once, with a < b, in no particular order. */
Graph triangulation_edges(const Triangulation *dt);

void triangulation_release(Triangulation *dt);

#endif
