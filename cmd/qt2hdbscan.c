#include "base/memory.h"
#include "base/sites.h"
#include "cli/added_columns.h"
#include "cli/jobs/clusters.h"
#include "io/kinds/qt.h"

static const char *min_cluster_size, *min_samples, *leaves, *allow_single, *merge_within;

static const Option options[] = {
    {0, "min-cluster-size", "M", "a cluster has M points or more (required)", &min_cluster_size},
    {0, "min-samples", "K", "measure density by K points, itself included (default M)",
     &min_samples},
    {0, "leaves", NULL, "select the smallest clusters, not the most stable", &leaves},
    {0, "allow-single", NULL, "let all points together be the one cluster", &allow_single},
    {0, "merge-within", "D", "clusters that meet within D are one (default: none)", &merge_within},
    PREFIX_OPTION,
    {0}};

static const Tool tool = {.name = "qt2hdbscan",
                          .summary = "Label clusters of any density, by HDBSCAN.",
                          .example =
                              "qdgen clustered 1000 | pts2qt | qt2hdbscan --min-cluster-size 5",
                          .options = options,
                          .most_dimensions = MOST_DIMENSIONS,
                          .shared_options = stream_options};

enum { COSTLY_SAMPLES = 100, MANY_ROWS = 10000 };

/* Rows in one place are infinitely dense once they are K, and then make a cluster of their own. */
static void review_samples(const Sites *sites, Index k) {
    if (!min_samples && k > COSTLY_SAMPLES && sites->count > MANY_ROWS)
        inform("density is measured by %u points, as --min-cluster-size says, and the time grows "
               "with that; --min-samples 20 is much faster",
               k);
    Index *repeats = NEW_ZEROED(Index, sites->duplicate_count ? sites->count : 0), places = 0,
          most = 0;
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Index rows = ++repeats[sites->duplicates[i].first] + 1;
        places += rows == k;
        most = MAX(most, rows);
    }
    if (places)
        warn("in %u place%s %u or more rows coincide, which splinters the clusters there, and "
             "gives their other members the probability 0; raise --min-samples to %u or more",
             places, plural(places), k, most + 1);
    release(repeats);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!min_cluster_size)
        usage_error("give the size of the smallest cluster with --min-cluster-size");
    const Index size = (Index)whole_argument("--min-cluster-size", min_cluster_size, 2, MAX_POINTS),
                k = min_samples ? (Index)whole_argument("--min-samples", min_samples, 1, MAX_POINTS)
                                : size;
    const double reach = merge_within ? distance_argument("--merge-within", merge_within) : 0;
    Reader reader = cli_reader(KINDS(&qt_kind));
    Sites sites = read_sites(&reader, true);
    Cells cells = read_cells(&reader, &sites);
    review_samples(&sites, k);
    sites_drop_points(&sites);

    phase("clustering");
    const Selection selection = {.min_cluster_size = size,
                                 .min_samples = k,
                                 .leaves = leaves != NULL,
                                 .allow_single = allow_single != NULL,
                                 .merge_within = chord_of_arc(sites.space, reach)};
    const Clustering found = IN_SPACE(sites.space, hdbscan)(&sites, &cells, selection);
    cells_release(&cells);
    finish_clustering(&reader.rows, &sites, found, "probability", MAX(size, k));
}
