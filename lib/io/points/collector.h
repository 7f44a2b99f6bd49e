/* Gathers points one by one, for the formats in which each names its own attributes. */
#ifndef IO_POINTS_COLLECTOR_H
#define IO_POINTS_COLLECTOR_H

#include "io/source/geometry.h"
#include "io/source/source.h"

/* A part of one of the collector's buffers. */
typedef struct {
    size_t start, size;
} Span;

/* What a value was in JSON, as far as its text does not show it. */
typedef enum {
    FORM_NULL = 1,
    FORM_PLAIN_NUMBER = 2,
    FORM_OTHER_VALUE = 4, /* no string, and no number that would be known as one */
    FORM_EMPTY_STRING = 8,
    FORM_NUMERIC_STRING = 16,
    FORM_OTHER_STRING = 32
} Form;

typedef struct {
    Span value;
    unsigned form;    /* of the present value */
    unsigned forms;   /* of all that points have had */
    bool is_ordinate; /* z or m, which a property of the same name must not overwrite */
} Attribute;

/* Starts as {source}. */
typedef struct {
    Source *source;
    Buffer rows, values, name; /* the last is scratch */
    Index count;
    Attribute *attributes; /* in the order in which they first came */
    Index attribute_count;
    Index *slots; /* a hash table of the attributes */
    size_t slot_count;
    bool unfinished; /* earlier rows lack later attributes, or have marked strings */
} Collector;

/* Sets an attribute for the points that follow, until the next collector_forget. */
void collector_set(Collector *collector, const char *place, Text name, Text value, bool is_string);
void collector_forget(Collector *collector);

/* Adds a point, with any z and m as attributes. */
void collector_add(Collector *collector, const char *place, const Position *position);

/* Adds the points of a geometry, and rejects any other part of it. */
void collector_add_geometry(Collector *collector, const char *place, const Geometry *geometry);

/* Fails on an invalid point, or counts it if such are skipped. */
void collector_reject(Collector *collector, const char *place, Text text, const char *cause);

/* Fills source->set and releases the rest. */
void collector_finish(Collector *collector);

#endif
