/* The parameters of streams. */
#ifndef IO_STREAM_PARAMS_H
#define IO_STREAM_PARAMS_H

#include "io/stream/kind.h"

/* A parameter that a stream lacks is 0. */
typedef struct {
    double c, c2, epsilon, range, width, height, radius;
} Params;

typedef struct {
    const char *name;
    size_t offset; /* in Params */
    KindSet kinds;
    bool required, whole;
    double least, most;
    const char *demand; /* those limits, in words */
} ParamRule;

/* In the order of streams, up to one without a name. */
extern const ParamRule param_rules[];

static inline double *param_of(Params *params, const ParamRule *rule) {
    return (double *)(void *)((char *)params + rule->offset);
}

/* A line `NAME VALUE` for each that a stream of this kind has. */
void add_params(Buffer *out, Kind kind, Params params);

/* Every cluster with this constant is a node of a cluster tree with these parameters. */
static inline double complete_from(Params params) {
    return params.c2 != 0 ? params.c2 : params.c;
}

#endif
