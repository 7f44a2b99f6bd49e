#include "io/draw/marks.h"

#include "base/memory.h"
#include "base/scaled.h"
#include "base/sites.h"
#include "geodesy/sphere.h"

typedef struct {
    const Point *at;
    const Graph *graph;
} Segments;

static void paint_edges(Canvas *canvas, const void *context) {
    const Segments *segments = context;
    const Edge *edges = segments->graph->edges;
    for (size_t i = 0; i < segments->graph->count; i++)
        canvas_line(canvas, segments->at[edges[i].a], segments->at[edges[i].b]);
}

void draw_edges(Canvas *canvas, const char *name, Pen pen, const Point *at, const Graph *graph) {
    canvas_stroke(canvas, name, pen, paint_edges, &(Segments){at, graph});
}

static void paint_world_edges(Canvas *canvas, const void *context) {
    const Segments *segments = context;
    for (const Edge *edge = segments->graph->edges;
         edge < segments->graph->edges + segments->graph->count; edge++) {
        const MapLine line =
            line_on_map(segments->at[edge->a], segments->at[edge->b], canvas->west);
        for (size_t i = 0; i < line.count; i += 2)
            canvas_line(canvas, line.ends[i], line.ends[i + 1]);
    }
}

void draw_graph(Canvas *canvas, const char *name, Pen pen, const Sites *sites, const Graph *graph) {
    canvas_stroke(canvas, name, pen, sites->space.radius > 0 ? paint_world_edges : paint_edges,
                  &(Segments){sites->at, graph});
}

static void paint_cells(Canvas *canvas, const void *context) {
    const CellBoxes *cells = context;
    for (size_t i = 0; i < cells->count; i++) {
        const Point low = cells->items[i].box.low, high = cells->items[i].box.high,
                    middle = box_centre(cells->items[i].box);
        canvas_line(canvas, low, (Point){high.x, low.y});
        canvas_line(canvas, low, (Point){low.x, high.y});
        canvas_line(canvas, (Point){high.x, low.y}, high);
        canvas_line(canvas, (Point){low.x, high.y}, high);
        if (cells->quartered) {
            canvas_line(canvas, (Point){low.x, middle.y}, (Point){high.x, middle.y});
            canvas_line(canvas, (Point){middle.x, low.y}, (Point){middle.x, high.y});
        }
    }
}

void draw_cells(Canvas *canvas, CellBoxes cells, double width) {
    canvas_stroke(canvas, "cells", (Pen){"#4f9d8f", width, 1, 0, NULL}, paint_cells, &cells);
    release(cells.items);
}

Box bounds_with_cells(const Sites *sites, CellBoxes cells) {
    const Box points = bounding_box(sites->at, sites->count);
    Box squares = cells.count ? cells.items[0].box : points;
    for (size_t i = 1; i < cells.count; i++)
        squares = box_union(squares, cells.items[i].box);
    release(cells.items);
    return scaled_ratio(distance_between(squares.low, squares.high),
                        distance_between(points.low, points.high)) < 3
               ? box_union(points, squares)
               : points;
}
