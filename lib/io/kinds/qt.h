/* The compressed quadtree. The body is a Tree. */
#ifndef IO_KINDS_QT_H
#define IO_KINDS_QT_H

#include "io/kinds/kind.h"
#include "quadtree/cells.h"

Tree read_quadtree(Reader *reader, const Sites *sites);

/* The cells of a quadtree that has been read; refuses it if it is wrong. */
Cells checked_cells(const Reader *reader, const Sites *sites, const Tree *quadtree, double epsilon);

/* Both steps, up to the end of a qt stream, for an epsilon of 1. */
Cells read_cells(Reader *reader, const Sites *sites);

/* These also serve the kinds whose bodies start with a quadtree. */
void write_quadtree(Output *output, const void *body);
void summarize_quadtree(Buffer *out, const Stream *stream);
void open_quadtree_cells(Part *part);
void draw_quadtree(Canvas *canvas, const Stream *stream, double spacing);
Box quadtree_bounds(const Stream *stream);

#endif
