/* The sections that every point-based stream starts with. */
#ifndef IO_STREAM_COMMON_H
#define IO_STREAM_COMMON_H

#include "io/stream/reader.h"
#include "io/text/output.h"

/* Reads the points and duplicates. With `keep_rows` their text stays in reader->rows. */
Sites read_sites(Reader *reader, bool keep_rows);

/* Reads them and, as they arrive, starts a stream of another kind with them. The next stage can
 * then parse while this one computes, and the text is never held. */
Sites relay_sites(Reader *reader, Output *output, const Schema *schema, Params params);

/* Starts a stream, up to its points. */
void write_rows(Output *output, const Schema *schema, Params params, const Rows *rows);
/* The same up to the header of the points section, for more rows than are at hand. */
void write_head(Output *output, const Schema *schema, Params params, const Rows *rows,
                uint64_t count);
void write_duplicates(Output *output, const Sites *sites);
void write_end(Output *output);

/* The first line, and the params section if there are any. */
void write_first_lines(Output *output, const Schema *schema, Params params);

#endif
