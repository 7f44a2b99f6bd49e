/* The boundary of a grown image. */
#ifndef IO_KINDS_CURVES_H
#define IO_KINDS_CURVES_H

#include "io/kinds/rq.h"
#include "region/dilation/boundary.h"

typedef struct {
    Region region;     /* before it is grown */
    Boundary boundary; /* its curves are closed */
} CurvesBody;

#define GROWN_IMAGE_PARAMS                                                                         \
    IMAGE_PARAMS, {                                                                                \
        PARAM(radius), PARAM_REQUIRED, 0, MOST_RADIUS, "from 0 to 1e12"                            \
    }

CurvesBody read_curves_body(Reader *reader);

/* These also serve the kind whose body starts with this one. */
void write_curves_body(Output *output, const void *body);
bool certify_curves(const Stream *stream, Fault *fault);
void summarize_curves(Buffer *out, const Stream *stream);
void open_curves(Part *part);
void open_pieces(Part *part);
void draw_boundary(Canvas *canvas, const Stream *stream);
Box curves_bounds(const Stream *stream);

#endif
