#include "cli/cli.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/cpus.h"
#include "cli/added_columns.h"
#include "cli/routes.h"
#include "exact/ordinate.h"
#include "io/export/export.h"
#include "io/kinds/graph.h"
#include "io/points/dimensions.h"
#include "io/stream/earth.h"
#include "io/stream/tile_sections.h"
#include "io/table/names.h"
#include "io/text/packed.h"

#define VERSION "2.0.0"

enum { OPTION_GROUPS = 3 };

static const char *output_path, *threads, *verbose, *quiet, *help, *version;
static const char *tool_name;
static Operands operands;
static bool has_searched_plane; /* then the rows that this tool writes stay in it */

const char *planar_option;
const Option stream_options[] = {PLANAR_OPTION, {0}};

static const Option common_options[] = {
    {'o', "output", "FILE", "write to FILE, replaced only on success (default: standard output)",
     &output_path},
    {'j', "threads", "N", "use N threads (default: one for each CPU)", &threads},
    {'v', "verbose", NULL, "report counts and the time of each phase", &verbose},
    {'q', "quiet", NULL, "print no warnings and no progress", &quiet},
    {'h', "help", NULL, "show this help", &help},
    {0, "version", NULL, "show the version", &version},
    {0}};

static _Noreturn void answer(const Buffer *text) {
    output_write(open_output(NULL), buffer_text(text));
    _Exit(EXIT_SUCCESS);
}

static void report_decoder(const char *name, const char *program) {
    char text[64];
    snprintf(text, sizeof text, "unpacked by %s", program);
    report_text(name, text_of(text));
}

void cli_start(const Tool *tool, int argc, char **argv) {
    fesetenv(FE_DFL_ENV); /* linking with -ffast-math would have subnormals flushed to zero */
    reserve_standard_descriptors();
    tool_name = tool->name;
    messages_start(tool->name, discard_outputs);
    guard_outputs();
    announce_decoder = report_decoder;
    limit_dimensions(MAX(tool->most_dimensions, 2));
    if (tool->prepare)
        tool->prepare();
    const Option *groups[OPTION_GROUPS] = {tool->options, tool->shared_options, common_options};
    operands = parse_arguments(groups, OPTION_GROUPS, argc, argv);
    Buffer text = {0};
    if (help)
        describe_usage(&text, tool, groups, OPTION_GROUPS);
    else if (version)
        buffer_format(&text, "%s (Quadrel) " VERSION "\n", tool->name);
    if (text.size)
        answer(&text);
    if (operands.count > MAX(tool->most_operands, 1))
        usage_error("unexpected argument %s",
                    quoted(text_of(operands.words[MAX(tool->most_operands, 1)])).string);
    threads_set(
        threads ? (unsigned)MIN(whole_argument("--threads", threads, 1, UINT32_MAX), MAX_THREADS)
                : cpus_available());
    messages_set_level(quiet ? MESSAGES_QUIET : verbose ? MESSAGES_VERBOSE : MESSAGES_NORMAL);
}

const char *cli_operand(size_t index) {
    return index < operands.count ? operands.words[index] : NULL;
}

Input *cli_input(void) {
    static Input input;
    if (!input.name) {
        phase("reading");
        input = input_open(cli_operand(0));
    }
    return &input;
}

const char *cli_output_path(void) {
    return output_path ? output_path : "-";
}

Output *cli_output(void) {
    static Output *output;
    if (!output)
        output = open_output(output_path);
    return output;
}

static bool is_expected(const Kind *kind, const Kind *const *expected) {
    while (*expected && *expected != kind)
        expected++;
    return *expected != NULL;
}

/* Reads the input away. */
static bool is_finished_tile(Input *input) {
    Reader reader = reader_open(input, &cdt_kind.schema);
    read_sites(&reader, false);
    return reader_skip_to(&reader, "tile");
}

/* Earlier releases noted only the names of degrees. */
static Reader with_degrees_known(Reader reader) {
    Columns *columns = &reader.rows.columns;
    has_searched_plane |= searches_plane(&reader);
    columns->in_degrees |= !columns->crs && !columns->is_planar && names_degrees(columns);
    columns->is_planar |= planar_option && needs_projection(columns);
    return reader;
}

Reader open_any_stream(Input *input, const Kind *const *expected) {
    if (is_expected(&graph_kind, expected) && !peek_kind(input) && is_off_mesh(input)) {
        PointSet mesh = read_point_file(input, (PointOptions){.format = FORMAT_OFF});
        choose_height(&mesh.rows, true);
        set_dimensions(
            &mesh, &(PointOptions){.dimensions = planar_option ? 2 : natural_dimensions(&mesh)});
        warn_of_each(buffer_text(&mesh.warnings));
        *input = input_of_buffer(input->name, mesh_as_stream(&mesh));
    }
    const Kind *kind = peek_kind(input);
    if (kind && is_expected(kind, expected))
        return with_degrees_known(reader_open(input, &kind->schema));
    if (kind && leaves_plane(&kind->schema))
        reader_open(input, &kind->schema); /* no route helps with too many dimensions */
    else
        refuse_utf16(input->name, input_peek(input, 2));
    refuse_packed(input->name, input_peek(input, 1));
    if (!kind && !input_peek(input, 1).size)
        refuse_empty(input);
    Buffer message = {0};
    describe_wrong_kind(&message, tool_name, kind, expected);
    if (kind == &cdt_kind && is_finished_tile(input)) {
        message.size = strcspn(message.bytes, ";");
        buffer_add_string(&message, "; it is a tile, which would lose its frame and no longer fit "
                                    "its neighbours; " TILE_ROWS_HINT);
    }
    fail_at(input->name, 1, "%.*s", (int)message.size, message.bytes);
}

Reader open_stream(Input *input, const Kind *const *expected) {
    const Reader reader = open_any_stream(input, expected);
    if (needs_projection(&reader.rows.columns))
        fail("%s: this measures, but its points are places in degrees or Web Mercator; for metres "
             "start with pts2dt, pts2qt or poly2cdt --project, or else add --planar",
             input->name);
    if (is_distorted(&reader.rows.columns))
        fail("%s: its places are too far apart for a map, on which this measures; for their "
             "shortest network use pts2qt | qt2emst, or accept a map's distortion by starting with "
             "ptsproject --zone",
             input->name);
    return reader;
}

Reader cli_reader(const Kind *const *expected) {
    return open_stream(cli_input(), expected);
}

Sites cli_relay(Reader *reader, const Kind *kind, Params params) {
    return relay_sites(reader, cli_output(), &kind->schema, params);
}

void require_one_stdin(const char *path, const char *what) {
    bool reads_stdin = !operands.count;
    for (size_t i = 0; i < operands.count; i++)
        reads_stdin |= !strcmp(operands.words[i], "-");
    if (path && !strcmp(path, "-") && reads_stdin)
        usage_error("%s and the input cannot both come from standard input", what);
}

bool is_paper_method(const char *method) {
    return method && choice_argument("--method", method, "fast, paper") == 1;
}

double dilation_argument(const char *text) {
    const double dilation = number_argument("--dilation", text);
    if (dilation < 1 || dilation > MOST_DILATION)
        usage_error("--dilation must be from 1 to %g", MOST_DILATION);
    return dilation;
}

double radius_argument(const char *text) {
    const double radius = number_argument("-r", text);
    if (radius < 0 || radius > MOST_RADIUS)
        usage_error("-r must be from 0 to %g", MOST_RADIUS);
    return radius;
}

void require_stream_name(const char *path) {
    const char *suffix = strrchr(path, '.');
    const char *tool =
        format_of_path(path) || (suffix && is_among(text_of(suffix), ".laz")) ? "qdexport"
        : suffix && is_among(text_of(suffix), ".svg")                         ? "qddraw"
        : suffix && is_among(text_of(suffix), ".tif .tiff .asc") ? "dt2raster --cell SIZE"
                                                                 : NULL;
    if (tool)
        usage_error("%s would get a Quadrel stream; for the format that its name suggests, end the "
                    "pipeline with | %s -o FILE",
                    path, tool);
}

void require_listing_name(const char *remedy) {
    if (format_of_path(cli_output_path()))
        usage_error("%s would get a plain list; for the format that its name suggests, %s",
                    cli_output_path(), remedy);
}

void cli_finish_stream(const Kind *kind, const void *body) {
    require_stream_name(cli_output_path());
    phase("writing");
    kind->write(cli_output(), body);
    write_end(cli_output());
    cli_finish();
}

void cli_finish(void) {
    cli_output();
    await_all_decoders();
    commit_outputs();
    phase(NULL);
    _Exit(EXIT_SUCCESS);
}

void cli_finish_points(const Rows *rows, const Sites *sites, const AddedColumn *columns,
                       size_t count) {
    phase("labelling");
    const Rows wide = rows_with_columns(rows, columns, count, added_name);
    cli_finish_rows(&wide, sites);
}

void cli_finish_rows(const Rows *rows, const Sites *sites) {
    Rows marked = *rows;
    marked.columns.file.is_plane |= has_searched_plane && !sites->space.further;
    write_rows(cli_output(), &pts_kind.schema, (Params){0}, &marked);
    write_duplicates(cli_output(), sites);
    cli_finish_stream(&pts_kind, NULL);
}

static size_t significant_digits(Text number) {
    size_t count = 0;
    for (size_t i = 0; i < number.size && lower_case(number.bytes[i]) != 'e'; i++)
        count += is_digit(number.bytes[i]) && (count || number.bytes[i] != '0');
    return count;
}

/* A printed distance has about 16 digits, and is a few units off in the last. The advice has 13,
 * is larger by more than that, and so draws no warning itself. */
double distance_argument(const char *name, const char *text) {
    enum { PRINTED_DIGITS = 15 };
    const double distance = number_argument(name, text), above = distance * (1 + 2e-12);
    if (distance < 0)
        usage_error("%s must be 0 or more", name);
    if (significant_digits(text_of(text)) >= PRINTED_DIGITS && isfinite(above))
        warn("printed distances are rounded, but %s is exact, so it may miss the pair that it came "
             "from; to take that in, use %s %.13g",
             name, name, above);
    return distance;
}

void cli_finish_graph(const Rows *rows, const Sites *sites, Graph graph) {
    write_rows(cli_output(), &graph_kind.schema, (Params){0}, rows);
    write_duplicates(cli_output(), sites);
    cli_finish_stream(&graph_kind, &graph);
}
