/* What the envelope of a stream must know of its kind. */
#ifndef IO_STREAM_SCHEMA_H
#define IO_STREAM_SCHEMA_H

#include "io/text/text.h"

enum { NEWEST_VERSION = 2, MOST_PARAMS = 4 };

/* In the order of the kind's rules. A parameter that a stream lacks is 0. */
typedef struct {
    double of[MOST_PARAMS];
} Params;

typedef enum {
    PARAM_REQUIRED = 1,
    PARAM_WHOLE = 2,
    PARAM_NOT_BELOW_PREVIOUS = 4,
    PARAM_OF_VERSION_2 = 8 /* a reader that dropped it would misread the stream */
} ParamFlags;

typedef struct {
    const char *name;
    unsigned flags;
    double least, most;
    const char *demand; /* those limits, in words */
} ParamRule;

typedef struct {
    const char *name, *article;
    const char *sections; /* its own, with spaces between them */
    bool has_points;
    ParamRule params[MOST_PARAMS + 1]; /* up to one without a name */
} Schema;

/* The first rules of a kind that is not bound to the plane. Its rows hold what they say. */
enum { PARAM_DIMENSIONS, PARAM_SPHERE, SPACE_PARAM_COUNT };
#define ANY_SPACE_PARAMS SPACE_PARAMS(MOST_DIMENSIONS, "from 3 to 8")
#define SPACE_PARAMS(most, demand)                                                                 \
    {"dimensions", PARAM_WHOLE | PARAM_OF_VERSION_2, 3, most, demand}, {                           \
        "sphere", PARAM_OF_VERSION_2, 1e-100, 1e100, "from 1e-100 to 1e100"                        \
    }

static inline bool leaves_plane(const Schema *schema) {
    return schema->params->name && !strcmp(schema->params->name, "dimensions");
}

#define COLUMN_SECTIONS "crs columns types origins reading scaling vertical las"

/* Whether a section name has a meaning in this kind. */
bool schema_has_section(const Schema *schema, Text name);

/* The version of a stream with these parameters: the lowest that will do. */
int stream_version(const Schema *schema, Params params);

/* A line `NAME VALUE` for each parameter that is required or set. */
void add_params(Buffer *out, const Schema *schema, Params params);

#endif
