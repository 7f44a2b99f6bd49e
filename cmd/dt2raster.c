#include "base/sites.h"
#include "cli/jobs/heights.h"
#include "cli/jobs/rasters.h"
#include "io/export/raster_files.h"

#include <math.h>

static HeightChoice choice;
static RasterChoice raster;

static const Option options[] = {
    HEIGHT_OPTIONS(choice), RASTER_OPTIONS(raster), INTERPOLATION_OPTION(choice), {0}};

static const Tool tool = {.name = "dt2raster",
                          .summary = "Make an elevation model: an ESRI ASCII grid or a GeoTIFF.",
                          .example = "qdgen uniform 100 | pts2dt | dt2raster --z 2 --cell 0.25",
                          .options = options,
                          .shared_options = stream_options};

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

static void keep_to_tile(RasterFrame *frame, const Ground *ground) {
    *frame = frame_cut_to(*frame, ground->cdt.tile.box);
    if (ground->interpolation != BY_LINEAR)
        fail("near its edge a tile lacks neighbours that this method needs; use --interpolate "
             "linear, or join the tiles first");
    if (frame->columns == 0 || frame->rows == 0) {
        warn("no cell has its centre in this tile, so the output is empty");
        cli_finish();
    }
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_height_choice(&choice);
    RasterFile file = chosen_raster(&raster);
    Ground ground = read_ground(cli_input(), &choice);
    if (raster.box)
        frame_by_box(&file, &raster, &ground.reader.rows.columns, &ground.sites);
    else
        file.frame = frame_around(file.frame, region_bounds(&ground));
    if (ground.cdt.tile.numbers)
        keep_to_tile(&file.frame, &ground);
    check_frame(&file.frame);
    set_raster_system(&file, &ground.reader.rows.columns, ground.vertical);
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
