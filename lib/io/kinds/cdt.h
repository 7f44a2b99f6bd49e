/* The constrained Delaunay triangulation of a region. The body is a Cdt. */
#ifndef IO_KINDS_CDT_H
#define IO_KINDS_CDT_H

#include "delaunay/constrained/site_mesh.h"
#include "io/kinds/kind.h"
#include "io/stream/tile_sections.h"

/* Reads the rest of a dt or cdt stream, up to its end. Only that of a dt has a hull. */
Cdt read_any_triangles(Reader *reader, const Sites *sites);

/* Whether a stream of any kind is a finished tile. */
static inline bool has_frame(const Stream *stream) {
    return kind_of(stream->schema) == &cdt_kind && ((const Cdt *)stream->body)->tile.numbers;
}

/* The mesh of such a stream, with its region labelled. Fails if they do not make one. */
SiteMesh checked_mesh(const Stream *stream, const Cdt *cdt);

/* For a cdt that stands for a file of polygons and lines: it shows those, and no triangles. */
extern const Look look_of_shapes;

#endif
