#include "cli/input/any_input.h"

#include "base/memory.h"
#include "io/kinds/kind.h"

Stream stream_of_points(PointSet points) {
    IN_SPACE(points.sites.space, find_duplicates)(&points.sites);
    return (Stream){
        .schema = &pts_kind.schema, .rows = COPY(Rows, points.rows), .sites = points.sites};
}

Stream read_any_input(Input *input, bool alone, bool keep_rows) {
    if (!alone)
        return stream_of_points(cli_raw_points(chosen_options()));
    const Kind *kind = peek_kind(input);
    if (kind)
        refuse_options_of_files(input->name);
    /* Only a pts stream is still whole without some of its rows. */
    const bool is_structure =
        kind ? !has_where() || kind != &pts_kind : !has_reading_options() && is_off_mesh(input);
    if (!is_structure)
        return stream_of_points(cli_points_as(input, chosen_options()));
    refuse_where("points");
    return read_stream(COPY(Reader, open_any_stream(input, all_kinds)), keep_rows);
}

/* With --skip-invalid, shapes are invalid rows. */
bool may_have_shapes(Input *input) {
    const PointOptions options = chosen_options();
    return !peek_kind(input) && !is_off_mesh(input) && !options.skip_invalid &&
           options.dimensions <= 2;
}
