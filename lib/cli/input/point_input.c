#include "cli/input/point_input.h"

#include "base/memory.h"
#include "base/sites.h"
#include "io/kinds/any_points.h"
#include "io/lattice/commands.h"
#include "io/points/dimensions.h"
#include "io/stream/fit.h"
#include "io/table/axes.h"
#include "io/table/names.h"

static bool reads_axis_alike(const Columns *first, const Columns *own, Index axis) {
    const Column column = column_like_axis(first, axis, own);
    return column != NO_INDEX && column == axis_column(own, axis);
}

static bool names_its_axes(const Columns *own) {
    const Field names[] = {{own_column_name(own, 0), false}, {own_column_name(own, 1), false}};
    return !own->file.bare_width && find_named_pair(names, 2).found;
}

/* Coordinates that were chosen by hand in the first input are not detected in another. */
static void require_same_reading(const PointSet *points, const Columns *first) {
    const Columns *own = &points->rows.columns;
    const Index axes = MIN(dimensions_of(own->space), dimensions_of(first->space));
    const bool had_choice = points->is_table || own->of[0].own_name;
    if (!first->file.by_hand || own->of[0].role == ROLE_DERIVED ||
        (axes == 2 && (own->count == 2 || names_its_axes(own))))
        return;
    for (Index axis = had_choice ? 0 : 2; axis < axes; axis++)
        if (axis_column(first, axis) != NO_INDEX && !reads_axis_alike(first, own, axis))
            fail("%s: it has no column like %s, which was chosen in %s; name its coordinates with "
                 "--columns",
                 own->source, column_title(first, axis_column(first, axis)).string, first->source);
}

static void drop_tested_columns(PointSet *points) {
    if (!points->tested_columns)
        return;
    const Index count = points->rows.columns.count - points->tested_columns;
    Column *picks = new_identity(count);
    pick_columns(&points->rows, picks, count);
    points->tested_columns = 0;
    release(picks);
}

static PointSet selected(PointSet points) {
    review_selection(points.rows.count, points.dropped);
    return points;
}

/* Coordinates out of the range of degrees are never degrees, whatever their names. */
static void review_degrees(PointSet *points) {
    const Crs code = points->rows.columns.crs;
    points->in_degrees = code ? is_geographic(code) : points->in_degrees;
    if (!points->in_degrees || !points->sites.count)
        return;
    points->in_degrees = system_can_hold(code ? code : CRS_WGS84,
                                         bounding_box(points->sites.at, points->sites.count));
    if (!points->in_degrees && code)
        fail("%s: EPSG:%u is in degrees, but these coordinates cannot be; name their system with "
             "--crs",
             points->rows.columns.source, code);
}

/* Whether a file without a system has its coordinates where the first had degrees, which were
 * chosen by hand and projected. */
static bool repeats_degrees(const Columns *own, const Columns *first) {
    return !own->crs && first->crs && first->of[0].role == ROLE_DERIVED && first->file.by_hand &&
           reads_axis_alike(first, own, 0) && reads_axis_alike(first, own, 1);
}

PointSet reviewed_points(PointSet points, const PointOptions *options, const char *name) {
    const Crs chosen = crs_argument();
    if (points.reading.size)
        report_text(name, buffer_text(&points.reading));
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.reading);
    buffer_release(&points.warnings);
    if (chosen && points.rows.columns.crs && chosen != points.rows.columns.crs)
        warn("%s: it says EPSG:%u; --crs only relabels its points as EPSG:%u, and moves none", name,
             points.rows.columns.crs, chosen);
    points.rows.columns.crs = chosen ? chosen : points.rows.columns.crs;
    const Columns *first = options->first;
    const bool is_like_degrees = first && repeats_degrees(&points.rows.columns, first);
    points.in_degrees |= is_like_degrees;
    review_degrees(&points);
    if (is_like_degrees && points.in_degrees)
        points.rows.columns.crs = CRS_WGS84;
    if (has_where() && points.rows.count)
        drop_failing_rows(&points);
    drop_tested_columns(&points);
    if (options->dimensions && knows_columns(&points))
        set_dimensions(&points, options);
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.warnings);
    release(points.places.of_row);
    buffer_release(&points.places.bytes);
    points.places = (RowPlaces){0};
    require_dimensions(name, points.rows.columns.space);
    if (first && !options->columns[0].size)
        require_same_reading(&points, first);
    if (!points.rows.columns.is_open)
        drop_other_fields(&points.rows);
    return points;
}

static PointSet read_as(Input *input, PointOptions options) {
    check_point_options();
    return reviewed_points(read_point_set(input, options), &options, input->name);
}

PointSet cli_points_as(Input *input, PointOptions options) {
    return selected(read_as(input, options));
}

static void require_like_units(const PointSet *all, const PointSet *more, const char *name) {
    const PointSet *metres = all->in_degrees ? more : all;
    if (all->in_degrees != more->in_degrees && metres->rows.columns.crs &&
        !all->rows.columns.crs != !more->rows.columns.crs)
        fail("%s: of it and %s, one is in degrees and one in EPSG:%u; transform them to one system "
             "first, or name their system with --crs",
             name, cli_input()->name, metres->rows.columns.crs);
}

PointSet cli_raw_points(PointOptions options) {
    PointSet all = read_as(cli_input(), options);
    for (size_t i = 1; cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        options.first = &all.rows.columns;
        PointSet more = read_as(&input, options);
        input_close(&input);
        require_like_units(&all, &more, input.name);
        append_point_set(&all, &more);
    }
    return selected(all);
}

void warn_of_degrees(const PointSet *points, const char *remedy) {
    if (points->in_degrees)
        warn("%s: longitude and latitude are treated as plane coordinates; if distances matter, %s",
             points->rows.columns.source, remedy);
}

PointSet cli_points(void) {
    const PointSet points = cli_raw_points(chosen_options());
    warn_of_degrees(&points, PROJECT_FIRST);
    review_height_unit(&points.rows.columns);
    return points;
}

PointSet beside_stream(PointSet points, const Reader *reader, const Sites *sites,
                       bool keep_degrees) {
    const Columns *first = &reader->rows.columns;
    if (first->scaling.rule && !points.rows.columns.scaling.rule)
        scale_points(&points, &first->scaling, fresh_name);
    bring_to_system((Placed){first, sites}, &points, keep_degrees);
    warn_of_degrees(&points, "start the stream with ptsproject");
    return points;
}

/* Whether a second input may have more dimensions than a stream in the plane. */
static bool ignores_further_axes;

void allow_further_axes(void) {
    ignores_further_axes = true;
    limit_dimensions(MOST_DIMENSIONS);
}

PointSet cli_second_points(Input *input, const Reader *reader, const Sites *sites) {
    const Space space = reader->rows.columns.space;
    PointOptions options = chosen_options();
    options.first = &reader->rows.columns;
    if (space.further && space.radius == 0 && options.dimensions <= 2)
        options.dimensions = dimensions_of(space);
    PointSet points = cli_points_as(input, options);
    if (space.radius > 0 && !points.rows.columns.space.further) {
        require_degrees(&points);
        put_on_sphere(&points, space.radius, fresh_name);
    }
    const bool takes_any_space = !space.further && ignores_further_axes;
    if (points.sites.count && points.rows.columns.space.further != space.further &&
        !takes_any_space)
        fail("%s: its points and the stream's are in different spaces; read both with the same "
             "--dimensions",
             input->name);
    points = beside_stream(points, reader, sites, true);
    if (space.further && space.radius == 0)
        require_fit_with_heights(&reader->rows.columns, &points.rows.columns);
    return points;
}

static PointSet read_shapes(Input *input, const Columns *first) {
    PointOptions options = chosen_options();
    options.first = first;
    options.with_shapes = true;
    if (peek_kind(input))
        fail_at(input->name, 1,
                "expected lines or polygons but got a stream; pipe it through qdexport --to "
                "geojson first");
    return cli_points_as(input, options);
}

PointSet cli_shapes_of(Input *input) {
    return read_shapes(input, NULL);
}

PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites) {
    return beside_stream(read_shapes(input, &reader->rows.columns), reader, sites, false);
}

Sites cli_lattice_points(Input *input) {
    if (!input_peek(input, 1).size)
        return (Sites){0};
    PointSet points = cli_points_as(input, chosen_options());
    require_lattice_points(&points, input->name);
    rows_release(&points.rows);
    return points.sites;
}

void review_further_coordinates(const PointSet *points) {
    const Column column = dimension_limit() > 2 && !dimensions_argument()
                              ? unused_coordinate(&points->rows)
                              : NO_INDEX;
    if (column == NO_INDEX)
        return;
    warn("%s: only x and y count, though %s varies; to use it, add --dimensions 3 or more; to say "
         "that the plane is meant, --dimensions 2",
         cli_input()->name, column_title(&points->rows.columns, column).string);
}

Sequence cli_sorted_points(const Kind *kind, Sequence (*sort)(Sites *sites), Space *space) {
    Output *output = cli_output();
    PointSet points = cli_points();
    review_further_coordinates(&points);
    *space = points.rows.columns.space;
    write_rows(output, &kind->schema, (Params){0}, &points.rows);
    rows_release(&points.rows);

    phase("sorting");
    const Sequence vertices = (sort ? sort : IN_SPACE(*space, z_sort_sites))(&points.sites);
    write_duplicates(output, &points.sites);
    report_count("points", points.sites.count);
    report_count("duplicates", points.sites.duplicate_count);
    sites_release(&points.sites);
    return vertices;
}
