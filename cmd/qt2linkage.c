#include "cli/jobs/hierarchies.h"
#include "io/kinds/qt.h"

#define LINK_NAMES "complete, ward"

static const char *link_name;

static const Option options[] = {{0, "link", "RULE", LINK_NAMES " (required)", &link_name}, {0}};

static const Tool tool = {
    .name = "qt2linkage",
    .summary = "Cluster all rows by complete linkage or Ward's, as a matrix for SciPy.",
    .example = "qdgen clustered 1000 | pts2qt | qt2linkage --link ward --clusters 5",
    .options = options,
    .shared_options = hierarchy_options,
    .most_dimensions = MOST_DIMENSIONS};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!link_name)
        usage_error("choose --link complete or --link ward; for single linkage, use qt2emst | "
                    "emst2linkage");
    const LinkRule rule = (LinkRule)choice_argument("--link", link_name, LINK_NAMES);
    const bool keeps_rows = check_hierarchy_options();
    Reader reader = cli_reader(KINDS(&qt_kind));
    const Sites sites = read_sites(&reader, keeps_rows);
    Cells cells = read_cells(&reader, &sites);

    phase("merging");
    IN_SPACE(sites.space, cells_find_parents)(&cells);
    const Dendrogram dendrogram = IN_SPACE(sites.space, agglomerate)(&sites, &cells, rule);
    cells_release(&cells);
    report_steps();
    finish_hierarchy(&reader.rows, &sites, dendrogram);
}
