/* The lines of `name value` that the summaries of several kinds share. */
#ifndef IO_EXPORT_SUMMARY_H
#define IO_EXPORT_SUMMARY_H

#include "io/stream/stream.h"
#include "io/text/figures.h"
#include "quadtree/cell_boxes.h"

void summarize_points(Buffer *out, const Sites *sites, Index attribute_count);

/* Returns the number of components. */
Index summarize_edges(Buffer *out, const Stream *stream, const Graph *graph);

/* `nodes` is what the kind calls them. */
void summarize_tree(Buffer *out, const Tree *tree, const char *nodes);

/* Releases the cells. */
void summarize_cells(Buffer *out, CellBoxes cells);

/* The range of the heights, and the count of each class of a scan. */
void summarize_scan(Buffer *out, Rows *rows);

#endif
