#include "cli/cli.h"
#include "io/kinds/cq.h"
#include "io/kinds/qt.h"
#include "quadtree/paper/isolated.h"

static const char *separation;

static const Option options[] = {{'c', "separation", "C",
                                  "nodes are C-clusters, 2C-clusters are nodes (default 8)",
                                  &separation},
                                 {0}};

static const Tool tool = {.name = "qt2cq",
                          .summary = "Compute a cluster quadtree from a compressed quadtree.",
                          .example = "qdgen nested 1000 | pts2qt | qt2cq",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double c = separation ? number_argument("-c", separation) : 8;
    if (c < 2 || c > DBL_MAX / 2)
        usage_error("-c must be from 2 to 8e307");
    Reader reader = cli_reader(KINDS(&qt_kind));
    const Sites sites = cli_relay(&reader, &cq_kind, (Params){.c = c, .c2 = 2 * c});
    Cells cells = read_cells(&reader, &sites);

    phase("clustering");
    cells_find_parents(&cells);
    Tree clusters = isolated_clusters(&sites, &cells, c);
    const Index *z_order = cells.tree->order;
    cells_release(&cells);
    report_count("clusters", clusters.node_count);

    phase("building");
    ClusterSquares squares;
    Fault fault;
    if (!build_cluster_squares(&sites, &clusters, 2 * c, z_order, &squares, &fault))
        reader_refuse(&reader, &fault);
    report_steps();
    cli_finish_stream(&cq_kind, &(CqBody){clusters, squares});
}
