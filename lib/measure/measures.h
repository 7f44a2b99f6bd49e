/* Figures that describe a structure. */
#ifndef MEASURE_MEASURES_H
#define MEASURE_MEASURES_H

#include "base/tree.h"
#include "delaunay/triangulation.h"
#include "measure/scaled.h"

Scaled hull_area(const Point *at, const Triangulation *dt);

/* In degrees; there must be a triangle. */
double least_angle(const Point *at, const Triangulation *dt);

typedef struct {
    Scaled total, shortest, longest;
    Index most_degree, components;
} GraphMeasures;

GraphMeasures measure_graph(const Sites *sites, const Graph *graph);

/* The bounding box of each Ref. */
Box *ref_boxes(const Sites *sites, const Tree *tree);

static inline Point box_centre(Box box) {
    return (Point){box.low.x == box.high.x ? box.low.x : box.low.x / 2 + box.high.x / 2,
                   box.low.y == box.high.y ? box.low.y : box.low.y / 2 + box.high.y / 2};
}

#endif
