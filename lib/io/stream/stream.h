/* A whole stream of any kind in memory, whether it was read as one or made from a file of points.
 */
#ifndef IO_STREAM_STREAM_H
#define IO_STREAM_STREAM_H

#include "io/stream/common.h"

typedef struct {
    const Schema *schema;
    Params params;
    Rows *rows;
    Sites sites;
    void *body;           /* the kind's own sections, as its file defines them */
    const Reader *reader; /* knows the line of each section; NULL if it was not read as a stream */
} Stream;

/* What has been read of a stream, with these sites. */
Stream stream_so_far(Reader *reader, Sites sites);

/* Fails with the place of a fault. */
_Noreturn void refuse_stream(const Stream *stream, const Fault *fault);

/* The numbers of a column that every row must have as its height. */
double *required_heights(const Stream *stream, const char *name, Column column);

/* Fails on a row without a height, with the remedy. */
_Noreturn void refuse_height(const Stream *stream, const char *name, Column column, Index row);

/* Adds a warning, which ends with the remedy, if duplicates differ in height. */
void review_duplicate_heights(const Sites *sites, const double *heights, const char *remedy,
                              Buffer *warnings);

/* Adds a word for a column that a shell will take as it is: its name, or else its number. */
void add_column_word(Buffer *out, const char *name, Column column);

#endif
