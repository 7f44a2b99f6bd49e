/* The marks and bounds that the pictures of several kinds share. */
#ifndef IO_DRAW_MARKS_H
#define IO_DRAW_MARKS_H

#include "io/draw/canvas.h"
#include "quadtree/cell_boxes.h"

/* The width of a thin line among points that are about `spacing` pixels apart. */
static inline double thin_line(double spacing) {
    return MAX(MIN(spacing / 25, 1), 0.3);
}

/* `name` becomes the class of the group of marks. */
void draw_edges(Canvas *canvas, const char *name, Pen pen, const Point *at, const Graph *graph);

/* The same, but on a sphere an edge leaves the map at one side and comes back at the other. */
void draw_graph(Canvas *canvas, const char *name, Pen pen, const Sites *sites, const Graph *graph);

/* Outlines the cells, with lines of a width, and releases them. */
void draw_cells(Canvas *canvas, CellBoxes cells, double width);

/* The box of one or more points, and of their cells unless that would shrink the points to a
 * corner. Releases the cells. */
Box bounds_with_cells(const Sites *sites, CellBoxes cells);

#endif
