#include "io/kinds/any_points.h"

#include "base/memory.h"
#include "io/kinds/kind.h"
#include "io/stream/tile_sections.h"

PointSet read_point_set(Input *input, PointOptions options) {
    const Kind *kind = peek_kind(input);
    if (!kind && options.format != FORMAT_STREAM)
        return read_point_file(input, options);
    if (!kind)
        fail_at(input->name, 1, "expected a stream but got other text; leave out --from");
    if (!has_points(&kind->schema))
        fail_at(input->name, 1, "expected points, or a point-based stream but got %s",
                kind->schema.name);
    if (chooses_x_and_y(&options))
        fail_at(input->name, 1, "a stream fixes its coordinates, so --columns does not apply");
    Reader reader = reader_open_any(input, &kind->schema);
    const Sites sites = read_sites(&reader, true);
    const bool is_tile = reader_skip_to(&reader, "tile");
    reader_skip_to_end(&reader);
    release(reader.places);
    release(reader.repeats);
    PointSet set = {.rows = reader.rows, .sites = sites, .is_stream = true};
    set.rows.columns.file.is_plane |= searches_plane(&reader);
    buffer_format(&set.reading, "format stream, of the kind %s", kind->schema.name);
    if (is_tile)
        buffer_format(&set.warnings, "%s: " FRAME_DROPPED "; " TILE_ROWS_HINT "\n", input->name);
    return set;
}
