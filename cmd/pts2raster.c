#include "base/memory.h"
#include "cli/cli.h"
#include "cli/input/point_parts.h"
#include "cli/jobs/heights.h"
#include "cli/jobs/rasters.h"
#include "io/stream/earth.h"
#include "surface/bins.h"

static RasterChoice raster;
static const char *value, *z;

static const Option options[] = {
    {0, "value", "RULE", "of the points in each cell: " BIN_RULE_NAMES " (default max)", &value},
    {0, "z", "COLUMN", "the heights (default z)", &z},
    RASTER_OPTIONS(raster),
    {0}};

static const Tool tool = {
    .name = "pts2raster",
    .summary =
        "Make a raster of the highest, lowest or mean point in each cell, or of their number.",
    .example = "qdgen uniform 1000 | pts2raster --cell 0.25 --value count",
    .options = options,
    MANY_FILES,
    .shared_options = point_options,
    .most_dimensions = MOST_DIMENSIONS};

typedef struct {
    RasterFile *file;
    Bins bins;
    Column z_column;
    bool warned_of_marks;
} Binning;

static double *heights_of_part(Binning *job, PointSet *part) {
    if (!z && !has_attribute(&part->rows.columns, text_of("z")))
        usage_error("name the column of the heights with --z, or use --value count");
    const char *column = z ? z : "z";
    const NumberColumn heights = heights_in(&part->rows, column);
    job->z_column = heights.column;
    if (!job->warned_of_marks && heights.column >= FIRST_ATTRIBUTE)
        job->warned_of_marks = review_heights(heights, part->sites.count, column);
    for (Index row = 0; row < part->sites.count; row++)
        if (!isfinite(heights.numbers[row]))
            fail("%s: the point at %.15g %.15g has no number in %s; to drop such rows, use --where "
                 "'%s>-9999'",
                 part->rows.columns.source, part->sites.at[row].x, part->sites.at[row].y,
                 column_title(&part->rows.columns, heights.column).string, column);
    return heights.numbers;
}

static void bin_part(void *context, PointSet *part) {
    Binning *job = context;
    if (part->rows.columns.space.radius > 0 ||
        part->rows.columns.projection.kind == BY_STEREOGRAPHIC)
        fail("%s: these points are on the sphere, which has no square cells; for cells in degrees "
             "pipe them through qdexport --to csv, and for metres through ptsproject",
             part->rows.columns.source);
    if (raster.box && job->bins.frame.columns == 0) {
        frame_by_box(job->file, &raster, &part->rows.columns, &part->sites);
        job->bins.frame = job->file->frame;
    }
    if (!part->sites.count)
        return;
    double *heights = job->bins.rule == BIN_COUNT ? NULL : heights_of_part(job, part);
    widen_bins(&job->bins, part->sites.at, part->sites.count);
    check_frame(&job->bins.frame);
    add_to_bins(&job->bins, part->sites.at, heights, part->sites.count);
    release(heights);
}

/* Degrees are only counted, so their cells are in degrees too. */
static void review_cell_unit(const Columns *columns, const RasterFrame *frame) {
    if (!needs_projection(columns) || !columns->in_degrees)
        return;
    if (frame->cell >= 5 && MAX(frame->columns, frame->rows) <= 2)
        fail("%s: --cell would be in degrees, and one would cover the points; for metres pipe them "
             "through ptsproject, or add --planar",
             columns->source);
    inform("%s: it is in degrees, and so are the cells", columns->source);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const BinRule rule =
        value ? (BinRule)choice_argument("--value", value, BIN_RULE_NAMES) : BIN_MAX;
    RasterFile file = chosen_raster(&raster);

    also_carry(z);
    Binning job = {.file = &file,
                   .bins = {.rule = rule, .frame = file.frame, .is_fixed = raster.box != NULL}};
    const Columns columns = cli_all_points_in_parts(bin_part, &job);
    if (raster.box && job.bins.frame.columns == 0) {
        frame_by_box(&file, &raster, &columns, &(Sites){0});
        job.bins.frame = file.frame;
    }
    review_cell_unit(&columns, &job.bins.frame);
    if (job.bins.frame.columns == 0)
        fail("there are no points, so the raster has no extent; give one with --box");
    if (job.bins.outside)
        inform("%llu point%s outside the box", (unsigned long long)job.bins.outside,
               job.bins.outside == 1 ? " is" : "s are");
    phase("writing");
    file.frame = job.bins.frame;
    set_raster_system(&file, &columns, vertical_of_column(&columns, job.z_column));
    start_raster(&file);
    scan_bins(&job.bins, write_band, &file);
    cli_finish();
}
