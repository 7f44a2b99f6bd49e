#include "base/memory.h"
#include "cli/cli.h"
#include "cli/input/point_parts.h"
#include "cli/jobs/heights.h"
#include "cli/jobs/rasters.h"
#include "io/stream/column_values.h"
#include "io/stream/earth.h"
#include "surface/bins.h"

static RasterChoice raster;
static const char *value, *z;

static const Option options[] = {
    {0, "value", "RULE", "of the points in each cell: " BIN_RULE_NAMES " (default max)", &value},
    {0, "z", "COLUMN", "the heights (default: found by name)", &z},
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
    Vertical vertical;
    uint64_t noise, unknown; /* rows that were left out */
} Binning;

/* Returns how many rows went. */
static Index drop_noise(PointSet *part) {
    enum { LOW_NOISE = 7, HIGH_NOISE = 18 };
    const Columns *columns = &part->rows.columns;
    if (!has_las_classes(columns) || has_test_of("classification"))
        return 0;
    double *classes = column_numbers(&part->rows, first_column(columns, text_of("classification")));
    bool *keep = NEW(bool, part->sites.count);
    for (Index row = 0; row < part->sites.count; row++)
        keep[row] = classes[row] != LOW_NOISE && classes[row] != HIGH_NOISE;
    const Index dropped = keep_points(part, keep);
    RELEASE_ALL(classes, keep);
    return dropped;
}

/* Drops the rows without one. */
static double *heights_of_part(Binning *job, PointSet *part) {
    const NumberColumn heights = heights_in(&part->rows, z, true);
    job->vertical = vertical_of_column(&part->rows.columns, heights.column);
    bool *keep = NEW(bool, part->sites.count);
    for (Index row = 0, kept = 0; row < part->sites.count; kept += keep[row++]) {
        keep[row] = isfinite(heights.numbers[row]);
        heights.numbers[kept] = heights.numbers[row];
    }
    job->unknown += keep_points(part, keep);
    release(keep);
    return heights.numbers;
}

/* What --box means depends on the points' system, so it waits for the first of them. */
static void frame_bins_once(Binning *job, const Columns *columns, const Sites *sites) {
    if (!raster.box || job->bins.frame.columns > 0)
        return;
    frame_by_box(job->file, &raster, columns, sites);
    job->bins.frame = job->file->frame;
}

static void bin_part(void *context, PointSet *part) {
    Binning *job = context;
    if (part->rows.columns.space.radius > 0 ||
        part->rows.columns.projection.kind == BY_STEREOGRAPHIC)
        fail("%s: these points are on the sphere, which has no square cells; for cells in degrees "
             "pipe them through qdexport --to csv, and for metres through ptsproject",
             part->rows.columns.source);
    frame_bins_once(job, &part->rows.columns, &part->sites);
    job->noise += drop_noise(part);
    double *heights =
        job->bins.rule == BIN_COUNT || !part->sites.count ? NULL : heights_of_part(job, part);
    if (part->sites.count) {
        widen_bins(&job->bins, part->sites.at, part->sites.count);
        check_frame(&job->bins.frame);
        add_to_bins(&job->bins, part->sites.at, heights, part->sites.count);
    }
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
    carry_class_only();
    Binning job = {.file = &file,
                   .bins = {.rule = rule, .frame = file.frame, .is_fixed = raster.box != NULL}};
    const Columns columns = cli_all_points_in_parts(bin_part, &job);
    frame_bins_once(&job, &columns, &(Sites){0});
    review_cell_unit(&columns, &job.bins.frame);
    if (job.noise)
        inform("left out %llu point%s of the classes 7 and 18, which are noise",
               (unsigned long long)job.noise, plural(job.noise));
    if (job.unknown)
        inform("left out %llu point%s without a height", (unsigned long long)job.unknown,
               plural(job.unknown));
    if (job.bins.frame.columns == 0)
        fail("there are no points, so the raster has no extent; give one with --box");
    if (job.bins.outside)
        inform("%llu point%s outside the box", (unsigned long long)job.bins.outside,
               job.bins.outside == 1 ? " is" : "s are");
    phase("writing");
    file.frame = job.bins.frame;
    set_raster_system(&file, &columns, job.vertical);
    start_raster(&file);
    scan_bins(&job.bins, write_band, &file);
    cli_finish();
}
