#include "base/adjacency.h"
#include "cli/cli.h"
#include "emst/boruvka.h"
#include "io/kinds/dt.h"

static const Tool tool = {.name = "dt2emst",
                          .summary = "Compute the minimum spanning tree of a triangulation.",
                          .example = "qdgen uniform 1000 | pts2dt | dt2emst",
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &emst_kind, (Params){0});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);

    phase("spanning");
    Graph tree;
    Fault fault;
    if (!triangulation_tree(&sites, &dt, &tree, &fault))
        reader_refuse(&reader, &fault);
    sort_graph(&tree);
    report_count("edges", tree.count);
    report_steps();
    cli_finish_stream(&emst_kind, &tree);
}
