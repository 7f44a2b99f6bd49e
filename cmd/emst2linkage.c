#include "base/memory.h"
#include "cli/cli.h"
#include "io/export/listings.h"
#include "io/kinds/graph.h"

static const char *clusters, *distance, *append;

static const Option options[] = {
    {0, "clusters", "K", "label each row with one of K clusters instead (default: list the merges)",
     &clusters},
    {0, "distance", "D",
     "label the clusters that steps of up to D join instead (default: list the merges)", &distance},
    {0, "append", NULL, "write the rows with those labels, as a pts stream", &append},
    {0}};

static const Tool tool = {.name = "emst2linkage",
                          .summary = "Cluster all rows by single linkage, as a matrix for SciPy.",
                          .example =
                              "qdgen clustered 1000 | pts2dt | dt2emst | emst2linkage --clusters 5",
                          .options = options};

static double *as_numbers(const Index *labels, Index count) {
    double *numbers = NEW(double, count);
    for (Index row = 0; row < count; row++)
        numbers[row] = labels[row];
    return numbers;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Index wanted =
        clusters ? (Index)whole_argument("--clusters", clusters, 1, MAX_POINTS) : 0;
    const double step = distance ? distance_argument(distance) : 0;
    if (clusters && distance)
        usage_error("--clusters and --distance exclude each other");
    if (append && !clusters && !distance)
        usage_error("--append needs --clusters or --distance");
    Reader reader = cli_reader(KINDS(&emst_kind));
    const Sites sites = read_sites(&reader, append != NULL);
    const Graph spanning = read_any_graph(&reader, &sites);
    if (wanted > vertex_count(&sites))
        warn("there are only %u distinct points, and so as many clusters", vertex_count(&sites));

    phase("merging");
    const KeyedGraph tree = tree_of_rows(&sites, &spanning);
    if (clusters || distance) {
        const size_t merges = clusters ? sites.count - MIN(wanted, vertex_count(&sites))
                                       : merges_within(&sites, &tree, step);
        report_count("clusters", sites.count - merges);
        const Index *labels = flat_labels(sites.count, &tree, merges);
        if (append)
            cli_finish_points(&reader.rows, &sites,
                              &(AddedColumn){"cluster", as_numbers(labels, sites.count)}, 1);
        write_numbers(cli_output(), labels, sites.count);
    } else {
        write_linkage(cli_output(), linkage_matrix(&sites, &tree), tree.count);
    }
    cli_finish();
}
