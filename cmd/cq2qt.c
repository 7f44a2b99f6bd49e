#include "cli/cli.h"
#include "io/stream/sections.h"

static const Tool tool = {.name = "cq2qt",
                          .summary =
                              "Join the quadtrees of the clusters into the compressed quadtree.",
                          .example = "qdgen nested 1000 | pts2dt | dt2ct | ct2cq | cq2qt"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KIND_BIT(KIND_CQ));
    Fault fault;
    if (!check_quadtree_c(reader.params.c, &fault))
        reader_refuse(&reader, &fault);
    const Sites sites = relay_sites(&reader, cli_output(), KIND_QT, (Params){0});
    const Tree clusters = read_tree(&reader, &sites);
    const ClusterSquares squares = read_cluster_squares(&reader, &clusters);
    reader_finish(&reader);

    phase("joining");
    Tree quadtree;
    if (!join_cluster_squares(&sites, &clusters, &squares, &quadtree, &fault))
        reader_refuse(&reader, &fault);
    report_count("nodes", quadtree.node_count);

    phase("writing");
    write_tree(cli_output(), KIND_QT, &quadtree);
    write_end(cli_output());
    cli_finish();
}
