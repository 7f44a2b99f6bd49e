/* The Voronoi diagram, clipped to a window, from the Delaunay triangulation. */
#ifndef VORONOI_DIAGRAM_H
#define VORONOI_DIAGRAM_H

#include "base/scaled.h"
#include "voronoi/clip_window.h"

/* The cell of row r is cells[starts[r]..starts[r + 1]), counterclockwise from its least number. A
 * duplicate has none of its own. */
typedef struct {
    Window window;
    Point *corners; /* each once, in Z order */
    Index corner_count;
    Index *cells;
    size_t *starts;
    Index row_count;
    /* Only if cells were clipped to polygons; else NULL. Row r has the parts from first_parts[r],
     * part p the rings from first_rings[p], and ring i the corners from cells[ring_starts[i]], each
     * up to the next one's. A part's first ring is its outer one, and holes run clockwise. */
    size_t *first_parts, *first_rings, *ring_starts;
} Diagram;

/* What rounding has done to the cells: how many it left without area, and how many were replaced by
 * their hulls, and so may not share their sides. */
typedef struct {
    Index thin, unshared;
} RoundingHarm;

/* Takes over the window. Fails if the triangles do not tile their hull. */
bool voronoi_diagram(const Sites *sites, const Triangulation *dt, Window window, Diagram *diagram,
                     RoundingHarm *harm, Fault *fault);

/* Where the rings of a row's cell start, and after them where the last ends. */
const size_t *cell_rings(const Diagram *diagram, Index row, size_t *count);

Scaled cell_area(const Diagram *diagram, Index row);
void diagram_release(Diagram *diagram);

#endif
