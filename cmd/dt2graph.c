#include "cli/cli.h"
#include "delaunay/greedy.h"
#include "io/kinds/dt.h"
#include "proximity/empty_regions.h"

#define RULE_NAMES "gabriel, relative, greedy"
enum { RULE_GREEDY = RULE_RELATIVE + 1 };

static const char *rule;

static const Option options[] = {{0, "rule", "RULE", RULE_NAMES " (required)", &rule}, {0}};

static const Tool tool = {
    .name = "dt2graph",
    .summary = "Compute the Gabriel graph, relative neighbourhood graph or greedy triangulation.",
    .example = "qdgen uniform 100 | pts2dt | dt2graph --rule gabriel",
    .options = options,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!rule)
        usage_error("choose the graph with --rule gabriel, relative or greedy");
    const size_t chosen = choice_argument("--rule", rule, RULE_NAMES);
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &graph_kind, (Params){0});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);

    phase("testing");
    Graph graph;
    Fault fault;
    if (chosen == RULE_GREEDY
            ? !greedy_triangulation(&sites, &dt, &graph, &fault)
            : !empty_region_graph(&sites, &dt, (RegionRule)chosen, &graph, &fault))
        reader_refuse(&reader, &fault);
    report_steps();
    report_count("edges", graph.count);
    cli_finish_stream(&graph_kind, &graph);
}
