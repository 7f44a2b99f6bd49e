/* The ways from a tree back to the triangulation, among which --method chooses. */
#ifndef CLI_WAY_BACK_H
#define CLI_WAY_BACK_H

#include "delaunay/paper/deterministic.h"
#include "io/stream/reader.h"

typedef enum { WAY_FAST, WAY_PAPER, WAY_DETERMINISTIC } WayBack;

#define WAY_BACK_OPTION(value)                                                                     \
    { 0, "method", "METHOD", "fast, paper, deterministic (default fast)", &(value) }

/* Takes the value of that option. */
WayBack way_back_argument(const char *method);

/* The reader refuses a quadtree that is not that of the sites. Their points are dropped. */
Triangulation cli_triangulate_quadtree(const Reader *reader, Sites *sites, const Tree *quadtree,
                                       WayBack way);

void report_reds(RedCounts reds);

#endif
