#include "base/sites.h"
#include "cli/cli.h"
#include "io/kinds/qt.h"

static const Tool tool = {
    .name = "qt2emst",
    .summary = "Compute the Euclidean minimum spanning tree from a compressed quadtree.",
    .example = "qdgen uniform 1000 --dimensions 3 | pts2qt --dimensions 3 | qt2emst",
    .most_dimensions = MOST_DIMENSIONS,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KINDS(&qt_kind));
    Sites sites = cli_relay(&reader, &emst_kind, (Params){0});
    const Cells cells = read_cells(&reader, &sites);
    sites_drop_points(&sites);

    phase("spanning");
    const Graph tree = IN_SPACE(sites.space, quadtree_spanning_tree)(&cells);
    report_steps();
    cli_finish_stream(&emst_kind, &tree);
}
