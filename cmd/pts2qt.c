#include "cli/points.h"
#include "io/stream/sections.h"
#include "quadtree/compressed.h"

static const Tool tool = {.name = "pts2qt",
                          .summary = "Compute the compressed quadtree of points.",
                          .example = "qdgen uniform 1000 | pts2qt > points.qt",
                          .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Sequence vertices = cli_sorted_points(KIND_QT);

    phase("building");
    const Tree quadtree = quadtree_of_sorted(&vertices);
    report_count("nodes", quadtree.node_count);

    phase("writing");
    write_tree(cli_output(), KIND_QT, &quadtree);
    write_end(cli_output());
    cli_finish();
}
