#include "cli/cli.h"
#include "io/kinds/dt.h"
#include "proximity/empty_regions.h"

static const char *rule;

static const Option options[] = {{0, "rule", "RULE", "gabriel, relative (required)", &rule}, {0}};

static const Tool tool = {.name = "dt2graph",
                          .summary =
                              "Compute the Gabriel graph or the relative neighbourhood graph.",
                          .example = "qdgen uniform 100 | pts2dt | dt2graph --rule gabriel",
                          .options = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!rule)
        usage_error("choose the graph with --rule gabriel or --rule relative");
    const RegionRule chosen = (RegionRule)choice_argument("--rule", rule, "gabriel, relative");
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &graph_kind, (Params){0});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);

    phase("testing");
    Graph graph;
    Fault fault;
    if (!empty_region_graph(&sites, &dt, chosen, &graph, &fault))
        reader_refuse(&reader, &fault);
    if (sites.duplicate_count)
        warn("%u row%s an earlier point and get%s no edge; the first row there has them",
             sites.duplicate_count, sites.duplicate_count == 1 ? " repeats" : "s repeat",
             sites.duplicate_count == 1 ? "s" : "");
    report_count("edges", graph.count);
    cli_finish_stream(&graph_kind, &graph);
}
