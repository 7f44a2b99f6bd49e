#include "base/sites.h"
#include "cli/cli.h"
#include "io/kinds/qt.h"
#include "io/stream/selection.h"

static const char *distance;

static const Option options[] = {
    {0, "distance", "D", "drop a row if a kept one is within D (required)", &distance}, {0}};

static const Tool tool = {
    .name = "qtthin",
    .summary = "Thin points to a least spacing, keeping the earlier rows as they are.",
    .example = "qdgen uniform 1000 | pts2qt | qtthin --distance 0.05",
    .options = options,
    .most_dimensions = MOST_DIMENSIONS,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!distance)
        usage_error("give the spacing with --distance");
    const double spacing = distance_argument("--distance", distance);
    Reader reader = cli_reader(KINDS(&qt_kind));
    Sites sites = read_sites(&reader, true);
    Cells cells = read_cells(&reader, &sites);
    sites_drop_points(&sites);

    phase("thinning");
    IN_SPACE(sites.space, cells_find_parents)(&cells);
    const bool *keep =
        IN_SPACE(sites.space, thin_rows)(&sites, &cells, chord_of_arc(sites.space, spacing));
    cells_release(&cells);
    const Rows kept = kept_rows(&reader.rows, keep, NULL);
    report_steps();
    report_count("rows kept", kept.count);
    cli_finish_rows(&kept, &(Sites){0});
}
