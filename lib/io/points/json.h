/* Walking JSON text in place. A value is the part of the source that spells it. */
#ifndef IO_POINTS_JSON_H
#define IO_POINTS_JSON_H

#include "io/source/source.h"

/* Past white space, comment lines, and the record separators of GeoJSON sequences. */
const char *json_skip_space(const char *next);

/* The value that starts here. Fails if it is malformed or nested too deeply. */
Text json_value(const Source *source, const char *start);

/* Where the items of an array, or the members of an object, start. */
static inline const char *json_inside(Text value) {
    return value.bytes + 1;
}

/* These move through a value that json_value has accepted; they are false at its end. */
bool json_next_item(const Source *source, const char **cursor, Text *item);
bool json_next_member(const Source *source, const char **cursor, Text *key, Text *value);

/* A string without its quotes, escapes and all; any other value as it is. */
Text json_bare(Text value);

/* Sets a buffer to a value as text: a string decoded, null empty, others without their spacing. */
Text json_as_text(const Source *source, Text value, Buffer *buffer);

#endif
