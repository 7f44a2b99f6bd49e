#include "cli/jobs/hierarchies.h"

#include "base/memory.h"
#include "cli/added_columns.h"
#include "io/export/listings.h"

static const char *clusters, *distance, *append;
static double height;

const Option hierarchy_options[] = {
    {0, "clusters", "K", "label each row with one of K clusters instead (default: list the merges)",
     &clusters},
    {0, "distance", "D",
     "label the clusters that merges up to the height D make instead (default: list the merges)",
     &distance},
    {0, "append", NULL, "write the rows with those labels, as a pts stream", &append},
    PREFIX_OPTION,
    PLANAR_OPTION,
    {0}};

static double *as_numbers(const Index *labels, Index count) {
    double *numbers = NEW(double, count);
    for (Index row = 0; row < count; row++)
        numbers[row] = labels[row];
    return numbers;
}

static Index clusters_argument(void) {
    return clusters ? (Index)whole_argument("--clusters", clusters, 1, MAX_POINTS) : 0;
}

bool check_hierarchy_options(void) {
    clusters_argument();
    if (distance)
        height = distance_argument("--distance", distance);
    if (clusters && distance)
        usage_error("--clusters and --distance exclude each other");
    if (append && !clusters && !distance)
        usage_error("--append needs --clusters or --distance");
    if (column_prefix && !append)
        usage_error("--prefix needs --append");
    if (!append)
        require_listing_name(
            "add --append with --clusters or --distance, and pipe that through qdexport");
    return append != NULL;
}

void finish_hierarchy(const Rows *rows, const Sites *sites, Dendrogram dendrogram) {
    const Index wanted = clusters_argument();
    if (wanted > vertex_count(sites))
        warn("there are only %u distinct points, and so as many clusters", vertex_count(sites));
    if (!clusters && !distance) {
        write_linkage(cli_output(), IN_SPACE(sites->space, linkage_matrix)(sites, &dendrogram),
                      dendrogram.tree.count);
        cli_finish();
    }
    const size_t merges = clusters
                              ? sites->count - MIN(wanted, vertex_count(sites))
                              : IN_SPACE(sites->space, merges_within)(sites, &dendrogram, height);
    report_count("clusters", sites->count - merges);
    const Index *labels = flat_labels(sites->count, &dendrogram.tree, merges);
    if (append)
        cli_finish_points(rows, sites, &(AddedColumn){"cluster", as_numbers(labels, sites->count)},
                          1);
    write_numbers(cli_output(), labels, sites->count);
    cli_finish();
}
