/* Gathers points one by one, for the formats in which each names its own attributes. */
#ifndef IO_POINTS_COLLECTOR_H
#define IO_POINTS_COLLECTOR_H

#include "io/points/source.h"

/* A stretch of one of the collector's buffers. */
typedef struct {
    size_t start, size;
} Span;

typedef struct {
    Span name, value;
    bool is_ordinate; /* z or m, which a property of the same name must not overwrite */
} Attribute;

/* Starts as {source}. */
typedef struct {
    Source *source;
    Buffer rows, values;
    Index count;
    Attribute *attributes; /* in the order in which they first came */
    Index attribute_count;
    Index *slots; /* a hash table of the attributes */
    size_t slot_count;
    bool ragged; /* earlier rows lack later attributes */
} Collector;

/* Sets an attribute for the points that follow, until the next collector_forget. */
void collector_set(Collector *collector, const char *place, Text name, Text value);
void collector_forget(Collector *collector);

/* Adds a point with 2 to 4 ordinates, the further ones as attributes named from `more`: "zm". */
void collector_add(Collector *collector, const char *place, const Text *ordinates, size_t count,
                   const char *more);

/* Fails on an invalid point, or counts it if such are skipped. */
void collector_reject(Collector *collector, const char *place, Text text, const char *cause);

/* Fills source->set and releases the rest. */
void collector_finish(Collector *collector);

#endif
