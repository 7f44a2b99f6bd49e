#include "cli/input/point_input.h"
#include "tilework/cutter.h"
#include "tilework/ownership.h"
#include "tilework/pieces.h"
#include "tilework/shell.h"

static const char *work, *tile_points, *read_command;

static const Option options[] = {
    WORK_OPTION(work), TILE_POINTS_OPTION(tile_points), READ_OPTION(read_command), {0}};

static const Tool tool = {.name = "tilecut",
                          .summary = "Cut any number of points into tiles, in bounded memory.",
                          .example = "qdgen uniform 1000 | tilecut --work tiles --tile-points 300",
                          .options = options,
                          MANY_FILES,
                          .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Cutting cutting = cutting_of_arguments(tile_points, read_command);
    require_work(work);
    guard_commands(tool.name, leave_folder);
    cutting.folder = enter_folder(work);

    phase("cutting");
    const Cutter cutter = plan_tiles(&cutting, run_cut_stage);
    require_room_for_tiles(&cutting, cutter.region_count);

    phase("writing");
    write_tiles(&cutter);
    leave_folder();
    cli_finish();
}
