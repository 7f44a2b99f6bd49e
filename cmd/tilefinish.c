#include "delaunay/constrained/constrained.h"
#include "delaunay/divide.h"
#include "tilework/pieces.h"
#include "tiling/seams.h"

static const char *halo;

static const Option options[] = {
    {0, "halo", "FILE", "the tile's halo, from tilestitch (required)", &halo}, {0}};

static const Tool tool = {.name = "tilefinish",
                          .summary = "Give a tile every triangle of the whole set that meets it.",
                          .example =
                              "qdgen uniform 1000 > p; qdtiles -q --work tiles --tile-points 300 "
                              "p; tilefinish --halo tiles/00000.halo tiles/00000.pts",
                          .options = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!halo)
        usage_error("name the tile's halo with --halo");
    require_one_stdin(halo, "the halo");
    sync_all_outputs();
    Output *output = cli_output();
    Input around = input_open(halo);
    TileRows both[] = {read_tile_rows(cli_input()), {.mark = {0}}};
    both[1] = read_tile_rows(&around);
    require_tile(around.name, both[1].mark.job, both[1].mark.index, both[0].mark.job,
                 both[0].mark.index);
    if (both[1].sites.count && box_holds(both[0].mark.box, both[1].sites.at[0]))
        fail("%s: this is no halo: its points are inside the tile", around.name);
    TileRows tile = merged_tiles(both, COUNT_OF(both));
    write_rows(output, &cdt_kind.schema, (Params){0}, &tile.rows);
    rows_release(&tile.rows);

    phase("triangulating");
    Sequence vertices = z_sort_sites(&tile.sites);
    write_duplicates(output, &tile.sites);
    Cdt cdt = {.dt = delaunay_of_sorted(&vertices), .tile = tile.mark};
    keep_triangles_at(tile.sites.at, tile.mark.box, &cdt.dt);
    report_count("triangles", cdt.dt.triangle_count);
    cli_finish_stream(&cdt_kind, &cdt);
}
