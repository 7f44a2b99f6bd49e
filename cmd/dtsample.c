#include "base/memory.h"
#include "cli/added_columns.h"
#include "cli/input/point_parts.h"
#include "cli/jobs/heights.h"
#include "io/stream/column_values.h"
#include "io/stream/fit.h"
#include "io/stream/height_values.h"

#include <math.h>

#include <unistd.h>

static HeightChoice choice;
static const char *at[MOST_REPEATS + 1], *above;

static const Option options[] = {
    HEIGHT_OPTIONS(choice),
    {0, "at", "FILE...",
     "the points whose heights are wanted; further operands are more (required)", at},
    {0, "above", NULL, "add each point's own height over the surface too", &above},
    INTERPOLATION_OPTION(choice),
    PREFIX_OPTION,
    {0}};

static const Tool tool = {
    .name = "dtsample",
    .summary = "Find the height at each point of another file.",
    .example = "echo 0.5 0.5 > spot; qdgen uniform 100 | pts2dt | dtsample --z 2 --at spot",
    .options = options,
    .operands = "[FILE] [POINTS]...",
    .most_operands = SIZE_MAX,
    .shared_options = point_options};

static double *own_heights(Rows *rows, const Ground *ground) {
    const Column column = own_height_column(&rows->columns, &ground->reader.rows.columns, NO_INDEX);
    if (column == NO_INDEX)
        fail("%s: --above needs the points' own heights, in a column named z or as the stream's",
             *at);
    double *heights = height_numbers(rows, column);
    convert_to_unit(heights, rows->count, vertical_of_column(&rows->columns, column),
                    ground->vertical);
    return heights;
}

/* The first operand, unless it is no surface and standard input is: so `--at *.las` works in a
 * pipe. */
static Input *surface_input(void) {
    const Kind *kind = peek_kind(cli_input());
    if (!cli_operand(0) || !strcmp(cli_operand(0), "-") || kind == &dt_kind || kind == &cdt_kind ||
        !strcmp(*at, "-") || isatty(STDIN_FILENO))
        return cli_input();
    Input *piped = COPY(Input, input_open(NULL));
    return peek_kind(piped) ? piped : cli_input();
}

/* A tile keeps the rows in its rectangle, so that each comes out of one tile. */
static void add_queries(PointSet *all, Input *input, const Ground *ground) {
    PointSet more = ground->cdt.tile.numbers
                        ? cli_second_points_within(input, &ground->reader, ground->cdt.tile.box)
                        : cli_second_points(input, &ground->reader, &ground->sites);
    if (above)
        require_fit_with_heights(&ground->reader.rows.columns, &more.rows.columns);

    if (knows_columns(all))
        append_point_set(all, &more);
    else
        *all = more;
    input_close(input);
}

static PointSet read_queries(const Ground *ground) {
    PointSet all = {0};
    allow_further_axes();
    for (const char **path = at; *path; path++)
        add_queries(&all, COPY(Input, input_open(*path)), ground);
    if (ground->reader.input != cli_input())
        add_queries(&all, cli_input(), ground);
    for (size_t i = 1; cli_operand(0) && cli_operand(i); i++)
        add_queries(&all, COPY(Input, input_open(cli_operand(i))), ground);
    return all;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_height_choice(&choice);
    if (!*at)
        usage_error("name the file of points with --at");
    for (const char **path = at; *path; path++)
        require_one_stdin(*path, "the points");
    cli_output();
    Ground ground = read_ground(surface_input(), &choice);
    PointSet queries = read_queries(&ground);
    double *own = above ? own_heights(&queries.rows, &ground) : NULL;
    const Terrain terrain = terrain_of_ground(&ground);

    phase("sampling");
    Sites shadows = {.at = queries.sites.at, .count = queries.sites.count};
    const double *heights =
        sample_terrain(&terrain, queries.sites.space.further ? &shadows : &queries.sites);
    if (queries.sites.space.further)
        IN_SPACE(queries.sites.space, find_duplicates)(&queries.sites);
    Index outside = 0;
    for (Index row = 0; row < queries.sites.count; row++) {
        outside += isnan(heights[row]) != 0;
        if (own)
            own[row] -= heights[row];
    }
    review_terrain(&terrain);
    if (outside)
        warn("%u of the %u points are outside the triangles, and get no height", outside,
             queries.sites.count);
    queries.rows.columns.crs = MAX(queries.rows.columns.crs, ground.reader.rows.columns.crs);
    const Text name = ground.z < FIRST_ATTRIBUTE
                          ? text_of("")
                          : own_column_name(&ground.reader.rows.columns, ground.z);
    const AddedColumn added[] = {{name.size ? name.bytes : "z", heights}, {"above", own}};
    Rows rows = rows_with_columns(&queries.rows, added, own ? 2 : 1, added_name);
    if (height_of(&rows.columns) == NO_INDEX) {
        set_height(&rows.columns, queries.rows.columns.count);
        rows.columns.vertical = ground.vertical;
        rows.columns.file.is_plane = !rows.columns.space.further;
    }
    cli_finish_rows(&rows, &queries.sites);
}
