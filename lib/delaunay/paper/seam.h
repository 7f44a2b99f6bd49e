/* Joining Delaunay triangulations whose points are mingled (Kirkpatrick, 1979). Inserting a point
 * is the case in which one of the two is that point alone. */
#ifndef DELAUNAY_PAPER_SEAM_H
#define DELAUNAY_PAPER_SEAM_H

#include "delaunay/rings.h"

/* An insertion that adds and deletes more edges than this is undone. */
enum { MOST_CHANGES = SIZED(64, 6) };

/* An edge that came or went. The darts are those before its own, in the rings at its ends. */
typedef struct {
    Edge ends;
    Dart dart, before_a, before_b;
    bool was_added;
} EdgeChange;

/* Triangulations of disjoint sets of the vertices, which share rings. At first each is alone. */
typedef struct {
    Rings rings;
    Pool pool;
    Dart *leaving; /* a dart out of each vertex, or NO_INDEX */
    bool is_on_trial;
    size_t change_count; /* in that trial */
    EdgeChange changes[MOST_CHANGES + 1];
} Patchwork;

Patchwork patchwork_new(const Point *at, Index vertex_count);
void patchwork_release(Patchwork *patches);

/* The result, once all are one. `number` is as for rings_finish. Releases the patchwork. */
Triangulation patchwork_finish(Patchwork *patches, const Index *number);

/* NO_INDEX once the ring has come round. */
static inline Dart dart_after(const Patchwork *patches, Dart dart) {
    const Link link = patches->rings.links.of[dart];
    return link.next == patches->leaving[link.origin] ? NO_INDEX : link.next;
}

/* Visits the darts out of a vertex, counterclockwise. */
#define EACH_DART(dart, patches, vertex)                                                           \
    for (Dart(dart) = (patches)->leaving[vertex]; (dart) != NO_INDEX;                              \
         (dart) = dart_after(patches, dart))

bool has_edge(const Patchwork *patches, Edge edge);

/* Whether no neighbour of either end is nearer to both than they are to each other. That holds for
 * an edge of the minimum spanning tree. Between two whole triangulations it shows that the disc on
 * the edge is empty, so that the edge belongs to the triangulation of their union. */
bool may_start_seam(const Patchwork *patches, Edge edge);

/* Adds such an edge, unless it is there, and the whole seam that it crosses. */
void sew_seam(Patchwork *patches, Edge edge);

/* The same within MOST_CHANGES. If it takes more, all is left as it was and this returns false. */
bool try_seam(Patchwork *patches, Edge edge);

/* Deletes the edges at a vertex. */
void unpick(Patchwork *patches, Index vertex);

#endif
