#include "cli/cli.h"
#include "io/lattice/pbm.h"
#include "io/stream/shapes.h"

static const Tool tool = {.name = "pbm2rq",
                          .summary = "Compute the region quadtree of a PBM image.",
                          .example = "echo P1 3 2  0 1 1  0 0 1 | pbm2rq"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Region region = read_pbm(cli_input());
    report_count("splits", region.count);

    phase("writing");
    write_region(cli_output(), KIND_RQ, &region, 0);
    write_end(cli_output());
    cli_finish();
}
