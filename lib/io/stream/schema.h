/* What the envelope of a stream must know of its kind. */
#ifndef IO_STREAM_SCHEMA_H
#define IO_STREAM_SCHEMA_H

#include "io/stream/columns.h"
#include "io/text/text.h"

enum { NEWEST_VERSION = 3, MOST_PARAMS = 3 };

/* The parameters of all kinds. One that a stream lacks is 0. */
typedef struct {
    double c, c2;                       /* of clusters */
    double epsilon;                     /* of well-separated pairs */
    double range;                       /* of a threaded quadtree's neighbours */
    double parts;                       /* 1 if Voronoi cells have them */
    double epsg;                        /* of contours */
    double width, height, radius;       /* of an image, and its growth */
    double job, tile, total, collinear; /* of tiles */
} Params;

typedef enum { PARAM_REQUIRED = 1, PARAM_WHOLE = 2, PARAM_NOT_BELOW_PREVIOUS = 4 } ParamFlags;

typedef struct {
    const char *name;
    size_t offset; /* of its field */
    unsigned flags;
    double least, most;
    const char *demand; /* those limits, in words */
} ParamRule;

/* The start of a rule. */
#define PARAM(field) #field, offsetof(Params, field)

static inline double *param_in(void *record, const ParamRule *rule) {
    return (double *)((char *)record + rule->offset);
}

typedef struct {
    const char *name, *article;
    const char *sections;              /* its own, with spaces between them */
    Index most_dimensions;             /* 0 if it has no points */
    ParamRule params[MOST_PARAMS + 1]; /* up to one without a name */
} Schema;

/* A stream spells the space of its points as two parameters, before those of its kind. */
typedef struct {
    double dimensions, sphere;
} SpaceParams;
extern const ParamRule space_rules[];

static inline bool has_points(const Schema *schema) {
    return schema->most_dimensions != 0;
}

static inline bool leaves_plane(const Schema *schema) {
    return schema->most_dimensions > 2;
}

#define COLUMN_SECTIONS "crs system projection columns types origins reading scaling vertical las"

/* Whether a section name has a meaning in this kind. */
bool schema_has_section(const Schema *schema, Text name);

/* The version of a stream with these parameters and columns: the lowest that will do. */
int stream_version(Params params, const Columns *columns);

/* A line `NAME VALUE` for each parameter that is required or set. */
void add_params(Buffer *out, const Schema *schema, Params params, Space space);

#endif
