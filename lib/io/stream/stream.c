#include "io/stream/stream.h"

#include "base/memory.h"

#include <math.h>

Stream stream_so_far(Reader *reader, Sites sites) {
    return (Stream){.schema = reader->schema,
                    .params = reader->params,
                    .rows = &reader->rows,
                    .sites = sites,
                    .reader = reader};
}

void refuse_stream(const Stream *stream, const Fault *fault) {
    if (stream->reader)
        reader_refuse(stream->reader, fault);
    if (fault->row == WHOLE_SECTION)
        fail("%s: %s", stream->rows->columns.source, fault->cause);
    fail("%s: row %zu of the points: %s", stream->rows->columns.source, fault->row + 1,
         fault->cause);
}
