#include "io/export/summary.h"

#include "base/memory.h"
#include "base/sites.h"
#include "io/stream/column_values.h"
#include "io/stream/earth.h"
#include "io/stream/height_values.h"
#include "space/algorithms.h"

static void summarize_axis(Buffer *out, const Sites *sites, Index axis) {
    double ends[] = {DBL_MAX, -DBL_MAX};
    for (size_t row = 0; row < sites->count; row++) {
        const double value = sites->coordinates[row * width_of(sites->space) + axis];
        ends[0] = MIN(ends[0], value);
        ends[1] = MAX(ends[1], value);
    }
    for (int end = 0; end < 2; end++) {
        buffer_add_string(out, end ? "max_" : "min_");
        add_figure(out, (char[]){"xyz45678"[axis], '\0'}, plain(ends[end]));
    }
}

void summarize_points(Buffer *out, const Sites *sites, Index attribute_count) {
    add_count(out, "points", sites->count);
    add_count(out, "vertices", vertex_count(sites));
    add_count(out, "duplicates", sites->duplicate_count);
    add_count(out, "attributes", attribute_count);
    if (!sites->count)
        return;
    const Box box = bounding_box(sites->at, sites->count);
    add_figure(out, "min_x", plain(box.low.x));
    add_figure(out, "min_y", plain(box.low.y));
    add_figure(out, "max_x", plain(box.high.x));
    add_figure(out, "max_y", plain(box.high.y));
    for (Index axis = 2; sites->space.radius == 0 && axis < dimensions_of(sites->space); axis++)
        summarize_axis(out, sites, axis);
}

Index summarize_edges(Buffer *out, const Stream *stream, const Graph *graph) {
    const Sites sites = measurable_sites(&stream->rows->columns, &stream->sites);
    const GraphMeasures measures = IN_SPACE(sites.space, measure_graph)(&sites, graph);
    add_count(out, "edges", graph->count);
    add_figure(out, "weight", measures.total);
    if (graph->count) {
        add_figure(out, "shortest_edge", measures.shortest);
        add_figure(out, "longest_edge", measures.longest);
    }
    add_count(out, "max_degree", measures.most_degree);
    return measures.components;
}

void summarize_tree(Buffer *out, const Tree *tree, const char *nodes) {
    Ancestry ancestry = tree_ancestry(tree);
    Index depth = 0;
    for (Index i = 0; i < tree->leaf_count; i++)
        depth = MAX(depth, ancestry.depth[i]);
    ancestry_release(&ancestry);
    add_count(out, nodes, tree->node_count);
    add_count(out, "depth", depth);
}

void summarize_cells(Buffer *out, CellBoxes cells) {
    Level lowest = INT32_MAX, highest = INT32_MIN;
    for (size_t i = 0; i < cells.count; i++) {
        lowest = MIN(lowest, cells.items[i].level);
        highest = MAX(highest, cells.items[i].level);
    }
    release(cells.items);
    add_count(out, "cells", cells.count);
    if (cells.count)
        buffer_format(out, "min_level %d\nmax_level %d\n", lowest, highest);
}

static void summarize_classes(Buffer *out, Rows *rows, Column column) {
    uint64_t counts[UINT8_MAX + 1] = {0};
    double *classes = scan_column(rows, column);
    for (Index row = 0; classes && row < rows->count; row++)
        if (classes[row] >= 0 && classes[row] <= UINT8_MAX && classes[row] == floor(classes[row]))
            counts[(size_t)classes[row]]++;
    for (unsigned code = 0; code <= UINT8_MAX; code++)
        if (counts[code])
            buffer_format(out, "class_%u %llu\n", code, (unsigned long long)counts[code]);
    release(classes);
}

void summarize_scan(Buffer *out, Rows *rows) {
    const Column height = height_of(&rows->columns),
                 classes = attribute_among(&rows->columns, "classification");
    double *plain_numbers = height == NO_INDEX ? NULL : scan_column(rows, height);
    double *heights = plain_numbers ? height_numbers(rows, height) : NULL, low = INFINITY,
           high = -INFINITY;
    for (Index row = 0; heights && row < rows->count; row++) {
        low = heights[row] < low ? heights[row] : low;
        high = heights[row] > high ? heights[row] : high;
    }
    if (low <= high) {
        add_figure(out, "min_height", plain(low));
        add_figure(out, "max_height", plain(high));
    }
    if (classes != NO_INDEX)
        summarize_classes(out, rows, classes);
    RELEASE_ALL(plain_numbers, heights);
}
