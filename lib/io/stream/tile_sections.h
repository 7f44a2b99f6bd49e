/* The sections by which a pts or cdt stream is a tile, and tables of 64-bit numbers. */
#ifndef IO_STREAM_TILE_SECTIONS_H
#define IO_STREAM_TILE_SECTIONS_H

#include "base/tile_mark.h"
#include "io/stream/index_table.h"

/* Fingerprints are cut to what any program can hold as a double. */
#define FINGERPRINT_MASK (((uint64_t)1 << 48) - 1)

/* What a tool says when its result is no tile any more. */
#define FRAME_DROPPED                                                                              \
    "this is a tile, and its frame is dropped: the result may overlap its neighbours', or leave "  \
    "gaps"
#define TILE_ROWS_HINT "to tile only some rows, give --where to qdtiles"

/* The numbers are NULL if the stream has no such sections. */
TileMark read_tile_mark(Reader *reader);

/* Writes nothing if the rows are no tile. */
void write_tile_mark(Output *output, const TileMark *mark);

/* The rows of the section just taken, one number each. */
RowNumber *read_row_numbers(Reader *reader);
void write_row_numbers(Output *output, const char *name, const RowNumber *numbers, size_t count);

#endif
