#include "cli/input/point_input.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/input/where.h"
#include "io/kinds/any_points.h"
#include "io/lattice/commands.h"
#include "io/points/dimensions.h"
#include "io/table/axes.h"
#include "io/text/digits.h"

static const char *format, *columns, *dimensions, *delimiter, *decimal, *skip_invalid, *crs,
    *keep_withheld, *fields, *where[MOST_REPEATS + 1];

const Option point_options[] = {
    {0, "from", "FORMAT", FORMAT_NAMES " (default auto: detected)", &format},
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
    {0, "fields", "A,B",
     "carry only these attributes, or all (default: all; of LAS, the usual four)", &fields},
    WHERE_OPTION(where),
    {0}};

#define REDUCE_HINT                                                                                \
    "; reduce the points to 8 dimensions or fewer first, as with PCA or UMAP, or choose the 8 "    \
    "that matter with --columns"

/* The attributes that the tool itself needs, each with a comma in front. */
static Buffer needed_fields;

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
            usage_error("--columns must be X,Y, or up to 8 such, not %s%s",
                        quoted(text_of(columns)).string,
                        count > MOST_DIMENSIONS ? REDUCE_HINT : "");
    return (Index)count;
}

Index dimensions_argument(void) {
    uint64_t asked;
    if (dimensions && parse_unsigned(text_of(dimensions), &asked) && asked > MOST_DIMENSIONS)
        usage_error("--dimensions must be a whole number from 2 to 8, not %s" REDUCE_HINT,
                    quoted(text_of(dimensions)).string);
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

/* The options' lists of names last until the next call. */
static void choose_fields(PointOptions *options) {
    static Buffer wanted, tested;
    wanted.size = tested.size = 0;
    options->all_fields = fields && !strcmp(fields, "all");
    if (fields && !options->all_fields)
        buffer_add_string(&wanted, fields);
    buffer_add(&wanted, buffer_text(&needed_fields));
    if (columns)
        buffer_format(&wanted, ",%s", columns);
    add_tested_names(&tested, where);
    options->wanted_fields = buffer_text(&wanted);
    options->tested_fields = buffer_text(&tested);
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
    options.may_be_empty = cli_operand(1) != NULL;
    choose_fields(&options);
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

const char *fields_argument(void) {
    return fields;
}

void also_carry(const char *name) {
    if (name)
        buffer_format(&needed_fields, ",%s", name);
}

static void drop_other_fields(Rows *rows, const char *name) {
    if (!fields || !strcmp(fields, "all"))
        return;
    Buffer list = {0};
    buffer_add_string(&list, fields);
    buffer_add(&list, text_after(buffer_text(&needed_fields), !*fields && needed_fields.size));
    Index count;
    Column *picks = carried_columns(&rows->columns, buffer_text(&list), name, &count);
    pick_columns(rows, picks, count);
    buffer_release(&list);
    release(picks);
}

static bool reads_axis_alike(const Columns *first, const Columns *own, Index axis) {
    const Column column = column_like_axis(first, axis, own);
    return column != NO_INDEX && column == axis_column(own, axis);
}

/* A stream whose file began with x, y and a further coordinate does not say whether that was chosen
 * by hand, but any other than z must have been, or was guessed. */
static void review_second_reading(const PointSet *points, const Columns *first, const char *name) {
    const Columns *own = &points->rows.columns;
    const Index axes = MIN(dimensions_of(own->space), dimensions_of(first->space));
    const bool chose_further = axes > 2 && first->are_named && !first->of[0].own_name &&
                               axis_column(first, 2) == 2 && !is_among(column_name(first, 2), "z");
    const bool had_choice = points->is_table || own->of[0].own_name;
    for (Index axis = had_choice ? 0 : 2; axis < axes && own->of[0].role != ROLE_DERIVED; axis++) {
        const Column model = axis_column(first, axis);
        if (model == NO_INDEX || reads_axis_alike(first, own, axis) ||
            !(first->file.by_hand || (chose_further && axis >= 2)))
            continue;
        warn("%s: it cannot be read as the first input was, so %s stands for the coordinate %s; to "
             "choose, use --columns",
             name, column_title(own, axis).string, column_title(first, model).string);
        return;
    }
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

static void drop_tested_columns(PointSet *points) {
    if (!points->tested_columns)
        return;
    const Index count = points->rows.columns.count - points->tested_columns;
    Column *picks = new_identity(count);
    pick_columns(&points->rows, picks, count);
    points->tested_columns = 0;
    release(picks);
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
    const Crs code = points->rows.columns.crs;
    points->in_degrees = code ? is_geographic(code) : points->in_degrees;
    if (!points->in_degrees || !points->sites.count)
        return;
    points->in_degrees = system_can_hold(code ? code : CRS_WGS84,
                                         bounding_box(points->sites.at, points->sites.count));
    if (!points->in_degrees && code)
        warn("%s: EPSG:%u is in degrees, but these coordinates cannot be", name, code);
}

/* Whether a file without a system has its coordinates where the first had degrees, which were
 * chosen by hand and projected. */
static bool repeats_degrees(const Columns *own, const Columns *first) {
    return !own->crs && first->crs && first->of[0].role == ROLE_DERIVED && first->file.by_hand &&
           reads_axis_alike(first, own, 0) && reads_axis_alike(first, own, 1);
}

static PointSet reviewed(PointSet points, const PointOptions *options, const char *name) {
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
    review_degrees(&points, name);
    if (is_like_degrees && points.in_degrees)
        points.rows.columns.crs = CRS_WGS84;
    if (*where && points.rows.count)
        drop_failing_rows(&points, name);
    drop_tested_columns(&points);
    if (options->dimensions && knows_columns(&points))
        set_dimensions(&points, options, name);
    warn_of_each(buffer_text(&points.warnings));
    buffer_release(&points.warnings);
    release(points.places.of_row);
    buffer_release(&points.places.bytes);
    points.places = (RowPlaces){0};
    require_dimensions(name, points.rows.columns.space);
    if (first && !columns)
        review_second_reading(&points, first, name);
    if (!points.rows.columns.is_open)
        drop_other_fields(&points.rows, name);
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
    if (all->in_degrees != more->in_degrees && metres->rows.columns.crs &&
        !all->rows.columns.crs != !more->rows.columns.crs)
        fail("%s: of it and %s, one is in degrees and one in EPSG:%u; transform them to one system "
             "first, or name their system with --crs",
             name, cli_input()->name, metres->rows.columns.crs);
}

PointSet cli_raw_points(void) {
    PointSet all = read_as(cli_input(), chosen_options());
    for (size_t i = 1; cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        PointOptions options = chosen_options();
        options.first = &all.rows.columns;
        PointSet more = read_as(&input, options);
        input_close(&input);
        require_like_units(&all, &more, input.name);
        if (knows_columns(&all) && knows_columns(&more))
            require_like_heights(&all.rows.columns, &more.rows.columns, cli_input()->name,
                                 input.name);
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
    review_height_unit(&points.rows.columns, cli_input()->name);
    return points;
}

static void scale_as_stream(PointSet *points, const Scaling *scaling, const char *name) {
    const Scaling *own = &points->rows.columns.scaling;
    if (own->rule && !same_scaling(own, scaling))
        fail("%s: it and the stream are not scaled alike; give its unscaled points, and they get "
             "the stream's scaling",
             name);
    if (scaling->rule && !own->rule && points->sites.count)
        scale_points(points, scaling, fresh_name, name);
}

static PointSet beside_stream(PointSet points, const char *name, const Reader *reader,
                              const Sites *sites, bool keep_degrees) {
    scale_as_stream(&points, &reader->rows.columns.scaling, name);

    bring_to_system((Placed){"the stream", reader->rows.columns.crs, sites}, &points, name,
                    keep_degrees);
    warn_of_degrees(&points, name, "start the stream with ptsproject");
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
    PointSet points = selected(read_as(input, options));
    if (space.radius > 0 && !points.rows.columns.space.further) {
        require_degrees(&points, input->name);
        put_on_sphere(&points, space.radius, fresh_name);
    }
    const bool takes_any_space = !space.further && ignores_further_axes;
    if (points.sites.count &&
        ((points.rows.columns.space.further != space.further && !takes_any_space) ||
         points.rows.columns.space.radius != space.radius))
        fail("%s: its points and the stream's are in different spaces; read both with the same "
             "--dimensions",
             input->name);
    if (space.further && space.radius == 0)
        require_like_heights(&reader->rows.columns, &points.rows.columns, "the stream",
                             input->name);
    return beside_stream(points, input->name, reader, sites, true);
}

Stream *points_as_stream(Input *input, const PointSet *points) {
    return COPY(Stream, {.reader = COPY(Reader, {.input = input, .rows = points->rows}),
                         .sites = points->sites});
}

typedef struct {
    PartTaker *take;
    void *context;
    const Columns *first; /* of an earlier input, or NULL */
    bool warned;
} Relay;

static void relay_part(void *context, PointSet *part, const char *name) {
    Relay *relay = context;
    PointOptions options = chosen_options();
    options.first = relay->first;
    PointSet points = reviewed(*part, &options, name);
    if (!relay->warned)
        warn_of_degrees(&points, name, PROJECT_FIRST);
    relay->warned |= points.in_degrees;
    relay->take(relay->context, &points, name);
    rows_release(&points.rows);
    sites_release(&points.sites);
    release(points.sides.edges);
}

static void read_in_parts(Input *input, Relay *relay, const Box *window) {
    PointOptions options = chosen_options();
    options.first = relay->first;
    options.window = window;
    options.may_be_empty |= window != NULL;
    options.take_part = relay_part;
    options.context = relay;
    PointSet last = read_point_set(input, options);
    relay_part(relay, &last, input->name);
}

void cli_points_in_parts(Input *input, PartTaker *take, void *context) {
    read_in_parts(input, &(Relay){.take = take, .context = context}, NULL);
}

/* What all parts so far have in common. */
typedef struct {
    PartTaker *take;
    void *context;
    Columns columns;
    const char *first_name, *last_name;
    uint64_t kept, dropped;
} PartUnion;

static void unite_part(void *context, PointSet *part, const char *name) {
    PartUnion *all = context;
    if (!knows_columns(part))
        return;
    if (!all->first_name) {
        all->columns = copied_columns(&part->rows.columns);
        all->first_name = name;
    } else if (name != all->last_name) {
        require_like_heights(&all->columns, &part->rows.columns, all->first_name, name);
    }
    unite_columns(&all->columns, &part->rows.columns, all->first_name, name);
    all->last_name = name;
    all->kept += part->rows.count;
    all->dropped += part->dropped;
    all->take(all->context, part, name);
}

Columns cli_all_points_in_parts(PartTaker *take, void *context) {
    PartUnion all = {.take = take, .context = context};
    Relay relay = {.take = unite_part, .context = &all};
    read_in_parts(cli_input(), &relay, NULL);
    for (size_t i = 1; cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        relay.first = all.first_name ? &all.columns : NULL;
        read_in_parts(&input, &relay, NULL);
        input_close(&input);
    }
    review_selection(all.kept, all.dropped);
    return all.columns;
}

typedef struct {
    const Reader *reader;
    Box window;
    PointSet kept;
} Windowing;

static void keep_in_window(void *context, PointSet *part, const char *name) {
    Windowing *job = context;
    *part = beside_stream(*part, name, job->reader, &(Sites){0}, true);
    bool *keep = memset(NEW(bool, part->sites.count), true, part->sites.count);
    select_in_box(&part->sites, job->window, keep);
    if (part->sites.count)
        keep_points(part, keep);
    release(keep);
    if (!knows_columns(part))
        return;
    append_point_set(&job->kept, part, name, name);
    *part = (PointSet){0};
}

PointSet cli_second_points_within(Input *input, const Reader *reader, Box window) {
    Windowing job = {.reader = reader, .window = window, .kept.rows.columns = plain_columns()};
    Relay relay = {
        .take = keep_in_window, .context = &job, .first = &reader->rows.columns, .warned = true};
    read_in_parts(input, &relay, &window);
    return job.kept;
}

static PointSet read_shapes(Input *input, const Columns *first) {
    PointOptions options = chosen_options();
    options.first = first;
    options.with_shapes = true;
    if (peek_kind(input))
        fail_at(input->name, 1,
                "expected lines or polygons but got a stream; pipe it through qdexport --to "
                "geojson first");
    return selected(read_as(input, options));
}

PointSet cli_shapes_of(Input *input) {
    return read_shapes(input, NULL);
}

PointSet cli_second_shapes(Input *input, const Reader *reader, const Sites *sites) {
    return beside_stream(read_shapes(input, &reader->rows.columns), input->name, reader, sites,
                         false);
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
    IN_SPACE(sites->space, find_duplicates)(sites);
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
