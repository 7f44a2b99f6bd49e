#include "cli/point_input.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/where.h"
#include "io/kinds/any_points.h"
#include "io/lattice/commands.h"
#include "io/points/dimensions.h"

static const char *format, *columns, *dimensions, *delimiter, *decimal, *skip_invalid, *crs,
    *keep_withheld, *where[MOST_REPEATS + 1];

const Option point_options[] = {
    {0, "from", "FORMAT",
     "table, csv, tsv, qhull, node, tsplib, geojson, json, wkt, off, obj, ply, pcd, las, poly, npy "
     "(default: detected)",
     &format},
    {0, "columns", "X,Y", "the coordinates' columns, by name or number from 1 (default: detected)",
     &columns},
    {0, "dimensions", "D", "take D coordinates, from 2 to 8 (default: 2, or as a stream has)",
     &dimensions},
    {0, "delimiter", "CHAR",
     "what separates columns: a character, tab or space (default: detected)", &delimiter},
    {0, "decimal", "CHAR", "the decimal mark: . or , (default: detected)", &decimal},
    {0, "skip-invalid", NULL, "drop and count rows without valid coordinates", &skip_invalid},
    {0, "crs", "EPSG:N", "the coordinate system that the points are in (default: the file's own)",
     &crs},
    {0, "keep-withheld", NULL, "keep the points that a LAS file marks as deleted", &keep_withheld},
    WHERE_OPTION(where),
    {0}};

/* A punctuation mark, given as itself or by name. */
static char mark_argument(const char *name, const char *text, const char *allowed,
                          const char *listed) {
    static const char *const names[][2] = {{"tab", "\t"},       {"\\t", "\t"},  {"space", " "},
                                           {"whitespace", " "}, {"comma", ","}, {"semicolon", ";"},
                                           {"point", "."},      {"dot", "."}};
    const char *mark = text;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        mark = strcmp(text, names[i][0]) ? mark : names[i][1];
    if (strlen(mark) != 1 || !strchr(allowed, *mark))
        usage_error("%s must be %s, not %s", name, listed, quoted(text_of(text)).string);
    return *mark;
}

/* Returns how many there are. */
static Index choose_columns(PointOptions *options) {
    Text rest = text_of(columns);
    const size_t count = text_count(rest, ',') + 1;
    for (size_t i = 0; i < MAX(count, 2); i++)
        if (i == MOST_DIMENSIONS ||
            !(options->columns[i] = text_trimmed(text_cut(&rest, ','))).size)
            usage_error("--columns must be X,Y, or up to 8 such, not %s",
                        quoted(text_of(columns)).string);
    return (Index)count;
}

Index dimensions_argument(void) {
    const Index given = dimensions
                            ? (Index)whole_argument("--dimensions", dimensions, 2, MOST_DIMENSIONS)
                            : 0,
                named = columns ? choose_columns(&(PointOptions){0}) : 0;
    if (given && named > 2 && named != given)
        usage_error("--columns names %u coordinates, but --dimensions says %u", named, given);
    if (MAX(given, named) > dimension_limit())
        usage_error(
            "this tool takes at most %u coordinates; pts2qt and the tools after it take up to 8",
            dimension_limit());
    return MAX(given, named);
}

static PointOptions chosen_options(void) {
    PointOptions options = {.dimensions = dimensions_argument(),
                            .skip_invalid = skip_invalid != NULL,
                            .keep_withheld = keep_withheld != NULL};
    if (format)
        options.format = (PointFormat)choice_argument("--from", format, FORMAT_NAMES);
    if (delimiter)
        options.delimiter = mark_argument("--delimiter", delimiter,
                                          "\t ,;|:/!~^&*@=", "tab, space or one of ,;|:/!~^&*@=");
    if (decimal)
        options.decimal = mark_argument("--decimal", decimal, ".,", "'.' or ','");
    if (columns)
        choose_columns(&options);
    return options;
}

static Crs crs_argument(void) {
    Crs code = 0;
    if (crs && !parse_crs(text_of(crs), &code))
        usage_error("--crs must be EPSG:N, not %s", quoted(text_of(crs)).string);
    return code;
}

void check_point_options(void) {
    chosen_options();
    crs_argument();
    check_tests(where);
}

void refuse_where(const char *scope) {
    if (*where)
        usage_error("--where chooses rows of %s; for those of a stream, give it to pts2dt or "
                    "pts2qt, or use dtsplit",
                    scope);
}

static void drop_failing_rows(PointSet *points, const char *name) {
    bool *keep = memset(NEW(bool, points->sites.count), true, points->sites.count);
    select_by_tests(where, &points->rows, &points->sites, name, keep);
    keep_points(points, keep);
    release(keep);
}

void review_selection(uint64_t kept, uint64_t dropped) {
    if (*where)
        report_count("rows left out", dropped);
    if (dropped && !kept)
        warn("no row passes --where, of %llu", (unsigned long long)dropped);
}

static PointSet selected(PointSet points) {
    review_selection(points.rows.count, points.dropped);
    return points;
}

/* Coordinates out of the range of degrees are never degrees, whatever their names. */
static void review_degrees(PointSet *points, const char *name) {
    const Crs code = points->rows.crs;
    points->in_degrees = code ? is_geographic(code) : points->in_degrees;
    if (!points->in_degrees || !points->sites.count)
        return;
    points->in_degrees = system_can_hold(code ? code : CRS_WGS84,
                                         bounding_box(points->sites.at, points->sites.count));
    if (!points->in_degrees && code)
        warn("%s: EPSG:%u is in degrees, but these coordinates cannot be", name, code);
}

static PointSet reviewed(PointSet points, const PointOptions *options, const char *name) {
    const Crs chosen = crs_argument();
    if (points.reading.size)
        report_text(name, buffer_text(&points.reading));
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.reading);
    buffer_release(&points.warnings);
    if (chosen && points.rows.crs && chosen != points.rows.crs)
        warn("%s: it says EPSG:%u; --crs only relabels its points as EPSG:%u, and moves none", name,
             points.rows.crs, chosen);
    points.rows.crs = chosen ? chosen : points.rows.crs;
    review_degrees(&points, name);
    if (*where && points.rows.count)
        drop_failing_rows(&points, name);
    if (options->dimensions && knows_columns(&points))
        set_dimensions(&points, options, name, &points.warnings);
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.warnings);
    require_dimensions(name, points.rows.space);
    return points;
}

static PointSet read_as(Input *input, PointOptions options) {
    check_point_options();
    return reviewed(read_point_set(input, options), &options, input->name);
}

static PointSet read_points(Input *input) {
    return selected(read_as(input, chosen_options()));
}

static void require_like_units(const PointSet *all, const PointSet *more, const char *name) {
    const PointSet *metres = all->in_degrees ? more : all;
    if (all->in_degrees != more->in_degrees && metres->rows.crs &&
        !all->rows.crs != !more->rows.crs)
        fail("%s: of it and %s, one is in degrees and one in EPSG:%u; transform them to one system "
             "first, or name their system with --crs",
             name, cli_input()->name, metres->rows.crs);
}

PointSet cli_raw_points(void) {
    PointSet all = read_as(cli_input(), chosen_options());
    for (size_t i = 1; cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        PointSet more = read_as(&input, chosen_options());
        input_close(&input);
        require_like_units(&all, &more, input.name);
        append_point_set(&all, &more, cli_input()->name, input.name);
    }
    return selected(all);
}

#define PROJECT_FIRST "pipe the points through ptsproject first"

void warn_of_degrees(const PointSet *points, const char *name, const char *remedy) {
    if (points->in_degrees)
        warn("%s: longitude and latitude are treated as plane coordinates; if distances matter, %s",
             name, remedy);
}

PointSet cli_points(void) {
    const PointSet points = cli_raw_points();
    warn_of_degrees(&points, cli_input()->name, PROJECT_FIRST);
    return points;
}

static PointSet beside_stream(PointSet points, const char *name, const Reader *reader,
                              const Sites *sites, bool keep_degrees) {
    bring_to_system((Placed){"the stream", reader->rows.crs, sites}, &points, name, keep_degrees);
    warn_of_degrees(&points, name, "start the stream with ptsproject");
    return points;
}

PointSet cli_second_points(Input *input, const Reader *reader, const Sites *sites) {
    const Space space = reader->rows.space;
    PointOptions options = chosen_options();
    if (space.further && space.radius == 0 && options.dimensions <= 2)
        options.dimensions = dimensions_of(space);
    PointSet points = selected(read_as(input, options));
    if (space.radius > 0 && !points.rows.space.further) {
        require_degrees(&points, input->name);
        put_on_sphere(&points, space.radius);
    }
    if (points.sites.count &&
        (points.rows.space.further != space.further || points.rows.space.radius != space.radius))
        fail("%s: its points and the stream's are in different spaces; read both with the same "
             "--dimensions",
             input->name);
    return space.radius > 0 ? points : beside_stream(points, input->name, reader, sites, true);
}

Stream *points_as_stream(Input *input, const PointSet *points) {
    return COPY(Stream, {.reader = COPY(Reader, {.input = input, .rows = points->rows}),
                         .sites = points->sites});
}

typedef struct {
    PartTaker *take;
    void *context;
    bool warned;
} Relay;

static void relay_part(void *context, PointSet *part, const char *name) {
    Relay *relay = context;
    const PointOptions options = chosen_options();
    PointSet points = reviewed(*part, &options, name);
    if (!relay->warned)
        warn_of_degrees(&points, name, PROJECT_FIRST);
    relay->warned |= points.in_degrees;
    relay->take(relay->context, &points, name);
    rows_release(&points.rows);
    sites_release(&points.sites);
    release(points.sides.edges);
}

void cli_points_in_parts(Input *input, PartTaker *take, void *context) {
    Relay relay = {take, context, false};
    PointOptions options = chosen_options();
    options.take_part = relay_part;
    options.context = &relay;
    PointSet last = read_point_set(input, options);
    relay_part(&relay, &last, input->name);
}

PointSet cli_shapes_of(Input *input) {
    PointOptions options = chosen_options();
    options.with_shapes = true;
    if (peek_kind(input))
        fail_at(input->name, 1,
                "expected lines or polygons but got a stream; pipe it through qdexport --to "
                "geojson first");
    return selected(read_as(input, options));
}

PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites) {
    return beside_stream(cli_shapes_of(input), input->name, reader, sites, false);
}

static AnyInput input_of_points(Input *input, PointSet points) {
    return (AnyInput){{.input = input,
                       .schema = &pts_kind.schema,
                       .rows = points.rows,
                       .row_count = points.rows.count},
                      points.sites};
}

AnyInput open_any_input(Input *input, bool alone) {
    const bool chosen =
        format || columns || dimensions || delimiter || decimal || skip_invalid || crs || *where;
    if (alone && peek_kind(input) && columns)
        fail_at(input->name, 1, "a stream fixes its coordinates, so --columns does not apply");
    if (alone && peek_kind(input) && (crs || dimensions))
        usage_error("%s is for files of points; give it to the tool that reads them",
                    crs ? "--crs" : "--dimensions");
    if (alone && (peek_kind(input) ? !*where || peek_kind(input) != &pts_kind
                                   : !chosen && is_off_mesh(input))) {
        refuse_where("points");
        return (AnyInput){.reader = open_stream(input, all_kinds)};
    }
    return input_of_points(input, alone ? read_points(input) : cli_raw_points());
}

/* With --skip-invalid, shapes are invalid rows as ever. */
AnyInput open_any_shapes(Input *input, PointSet *shapes) {
    PointOptions options = chosen_options();
    *shapes = (PointSet){0};
    if (peek_kind(input) || is_off_mesh(input) || skip_invalid || options.dimensions > 2)
        return open_any_input(input, true);
    options.with_shapes = options.tables_are_points = true;
    return input_of_points(input, *shapes = selected(read_as(input, options)));
}

Stream finish_any_stream(AnyInput *any, bool keep_rows) {
    if (any->reader.place_count || !any->reader.schema->has_points)
        return read_stream(&any->reader, keep_rows);
    Sites *sites = &any->points;
    in_space(sites->space)->find_duplicates(sites);
    any->reader.repeats = NEW_ZEROED(bool, sites->count);
    for (Index i = 0; i < sites->duplicate_count; i++)
        any->reader.repeats[sites->duplicates[i].row] = true;
    return (Stream){.reader = &any->reader, .sites = *sites};
}

Sites cli_lattice_points(Input *input) {
    if (!input_peek(input, 1).size)
        return (Sites){0};
    PointSet points = read_points(input);
    require_lattice_points(&points, input->name);
    rows_release(&points.rows);
    return points.sites;
}

static void review_further_coordinates(const PointSet *points) {
    const Column column =
        dimension_limit() > 2 && !dimensions_argument() ? unused_coordinate(points) : 0;
    Buffer title = {0};
    if (!column)
        return;
    add_column_title(&title, &points->rows, column);
    warn(
        "%s: only x and y count, though %.*s varies; to use it, add --dimensions 3 or more; to say "
        "that the plane is meant, --dimensions 2",
        cli_input()->name, (int)title.size, title.bytes);
    buffer_release(&title);
}

Sequence cli_sorted_points(const Kind *kind, Sequence (*sort)(Sites *sites), Space *space) {
    Output *output = cli_output();
    PointSet points = cli_points();
    review_further_coordinates(&points);
    *space = points.rows.space;
    write_rows(output, &kind->schema, (Params){0}, &points.rows);
    rows_release(&points.rows);

    phase("sorting");
    const Sequence vertices = (sort ? sort : in_space(*space)->z_sort_sites)(&points.sites);
    write_duplicates(output, &points.sites);
    report_count("points", points.sites.count);
    report_count("duplicates", points.sites.duplicate_count);
    sites_release(&points.sites);
    return vertices;
}
