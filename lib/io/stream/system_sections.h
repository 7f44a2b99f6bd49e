/* The sections crs, system and projection, which say where on the Earth coordinates are. */
#ifndef IO_STREAM_SYSTEM_SECTIONS_H
#define IO_STREAM_SYSTEM_SECTIONS_H

#include "io/stream/reader.h"

void read_system_sections(Reader *reader);
void add_system_sections(Buffer *out, const Columns *columns);

/* The first row of the last, without its LF; nothing for coordinates that are simply planar. */
void add_projection_name(Buffer *out, const Columns *columns);

#endif
