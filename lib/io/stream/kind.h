/* The kinds of stream, and their parameters. */
#ifndef IO_STREAM_KIND_H
#define IO_STREAM_KIND_H

#include "io/text/text.h"

/* KIND_NONE is any input that is not a stream. */
typedef enum {
    KIND_DT,
    KIND_CT,
    KIND_CQ,
    KIND_QT,
    KIND_WSPD,
    KIND_EMST,
    KIND_GRAPH,
    KIND_BQ,
    KIND_GUIDE,
    KIND_TQ,
    KIND_NONE
} Kind;

typedef uint32_t KindSet;
#define KIND_BIT(kind) ((KindSet)1 << (kind))
#define ALL_KINDS (KIND_BIT(KIND_NONE) - 1)
#define POINT_KINDS ALL_KINDS
#define GRAPH_KINDS (KIND_BIT(KIND_GRAPH) | KIND_BIT(KIND_DT) | KIND_BIT(KIND_EMST))

enum { STREAM_VERSION = 1 };

/* A parameter that a stream lacks is 0. */
typedef struct {
    double c, c2, epsilon, range;
} Params;

const char *kind_name(Kind kind);
Kind kind_named(Text name);

/* Whether a section name has a meaning in this kind. */
bool kind_has_section(Kind kind, Text name);

/* Says what was expected, what came, and which tools turn the one into the other. */
void describe_wrong_kind(Buffer *message, Kind got, KindSet expected);

/* A line `NAME VALUE` for each that is there. */
void add_params(Buffer *out, Params params);

/* Every cluster with this constant is a node of a cluster tree with these parameters. */
static inline double complete_from(Params params) {
    return params.c2 != 0 ? params.c2 : params.c;
}

#endif
