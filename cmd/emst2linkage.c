#include "cli/jobs/hierarchies.h"
#include "io/kinds/graph.h"

static const Tool tool = {.name = "emst2linkage",
                          .summary = "Cluster all rows by single linkage, as a matrix for SciPy.",
                          .example =
                              "qdgen clustered 1000 | pts2dt | dt2emst | emst2linkage --clusters 5",
                          .shared_options = hierarchy_options,
                          .most_dimensions = MOST_DIMENSIONS};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const bool keeps_rows = check_hierarchy_options();
    Reader reader = cli_reader(KINDS(&emst_kind));
    const Sites sites = read_sites(&reader, keeps_rows);
    const Graph spanning = read_any_graph(&reader, &sites);

    phase("merging");
    finish_hierarchy(&reader.rows, &sites,
                     (Dendrogram){IN_SPACE(sites.space, tree_of_rows)(&sites, &spanning), NULL});
}
