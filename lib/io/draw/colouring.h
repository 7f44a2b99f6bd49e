/* Colours for points, from one of their columns. */
#ifndef IO_DRAW_COLOURING_H
#define IO_DRAW_COLOURING_H

#include "io/draw/canvas.h"
#include "io/stream/stream.h"

typedef struct {
    uint8_t *group; /* for each row */
    const char *colours[GROUP_COUNT];
    Buffer legend; /* one escaped line for each group in use */
} Colouring;

/* Numbers with many values get a ramp; anything else a colour for each of its first ten values. */
Colouring colour_by(Stream *stream, Column column);

/* A ramp over some numbers, in round steps. */
Colouring colour_numbers(const double *numbers, size_t count);

void add_legend(Buffer *out, const Colouring *colouring, double left);

#endif
