#include "cli/cli.h"
#include "delaunay/from_tree.h"
#include "io/stream/sections.h"

static const Tool tool = {.name = "emst2dt",
                          .summary = "Compute the Delaunay triangulation from a spanning tree.",
                          .example = "qdgen grid 100 | pts2dt | dt2emst | emst2dt"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KIND_BIT(KIND_EMST));
    const Sites sites = relay_sites(&reader, cli_output(), KIND_DT, (Params){0});
    const Graph tree = read_edges(&reader, &sites);
    reader_finish(&reader);

    phase("triangulating");
    Triangulation dt;
    uint64_t steps;
    Fault fault;
    if (!delaunay_from_tree(&sites, &tree, &dt, &steps, &fault))
        reader_refuse(&reader, &fault);
    report_count("steps", steps);

    phase("writing");
    write_triangulation(cli_output(), &dt);
    write_end(cli_output());
    cli_finish();
}
