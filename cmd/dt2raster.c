#include "base/sites.h"
#include "cli/heights.h"
#include "io/export/raster_files.h"
#include "io/points/geo_keys.h"

#include <math.h>

#define MOST_CELLS 1e10
#define LONGEST_SIDE 1e7

static HeightChoice choice;
static const char *cell, *box, *origin, *to, *nodata;

static const Option options[] = {
    HEIGHT_OPTIONS(choice),
    {0, "cell", "SIZE", "the side of a cell (required)", &cell},
    {0, "box", "X0,Y0,X1,Y1", "make the cells whose centres are in this box (default: all)", &box},
    {0, "origin", "X,Y", "a corner of some cell (default 0,0)", &origin},
    {0, "to", "FORMAT", "asc, tif (default: by the suffix of -o, or asc)", &to},
    {0, "nodata", "VALUE", "the value outside the triangles (default -9999)", &nodata},
    INTERPOLATION_OPTION(choice),
    {0}};

static const Tool tool = {.name = "dt2raster",
                          .summary = "Make an elevation model: an ESRI ASCII grid or a GeoTIFF.",
                          .example = "qdgen uniform 100 | pts2dt | dt2raster --z 2 --cell 0.25",
                          .options = options};

static bool wants_tiff(void) {
    const char *suffix = strrchr(cli_output_path(), '.');
    return to ? choice_argument("--to", to, "asc, tif") == 1
              : suffix && is_among(text_of(suffix), ".tif .tiff");
}

static Box region_bounds(const Ground *ground) {
    const Triangulation *dt = &ground->cdt.dt;
    const Point *at = ground->sites.at;
    if (dt->hull_count || !dt->triangle_count)
        return ground->sites.count ? bounding_box(at, ground->sites.count) : (Box){0};
    Box bounds = box_of_point(at[dt->triangles->a]);
    for (size_t i = 0; i < 3 * (size_t)dt->triangle_count; i++)
        bounds = box_union(bounds, box_of_point(at[((const Index *)dt->triangles)[i]]));
    return bounds;
}

static void check_frame(const RasterFrame *frame) {
    if (!(frame->columns * frame->rows <= MOST_CELLS) ||
        MAX(frame->columns, frame->rows) > LONGEST_SIDE)
        fail("the raster would be %.15g by %.15g cells, and the limit is 1e10 in all and 1e7 a "
             "side; use a larger --cell or a smaller --box",
             frame->columns, frame->rows);
    if (MAX(fabs(frame->west), fabs(frame->south)) > 0x1p48 ||
        !isfinite((MAX(fabs(frame->west), fabs(frame->south)) + MAX(frame->columns, frame->rows)) *
                  frame->cell))
        fail("doubles cannot hold cells of this size so far from the origin; change --cell");
    if (frame->columns < 1 || frame->rows < 1)
        fail("no cell has its centre in the box; use a smaller --cell");
}

static void keep_to_tile(RasterFrame *frame, const Ground *ground) {
    *frame = frame_cut_to(*frame, ground->cdt.tile.box);
    if (ground->interpolation != BY_LINEAR)
        warn("near its edge a tile lacks neighbours that this method needs; only linear heights "
             "have no seams");
    if (frame->columns == 0 || frame->rows == 0) {
        warn("no cell has its centre in this tile, so the output is empty");
        cli_finish();
    }
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_height_choice(&choice);
    if (!cell)
        usage_error("give the side of a cell with --cell");
    const double size = positive_argument("--cell", cell);
    double corner[2] = {0, 0};
    if (origin)
        numbers_argument("--origin", origin, "X,Y", corner);
    const RasterFrame grid = empty_frame(size, (Point){corner[0], corner[1]});
    RasterFile file = {.nodata = nodata ? number_argument("--nodata", nodata) : -9999,
                       .frame = box ? frame_within(grid, box_argument("--box", box)) : grid,
                       .is_tiff = wants_tiff()};
    file.output = cli_output();
    Ground ground = cli_ground(&choice);
    if (!box)
        file.frame = frame_around(grid, region_bounds(&ground));
    if (ground.cdt.tile.numbers)
        keep_to_tile(&file.frame, &ground);
    check_frame(&file.frame);
    file.crs = ground.reader.rows.columns.crs;
    file.vertical = ground.vertical;
    if (file.crs && (!file.is_tiff || file.crs > MOST_KEY_CODE))
        warn("this format has no place for EPSG:%u; say so when you open it%s", file.crs,
             file.is_tiff ? "" : ", or use --to tif");
    const bool linear = ground.interpolation == BY_LINEAR;
    const Terrain terrain = linear ? (Terrain){0} : terrain_of_ground(&ground);

    phase("scanning");
    start_raster(&file);
    if (linear)
        scan_triangles(&file.frame, ground.sites.at, ground.heights, &ground.cdt.dt, write_band,
                       &file);
    else
        scan_terrain(&file.frame, &terrain, write_band, &file);
    review_terrain(&terrain);
    cli_finish();
}
