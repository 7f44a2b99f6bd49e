/* The kinds of stream. */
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
    KIND_RQ,
    KIND_CURVES,
    KIND_SQ,
    KIND_NONE
} Kind;

typedef uint32_t KindSet;
#define KIND_BIT(kind) ((KindSet)1 << (kind))
#define ALL_KINDS (KIND_BIT(KIND_NONE) - 1)
#define IMAGE_KINDS (KIND_BIT(KIND_RQ) | KIND_BIT(KIND_CURVES) | KIND_BIT(KIND_SQ))
#define POINT_KINDS (ALL_KINDS & ~IMAGE_KINDS)
#define GRAPH_KINDS (KIND_BIT(KIND_GRAPH) | KIND_BIT(KIND_DT) | KIND_BIT(KIND_EMST))

enum { STREAM_VERSION = 1 };

const char *kind_name(Kind kind);
Kind kind_named(Text name);

/* Whether a section name has a meaning in this kind. */
bool kind_has_section(Kind kind, Text name);

/* Says what was expected, what came, and which tools turn the one into the other. */
void describe_wrong_kind(Buffer *message, Kind got, KindSet expected);

#endif
