/* The sections before `points`, which carry the Columns. formats/README.md defines them. */
#ifndef IO_STREAM_COLUMN_SECTIONS_H
#define IO_STREAM_COLUMN_SECTIONS_H

#include "io/stream/reader.h"

/* Fills in reader->rows.columns, whose space must be set. Returns whether they say how many
 * attributes there are. */
bool read_column_sections(Reader *reader);

/* Once the first row has shown how many attributes a stream without names has. */
void complete_columns(Columns *columns, Index attributes);

/* Leaves out each section that would say only what a reader assumes without it. */
void add_column_sections(Buffer *out, const Columns *columns);

#endif
