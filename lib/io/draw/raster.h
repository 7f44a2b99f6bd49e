/* Marks merged into pixels, and written as runs of equal shade. */
#ifndef IO_DRAW_RASTER_H
#define IO_DRAW_RASTER_H

#include "io/text/text.h"

typedef struct {
    double pixel; /* its side in the picture: above 1 only in very large pictures */
    size_t columns, rows;
    float *ink; /* NULL until a mark is made; below 0 it is a dot's group, from -1 */
} Raster;

Raster raster_new(double width, double height);
void raster_line(Raster *raster, Point from, Point to, double weight);

void raster_fill(Raster *raster, Box box);

/* A group of -1 has the pen's own colour. */
void raster_dot(Raster *raster, Point p, int group);

/* Writes paths, and releases the raster. */
void raster_finish(Raster *raster, Buffer *out, const char *const *group_colours);

#endif
