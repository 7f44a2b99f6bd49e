#include "cli/jobs/rasters.h"

#include "base/fail.h"
#include "cli/cli.h"
#include "io/points/geo_keys.h"

#define MOST_CELLS 1e10
#define LONGEST_SIDE 1e7

static bool wants_tiff(const char *to) {
    const char *suffix = strrchr(cli_output_path(), '.');
    return to ? choice_argument("--to", to, "asc, tif") == 1
              : suffix && is_among(text_of(suffix), ".tif .tiff");
}

void check_frame(const RasterFrame *frame) {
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

RasterFile chosen_raster(const RasterChoice *choice) {
    if (!choice->cell)
        usage_error("give the side of a cell with --cell");
    const double size = positive_argument("--cell", choice->cell);
    double corner[2] = {0, 0};
    if (choice->origin)
        numbers_argument("--origin", choice->origin, "X,Y", corner);
    const RasterFrame grid = empty_frame(size, (Point){corner[0], corner[1]});
    RasterFile file = {
        .nodata = choice->nodata ? number_argument("--nodata", choice->nodata) : -9999,
        .frame = choice->box ? frame_within(grid, box_argument("--box", choice->box)) : grid,
        .is_tiff = wants_tiff(choice->to)};
    file.output = cli_output();
    return file;
}

void set_raster_system(RasterFile *file, Crs crs, Vertical vertical) {
    file->crs = crs;
    file->vertical = vertical;
    if (crs && (!file->is_tiff || crs > MOST_KEY_CODE))
        warn("this format has no place for EPSG:%u; say so when you open it%s", crs,
             file->is_tiff ? "" : ", or use --to tif");
}
