/* An SVG picture of a box of the plane, whose size stays bounded whatever is drawn. */
#ifndef IO_DRAW_CANVAS_H
#define IO_DRAW_CANVAS_H

#include "io/text/text.h"

/* Dots have groups below this, each with a colour. A shorter list of colours is padded with NULL.
 */
enum { GROUP_COUNT = 31 };

typedef struct {
    const char *colour;
    double width; /* of a line, or the radius of a dot */
    double opacity;
    double fill_opacity;              /* of rings and frames */
    const char *const *group_colours; /* for dots; NULL if all have `colour` */
} Pen;

typedef struct {
    Buffer *out;
    Point origin; /* of the view */
    int exponent; /* differences are scaled by 2^-exponent, */
    double scale; /* and then by this, to pixels */
    double width, height;
    bool y_down;     /* as in an image */
    Point offset;    /* of the origin in the picture */
    double west;     /* the longitude at which a map of the sphere starts */
    uint64_t merged; /* marks that were not drawn one by one */
    /* The colours of the rows, or the levels, of the stream that is being drawn; NULL if they have
     * none. */
    const uint8_t *row_groups;
    const char *const *group_colours;
    struct Stroke *stroke;
} Canvas;

/* The longer side of the picture is `size` pixels. */
Canvas canvas_new(Buffer *out, Box view, double size, double margin);

Point canvas_pixel(const Canvas *canvas, Point p);
double canvas_length(const Canvas *canvas, Point a, Point b);
bool canvas_shows(const Canvas *canvas, Point pixel);

/* Calls `paint` twice: to count its marks by size, and to draw them. If there are too many, the
 * smallest are merged into shaded pixels. */
typedef void Painter(Canvas *canvas, const void *context);
void canvas_stroke(Canvas *canvas, const char *name, Pen pen, Painter *paint, const void *context);

/* The marks that a painter can make. */
void canvas_line(Canvas *canvas, Point a, Point b);
void canvas_dot(Canvas *canvas, Point p, int group);
void canvas_ring(Canvas *canvas, Point centre, double pixel_radius);
void canvas_frame(Canvas *canvas, Box box, double pixel_padding);
/* Fills the rings, of which number i is at[corners[starts[i]..starts[i + 1])]. Holes run clockwise.
 * A polygon that is merged is left out. */
void canvas_polygon(Canvas *canvas, const Point *at, const Index *corners, const size_t *starts,
                    size_t ring_count, int group);
void canvas_block(Canvas *canvas, Box box); /* filled, also when it is merged */

/* A number of pixels, to two decimals. */
void add_pixels(Buffer *out, double value);

/* Text for XML, which has no way to write most control characters. */
void add_xml_text(Buffer *out, Text text);

#endif
