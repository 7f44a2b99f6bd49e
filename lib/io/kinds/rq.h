/* The region quadtree of an image. The body is a Region. */
#ifndef IO_KINDS_RQ_H
#define IO_KINDS_RQ_H

#include "io/kinds/kind.h"

#define IMAGE_PARAMS                                                                               \
    {PARAM(width), PARAM_REQUIRED | PARAM_WHOLE, 1, MOST_PIXELS_ACROSS, "from 1 to 4294967296"}, { \
        PARAM(height), PARAM_REQUIRED | PARAM_WHOLE, 1, MOST_PIXELS_ACROSS, "from 1 to 4294967296" \
    }

static inline Params image_params(const Region *region, double radius) {
    return (Params){
        .width = (double)region->width, .height = (double)region->height, .radius = radius};
}

Region read_region(Reader *reader);

/* These also serve the kinds whose bodies start with a Region. */
void write_region(Output *output, const void *body);
void draw_region(Canvas *canvas, const Stream *stream, double spacing);
Box region_bounds(const Stream *stream);

#endif
