#include "cli/cli.h"
#include "io/kinds/dt.h"
#include "quadtree/threaded/threaded.h"

static const char *neighbors;

static const Option options[] = {
    {0, "neighbors", "C", "also list each node's C-neighbors (default: none)", &neighbors}, {0}};

static const Tool tool = {.name = "dt2tq",
                          .summary = "Compute the threaded quadtree from a Delaunay triangulation.",
                          .example = "qdgen uniform 1000 | pts2dt | dt2tq --neighbors 2",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const int32_t range =
        neighbors ? (int32_t)whole_argument("--neighbors", neighbors, 1, MOST_NEIGHBOR_RANGE) : 0;
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &tq_kind, (Params){.range = range});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);

    phase("threading");
    ThreadedTree tree;
    Fault fault;
    if (!threaded_quadtree(&sites, &dt, &tree, &fault))
        reader_refuse(&reader, &fault);
    if (range)
        tree.neighbors = find_neighbors(&sites, &tree, range);
    report_count("nodes", tree.node_count);
    report_count("threads", tree.threads.count);
    report_steps();
    cli_finish_stream(&tq_kind, &tree);
}
