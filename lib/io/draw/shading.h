/* Marks merged into pixels, and written as runs of equal shade. */
#ifndef IO_DRAW_SHADING_H
#define IO_DRAW_SHADING_H

#include "io/text/text.h"

typedef struct {
    double pixel; /* its side in the picture: above 1 only in very large pictures */
    size_t columns, rows;
    float *ink; /* NULL until a mark is made; below 0 it is a dot's group, from -1 */
} Shading;

Shading shading_new(double width, double height);
void shading_line(Shading *shading, Point from, Point to, double weight);

void shading_fill(Shading *shading, Box box);

void shading_dot(Shading *shading, Point p);

/* Paints over what was there, in the colour of a group. */
void shading_disc(Shading *shading, Point p, double radius, int group);

/* Writes paths, and releases the shading. */
void shading_finish(Shading *shading, Buffer *out, const char *const *group_colours);

#endif
