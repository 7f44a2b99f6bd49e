#include "cli/input/point_input.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/input/point_parts.h"
#include "cli/input/projecting.h"
#include "io/kinds/any_points.h"
#include "io/lattice/commands.h"
#include "io/points/dimensions.h"
#include "io/points/formats.h"
#include "io/stream/earth.h"
#include "io/stream/fit.h"
#include "io/stream/height_values.h"
#include "io/stream/system_text.h"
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

static PointSet selected(PointSet points) {
    review_selection(points.rows.count, points.dropped);
    return points;
}

/* Coordinates out of the range of degrees are never degrees, whatever their names. */
static void settle_degrees(PointSet *points, bool is_planar) {
    Columns *columns = &points->rows.columns;
    const Crs code = columns->crs;
    const bool is_named =
        code ? is_geographic(code) : columns->in_degrees || names_degrees(columns);
    columns->in_degrees =
        is_named && (!points->sites.count ||
                     system_can_hold(code ? code : CRS_WGS84,
                                     bounding_box(points->sites.at, points->sites.count)));
    if (is_named && !columns->in_degrees && code)
        fail("%s: EPSG:%u is in degrees, but these coordinates cannot be; name their system with "
             "--crs",
             columns->source, code);
    columns->is_planar |= is_named && !columns->in_degrees;
    columns->is_planar |= is_planar && needs_projection(columns);
}

/* --crs names what the coordinates are, and moves none. A file's own text stays if it had no code.
 */
static void name_system(Columns *columns) {
    const Columns named = crs_argument();
    if (!named.crs && !named.system)
        return;
    if (came_from_degrees(columns))
        fail("%s: it has been projected; give --crs to the tool that first reads the points",
             columns->source);
    if (named.crs && columns->crs && named.crs != columns->crs)
        warn("%s: it says EPSG:%u; --crs only relabels its points as EPSG:%u, and moves none",
             columns->source, columns->crs, named.crs);
    char *known = system_as_wkt(&named);
    const bool keeps_text = columns->system && wkt_horizontal(text_of(columns->system)).size &&
                            (columns->crs ? columns->crs == named.crs : !known) && !named.system;
    char *text = keeps_text ? formatted("%s", columns->system) : named.system;
    forget_system(columns);
    columns->crs = named.crs;
    columns->system = text;
    columns->in_degrees = named.in_degrees;
    release(known);
}

/* A polygon's property `height` is as likely a building's. */
static bool has_polygons(const PointSet *points) {
    for (size_t i = 0; i < points->run_count; i++)
        if (points->runs[i].type == PATH_FIRST_RING)
            return true;
    return false;
}

/* A cloud that was searched in space is a surface again to a tool that works in the plane. */
static void settle_dimensions(PointSet *points, PointOptions options) {
    const Columns *columns = &points->rows.columns;
    if (!options.dimensions && dimension_limit() == 2 && is_cloud(columns))
        options.dimensions = 2;
    if (options.dimensions && knows_columns(points))
        set_dimensions(points, &options);
}

PointSet reviewed_points(PointSet points, const PointOptions *options, const char *name) {

    if (points.reading.size)
        report_text(name, buffer_text(&points.reading));
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.reading);
    buffer_release(&points.warnings);
    name_system(&points.rows.columns);
    settle_degrees(&points, options->planar);
    const Columns *first = options->first;
    if (!points.is_stream)
        choose_height(&points.rows, has_polygons(&points));
    if (has_where() && points.rows.count)
        drop_failing_rows(&points);

    settle_dimensions(&points, *options);
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.warnings);
    release(points.places.of_row);
    buffer_release(&points.places.bytes);
    points.places = (RowPlaces){0};
    if (points.rows.columns.space.radius == 0)
        require_dimensions(name, points.rows.columns.space);
    if (first && !options->columns[0].size)
        require_same_reading(&points, first);
    if (!points.rows.columns.is_open)
        drop_other_fields(&points.rows);
    return points;
}

static void append_part(void *all, PointSet *part) {
    append_point_set(all, part);
    *part = (PointSet){0};
}

/* All the fields of a scan are much text, so the rows that fail --where go as they are read. */
static PointSet read_as(Input *input, PointOptions options) {
    check_point_options();
    if (!has_where() || options.with_shapes || options.dimensions != dimensions_argument() ||
        !is_las(input))
        return reviewed_points(read_point_set(input, options), &options, input->name);
    PointSet all = {.rows.columns = plain_columns(input->name)};
    cli_points_in_parts(input, append_part, &all);
    return all;
}

PointSet cli_points_as(Input *input, PointOptions options) {
    return selected(read_as(input, options));
}

PointSet cli_raw_points(PointOptions options) {
    PointSet all = read_as(cli_input(), options);
    for (size_t i = 1; cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        options.first = &all.rows.columns;
        PointSet more = read_as(&input, options);
        input_close(&input);

        append_point_set(&all, &more);
    }
    return selected(all);
}

PointSet cli_points(WideRule rule) {
    PointOptions options = chosen_options();
    PointSet points = cli_raw_points(options);
    measure_on_earth(&points, rule);
    release(points.degrees);
    points.degrees = NULL;
    require_dimensions(points.rows.columns.source, points.rows.columns.space);
    take_all_coordinates(&points);
    level_units(&points);
    return points;
}

void require_flat(const Columns *columns, const char *remedy) {
    if (is_distorted(columns) || columns->space.radius > 0)
        fail("%s: this measures in the plane, but its points are %s; %s", columns->source,
             needs_projection(columns) ? "places in degrees or Web Mercator"
                                       : "too far apart for a map",
             remedy);
}

PointSet beside_stream(PointSet points, const Reader *reader, const Sites *sites) {
    const Columns *first = &reader->rows.columns;
    if (first->scaling.rule && !points.rows.columns.scaling.rule)
        scale_points(&points, &first->scaling, fresh_name);
    bring_to_system((Placed){first, sites}, &points);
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
    const Space own = points.rows.columns.space;
    const bool takes_any_space = !space.further && ignores_further_axes;
    if (points.sites.count &&
        (own.radius > 0 ? 0 : own.further) != (space.radius > 0 ? 0 : space.further) &&
        !takes_any_space)
        fail("%s: its points and the stream's are in different spaces; read both with the same "
             "--dimensions",
             input->name);
    points = beside_stream(points, reader, sites);
    if (space.further && space.radius == 0) {
        require_fit_with_heights(&reader->rows.columns, &points.rows.columns);
        level_second_units(&points, &reader->rows.columns);
    }
    return points;
}

static void refuse_stream_for_shapes(Input *input) {
    if (peek_kind(input))
        fail_at(input->name, 1,
                "expected lines or polygons but got a stream; pipe it through qdexport --to "
                "geojson first");
}

static PointSet read_shapes(Input *input, const Columns *first) {
    PointOptions options = chosen_options();
    options.first = first;
    options.with_shapes = true;
    refuse_stream_for_shapes(input);
    return cli_points_as(input, options);
}

/* GeoJSON is UTF-8 by its standard, whatever the points are. */
PointSet cli_bare_shapes(Input *input) {
    const PointOptions chosen = chosen_options();
    refuse_stream_for_shapes(input);
    const bool is_json = text_starts_with(text_trimmed(input_peek(input, 1)), "{");
    PointSet shapes =
        read_point_file(input, (PointOptions){.encoding = is_json ? NULL : chosen.encoding,
                                              .skip_invalid = chosen.skip_invalid,
                                              .with_shapes = true});
    warn_of_each(buffer_text(&shapes.warnings));
    settle_degrees(&shapes, chosen.planar);
    choose_height(&shapes.rows, true);
    return shapes;
}

PointSet cli_shapes_of(Input *input) {
    return read_shapes(input, NULL);
}

PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites) {
    return beside_stream(read_shapes(input, &reader->rows.columns), reader, sites);
}

Sites cli_lattice_points(Input *input) {
    if (!input_peek(input, 1).size)
        return (Sites){0};
    PointSet points = cli_points_as(input, chosen_options());
    require_flat(&points.rows.columns, "if they are a grid, add --planar");
    require_lattice_points(&points, input->name);
    rows_release(&points.rows);
    return points.sites;
}

void take_all_coordinates(PointSet *points) {
    PointOptions options = chosen_options();
    const bool is_told = options.dimensions != 0;
    if (!is_told && dimension_limit() > 2) {
        options.dimensions = natural_dimensions(points);
        set_dimensions(points, &options);
        warn_of_each(buffer_text(&points->warnings));
        buffer_release(&points->warnings);
    }
    const Column height = height_of(&points->rows.columns);
    if (height >= dimensions_of(points->sites.space) ||
        (is_told && !points->rows.columns.are_named))
        return;
    double *heights = height_numbers(&points->rows, height);
    for (Index row = 0; row < points->rows.count; row++)
        if (isnan(heights[row]))
            refuse_height(&(Stream){.rows = &points->rows}, height, row);
    release(heights);
}

Sites cli_relay_points(const Kind *kind) {
    Output *output = cli_output();
    PointSet points = cli_points(dimension_limit() > 2 ? WIDE_ON_SPHERE : WIDE_ON_PLANE);
    write_rows(output, &kind->schema, (Params){0}, &points.rows);
    rows_release(&points.rows);
    return points.sites;
}

void cli_write_duplicates(Sites *sites) {
    write_duplicates(cli_output(), sites);
    report_count("points", sites->count);
    report_count("duplicates", sites->duplicate_count);
    sites_release(sites);
}
