#include "base/adjacency.h"
#include "cli/cli.h"
#include "emst/boruvka.h"
#include "io/kinds/graph.h"

static const Tool tool = {
    .name = "graph2mst",
    .summary = "Compute the minimum spanning tree, or forest, of a graph.",
    .example = "qdgen uniform 1000 | pts2qt | qt2wspd -e 0.25 | wspd2spanner | graph2mst",
    .most_dimensions = MOST_DIMENSIONS,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(GRAPH_KINDS);
    const Sites sites = cli_relay(&reader, &graph_kind, (Params){0});
    const Graph graph = read_any_graph(&reader, &sites);

    phase("spanning");
    Graph forest = IN_SPACE(sites.space, spanning_forest)(&sites, &graph);
    sort_graph(&forest);
    report_count("edges", forest.count);
    if (forest.count + 1 < vertex_count(&sites))
        warn("the graph is not connected, so the result is a forest of %zu trees",
             vertex_count(&sites) - forest.count);
    cli_finish_stream(&graph_kind, &forest);
}
