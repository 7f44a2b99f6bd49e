#include "tilework/pieces.h"
#include "tiling/seams.h"

static const Tool tool = {
    .name = "tileborder",
    .summary = "Keep the points of a tile whose triangles may depend on other tiles.",
    .example =
        "qdgen uniform 1000 | tilecut --work tiles --tile-points 300; tileborder tiles/00000.pts"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    sync_all_outputs();
    Output *output = cli_output();
    TileRows tile = read_tile_rows(cli_input());

    phase("triangulating");
    const bool *on_border = find_border(&tile.sites, tile.mark.box);
    const Text *lines = row_texts(&tile.rows);
    RowList list = {0};
    for (Index row = 0; row < tile.sites.count; row++)
        if (on_border[row])
            list_row(&list, lines[row], tile.sites.at[row], tile.mark.numbers[row]);
    report_count("points", tile.sites.count);
    report_count("border", list.count);
    TileRows border = tile_of_list(&list, &tile.rows.columns, tile.mark);
    write_tile_rows(output, &border);
    cli_finish();
}
