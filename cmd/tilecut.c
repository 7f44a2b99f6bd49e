#include "cli/point_input.h"
#include "cli/tiles/cutter.h"

static const char *work, *tile_points;

static const Option options[] = {
    WORK_OPTION(work),
    {0, "tile-points", "N", "at most N rows in a tile (default 2000000)", &tile_points},
    {0}};

static const Tool tool = {.name = "tilecut",
                          .summary = "Cut any number of points into tiles, in bounded memory.",
                          .example = "qdgen uniform 1000 | tilecut --work tiles --tile-points 300",
                          .options = options,
                          MANY_FILES,
                          .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Index most = tile_points
                           ? (Index)whole_argument("--tile-points", tile_points, 1, MAX_POINTS / 2)
                           : 2000000;
    Cutter cutter = cutter_new(work, most);
    for (size_t i = 0; !i || cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        cli_points_in_parts(&input, cutter_take, &cutter);
        input_close(&input);
    }

    phase("cutting");
    cut_into_tiles(&cutter);
    report_count("tiles", cutter.job.plan.tile_count);
    if (cutter.crowded)
        warn("%u tiles have more than %u rows, all in one place", cutter.crowded, most);
    cli_finish();
}
