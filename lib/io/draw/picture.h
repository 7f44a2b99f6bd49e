/* Streams as the layers of one SVG picture. */
#ifndef IO_DRAW_PICTURE_H
#define IO_DRAW_PICTURE_H

#include "io/draw/canvas.h"
#include "io/stream/stream.h"

enum { MOST_LABELS = 2000, MOST_WITH_NODE_LABELS = 200 };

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

/* How a kind looks. Its points are drawn for it. */
typedef struct {
    /* `spacing` is about the pixels between neighbouring points. */
    void (*draw)(Canvas *canvas, const Stream *stream, double spacing);
    /* The box that it needs. Not asked of a stream of no points. */
    Box (*bounds)(const Stream *stream);
    bool y_down; /* as in an image */
    bool hides_points;
    /* If it is coloured by numbers of its own: a new array of them. */
    double *(*levels)(const Stream *stream, size_t *count);
    /* If it has a tree: a new array with the place for each node's label, or NaN for none. */
    Point *(*node_places)(const Stream *stream, Index *count);
} Look;

typedef struct {
    Stream stream;
    const Look *look;
} Layer;

Omissions draw_picture(Buffer *out, Layer *layers, size_t count, PictureOptions options);

/* The bounds of a kind that shows nothing beyond its points. */
Box bounds_of_points(const Stream *stream);

#endif
