/* Numbers beside points and nodes, placed so that they keep clear of each other where they can. */
#ifndef IO_DRAW_LABELS_H
#define IO_DRAW_LABELS_H

#include "io/draw/canvas.h"

typedef struct {
    Point pixel; /* of what it names */
    Index number;
    bool is_node;
} Label;

/* Earlier labels choose their places first. The time is quadratic, so they must be few. */
void draw_labels(const Canvas *canvas, const Label *labels, size_t count);

#endif
