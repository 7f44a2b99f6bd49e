#include "cli/added_columns.h"
#include "cli/heights.h"
#include "cli/point_input.h"
#include "io/stream/column_values.h"

#include <math.h>

static HeightChoice choice;
static const char *at, *above;

static const Option options[] = {
    HEIGHT_OPTIONS(choice),
    {0, "at", "FILE", "the points whose heights are wanted (required)", &at},
    {0, "above", NULL, "add each point's own height over the surface too", &above},
    INTERPOLATION_OPTION(choice),
    PREFIX_OPTION,
    {0}};

static const Tool tool = {
    .name = "dtsample",
    .summary = "Find the height at each point of another file.",
    .example = "echo 0.5 0.5 > spot; qdgen uniform 100 | pts2dt | dtsample --z 2 --at spot",
    .options = options,
    .shared_options = point_options};

static double *own_heights(const Rows *rows, const char *z, const char *name) {
    const Column column = own_height_column(rows, z, NO_INDEX, true, name);
    if (column == NO_INDEX)
        fail("%s: --above needs the points' own heights, in a column named z or as the stream's",
             name);
    return read_number_column(rows, column, name).numbers;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_height_choice(&choice);
    if (!at)
        usage_error("name the file of points with --at");
    require_one_stdin(at, "the points");
    cli_output();
    Input input = input_open(at);
    Ground ground = cli_ground(&choice);
    PointSet queries = cli_second_points(&input, &ground.reader, &ground.sites);
    if (ground.cdt.tile.numbers)
        warn("this is a tile, and its frame is dropped: points beyond it may get a height here and "
             "in a neighbour too");
    if (above && (ground.vertical.has_unit || ground.vertical.datum))
        require_like_heights(&ground.reader.rows.columns, &queries.rows.columns, "the stream",
                             input.name);
    double *own = above ? own_heights(&queries.rows, ground.z, input.name) : NULL;
    const Terrain terrain = terrain_of_ground(&ground);

    phase("sampling");
    const double *heights = sample_terrain(&terrain, &queries.sites);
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
    Buffer name = {0};
    buffer_add_escaped(
        &name,
        text_of(has_column(&ground.reader.rows.columns, text_of(ground.z)) ? ground.z : "z"));
    buffer_seal(&name);
    cli_finish_points(&queries.rows, &queries.sites,
                      (AddedColumn[]){{name.bytes, heights}, {"above", own}}, own ? 2 : 1);
}
