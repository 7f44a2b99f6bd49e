#include "cli/cli.h"
#include "io/stream/sections.h"

static const Tool tool = {.name = "ct2cq",
                          .summary = "Give each cluster of a cluster tree a balanced quadtree.",
                          .example = "qdgen nested 1000 | pts2dt | dt2ct | ct2cq"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KIND_BIT(KIND_CT));
    Fault fault;
    if (!check_quadtree_c(reader.params.c, &fault))
        reader_refuse(&reader, &fault);
    const Sites sites = relay_sites(&reader, cli_output(), KIND_CQ, reader.params);
    Tree clusters = read_tree(&reader, &sites);
    reader_finish(&reader);

    phase("building");
    ClusterSquares squares;
    if (!build_cluster_squares(&sites, &clusters, complete_from(reader.params), &squares, &fault))
        reader_refuse(&reader, &fault);
    report_count("splits", squares.split_count);

    phase("writing");
    write_tree(cli_output(), KIND_CQ, &clusters);
    write_cluster_squares(cli_output(), &squares);
    write_end(cli_output());
    cli_finish();
}
