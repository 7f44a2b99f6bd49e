#include "base/rounded.h"
#include "cli/cli.h"
#include "cluster/cluster_tree.h"
#include "emst/boruvka.h"
#include "io/kinds/ct.h"
#include "io/kinds/graph.h"

static const char *dilation, *separation;

static const Option options[] = {
    DILATION_OPTION(dilation),
    {'c', "separation", "C2", "every C2-cluster is a node (default 4(D + 1) + 1)", &separation},
    {0}};

static const Tool tool = {.name = "graph2ct",
                          .summary =
                              "Compute a relaxed cluster tree from a graph of bounded dilation.",
                          .example = "qdgen nested 1000 | pts2dt | graph2ct --dilation 2",
                          .options = options,
                          .shared_options = stream_options};

/* Lemma 4.3 of Seiferth. It also holds with c2 in place of c2 - 1, which covers the rounding. */
static Params chosen_constants(void) {
    if (!dilation)
        usage_error(
            "give the graph's dilation with --dilation; qdstat --measure dilation finds it");
    const double d = dilation_argument(dilation);
    const double c2 = separation ? number_argument("-c", separation)
                                 : to_digits(4 * (d + 1) + 1, PARAMETER_DIGITS);
    const double c = separation ? to_digits(2 * (c2 - 1) / (d + 1), PARAMETER_DIGITS) : 8;
    if (c2 <= d || c <= 1 || c2 > 10 * MOST_DILATION)
        usage_error("at this dilation -c must be above %.12g, and at most %g", MAX(d, (d + 3) / 2),
                    10 * MOST_DILATION);
    return (Params){.c = c, .c2 = c2};
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Params params = chosen_constants();
    Reader reader = cli_reader(GRAPH_KINDS);
    const Sites sites = cli_relay(&reader, &ct_kind, params);
    const Graph graph = read_any_graph(&reader, &sites);

    phase("spanning");
    const Graph spanning = spanning_forest(&sites, &graph);

    phase("clustering");
    RoughGraph measured = rough_graph(&sites, &spanning);
    Tree clusters;
    if (!cluster_tree(&sites, &measured, params.c2, &clusters))
        fail("%s: the graph has %zu components, so its dilation is not bounded", reader.input->name,
             vertex_count(&sites) - spanning.count);
    report_count("clusters", clusters.node_count);
    cli_finish_stream(&ct_kind, &(CtBody){.clusters = clusters});
}
