#include "base/sites.h"
#include "cli/added_columns.h"
#include "cli/jobs/clusters.h"
#include "io/kinds/qt.h"

static const char *distance, *min_samples;

static const Option options[] = {
    {0, "distance", "D", "points within D are neighbours (required)", &distance},
    {0, "min-samples", "K", "a core point has K of those, itself included (required)",
     &min_samples},
    PREFIX_OPTION,
    {0}};

static const Tool tool = {
    .name = "qt2dbscan",
    .summary = "Label the clusters of one density, by DBSCAN.",
    .example = "qdgen clustered 1000 | pts2qt | qt2dbscan --distance 0.01 --min-samples 4",
    .options = options,
    .most_dimensions = MOST_DIMENSIONS,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!distance || !min_samples)
        usage_error("give both --distance and --min-samples");
    const double reach = distance_argument("--distance", distance);
    const Index k = (Index)whole_argument("--min-samples", min_samples, 1, MAX_POINTS);
    Reader reader = cli_reader(KINDS(&qt_kind));
    Sites sites = read_sites(&reader, true);
    Cells cells = read_cells(&reader, &sites);
    sites_drop_points(&sites);

    phase("clustering");
    const Clustering found =
        IN_SPACE(sites.space, dbscan)(&sites, &cells, chord_of_arc(sites.space, reach), k);
    cells_release(&cells);
    finish_clustering(&reader.rows, &sites, found, "core", k);
}
