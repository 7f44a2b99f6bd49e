#include "cli/input/any_input.h"

#include "base/memory.h"
#include "base/sites.h"
#include "io/kinds/kind.h"

static AnyInput input_of_points(Input *input, PointSet points) {
    return (AnyInput){{.input = input,
                       .schema = &pts_kind.schema,
                       .rows = points.rows,
                       .row_count = points.rows.count},
                      points.sites};
}

AnyInput open_any_input(Input *input, bool alone) {
    if (!alone)
        return input_of_points(input, cli_raw_points());
    const Kind *kind = peek_kind(input);
    if (kind)
        refuse_options_of_files(input->name);
    /* Only a pts stream is still whole without some of its rows. */
    const bool is_structure =
        kind ? !has_where() || kind != &pts_kind : !has_reading_options() && is_off_mesh(input);
    if (!is_structure)
        return input_of_points(input, cli_points_as(input, chosen_options()));
    refuse_where("points");
    return (AnyInput){.reader = open_stream(input, all_kinds)};
}

/* With --skip-invalid, shapes are invalid rows as ever. */
AnyInput open_any_shapes(Input *input, PointSet *shapes) {
    PointOptions options = chosen_options();
    *shapes = (PointSet){0};
    if (peek_kind(input) || is_off_mesh(input) || options.skip_invalid || options.dimensions > 2)
        return open_any_input(input, true);
    options.with_shapes = options.tables_are_points = true;
    *shapes = cli_points_as(input, options);
    return input_of_points(input, *shapes);
}

Stream finish_any_stream(AnyInput *any, bool keep_rows) {
    if (any->reader.place_count || !has_points(any->reader.schema))
        return read_stream(&any->reader, keep_rows);
    Sites *sites = &any->points;
    IN_SPACE(sites->space, find_duplicates)(sites);
    any->reader.repeats = NEW_ZEROED(bool, sites->count);
    for (Index i = 0; i < sites->duplicate_count; i++)
        any->reader.repeats[sites->duplicates[i].row] = true;
    return (Stream){.reader = &any->reader, .sites = *sites};
}
