#include "cli/jobs/rasters.h"

#include "base/fail.h"
#include "cli/cli.h"
#include "cli/files.h"
#include "cli/input/systems.h"
#include "io/points/geo_keys.h"
#include "io/stream/system_text.h"

#include <sys/stat.h>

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
    RasterFile file = {.nodata =
                           choice->nodata ? number_argument("--nodata", choice->nodata) : -9999,
                       .frame = grid,
                       .is_tiff = wants_tiff(choice->to)};
    if (choice->box)
        box_argument("--box", choice->box);
    file.output = cli_output();
    return file;
}

/* An ASCII grid has its system in a .prj file beside it. One that says something else is the
 * user's. */
static bool write_prj(const char *wkt) {
    const char *path = cli_output_path(), *suffix = strrchr(path, '.');
    if (!wkt || !suffix || !is_among(text_of(suffix), ".asc"))
        return false;
    char *name = formatted("%.*s.prj", (int)(suffix - path), path);
    if (stat(name, &(struct stat){0}) != 0) {
        buffer_format(&open_output(name)->pending, "%s\n", wkt);
        return true;
    }
    Input input = input_open(name);
    const Buffer old = input_rest(&input);
    if (!same_system_text(wkt_horizontal(text_trimmed(buffer_text(&old))), text_of(wkt)))
        fail("%s names another coordinate system than that of the grid; delete it, or choose "
             "another name",
             name);
    return true;
}

void set_raster_system(RasterFile *file, const Columns *columns, Vertical vertical) {
    file->columns = columns;
    file->vertical = vertical;
    if (file->is_tiff ? columns->crs > MOST_KEY_CODE && !columns->system
                      : (columns->crs || columns->system) && !write_prj(system_as_wkt(columns)))
        inform("the raster does not name its coordinate system; %s",
               file->is_tiff ? "give its WKT with --crs FILE.prj"
                             : "a GeoTIFF would, with --to tif");
}

void frame_by_box(RasterFile *file, const RasterChoice *choice, const Columns *columns,
                  const Sites *sites) {
    file->frame = frame_within(
        file->frame, box_on_map((Placed){columns, sites}, box_argument("--box", choice->box)));
    check_frame(&file->frame);
}
