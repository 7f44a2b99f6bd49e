/* Parsing a section's rows on every thread. Each in turn reads a chunk, and parses it while it is
 * still in that thread's cache and the others read on. */
#ifndef IO_STREAM_ROW_CHUNKS_H
#define IO_STREAM_ROW_CHUNKS_H

#include "io/stream/reader.h"

typedef struct {
    /* Returns how many rows come before the first bad one. `first` rows came before the chunk. */
    size_t (*parse)(void *context, Chunk chunk, size_t first);
    /* Gets the first bad row, as one of the section just taken, and should fail. */
    void (*refuse)(void *context, const Reader *reader, uint64_t row, Text line);
    /* NULL, or gets the sound chunks one at a time, in order. */
    void (*pass_on)(void *context, Chunk chunk);
    void *context;
    bool goes_on; /* into sections of the same name that follow */
} RowParser;

/* How many more rows are worth making room for. A count is believed only as far as the input so far
 * makes it plausible. */
size_t plausible_rows(const Reader *reader, uint64_t wanted);

/* Parses up to `most` of the rows that are left, and returns how many. */
size_t parse_rows(Reader *reader, size_t most, RowParser parser);

#endif
