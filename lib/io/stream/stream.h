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

#endif
