/* Streams as the layers of one SVG picture. */
#ifndef IO_DRAW_PICTURE_H
#define IO_DRAW_PICTURE_H

#include "io/draw/canvas.h"
#include "io/export/subject.h"

enum { MOST_LABELS = 2000 };

typedef struct {
    const Box *view; /* NULL to show everything */
    double size;
    bool labels;
    const char *colour_column; /* or NULL */
} PictureOptions;

/* What was left out to keep the file small. */
typedef struct {
    uint64_t merged, unlabelled;
} Omissions;

Omissions draw_picture(Buffer *out, Subject *layers, size_t count, PictureOptions options);

/* One stream without its points. `spacing` is about the pixels between neighbouring points. */
void draw_structure(Canvas *canvas, const Stream *stream, double spacing);

/* The box that a stream needs; false if it shows nothing. */
bool structure_bounds(const Stream *stream, Box *bounds);

#endif
