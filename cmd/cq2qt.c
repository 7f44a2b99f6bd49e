#include "cli/cli.h"
#include "io/kinds/cq.h"

static const Tool tool = {.name = "cq2qt",
                          .summary =
                              "Join the quadtrees of the clusters into the compressed quadtree.",
                          .example = "qdgen nested 1000 | pts2dt | dt2ct | ct2cq | cq2qt",
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KINDS(&cq_kind));
    Fault fault;
    if (!check_quadtree_c(reader.params.c, &fault))
        reader_refuse(&reader, &fault);
    const Sites sites = cli_relay(&reader, &qt_kind, (Params){0});
    const CqBody cq = read_cq_sections(&reader, &sites);
    reader_finish(&reader);

    phase("joining");
    Tree quadtree;
    if (!join_cluster_squares(&sites, &cq.tree, &cq.squares, &quadtree, &fault))
        reader_refuse(&reader, &fault);
    report_count("nodes", quadtree.node_count);
    report_steps();
    cli_finish_stream(&qt_kind, &quadtree);
}
