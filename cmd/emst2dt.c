#include "cli/cli.h"
#include "delaunay/from_tree.h"
#include "io/kinds/graph.h"

static const char *method;

static const Option options[] = {METHOD_OPTION(method), {0}};

static const Tool tool = {.name = "emst2dt",
                          .summary = "Compute the Delaunay triangulation from a spanning tree.",
                          .example = "qdgen grid 100 | pts2dt | dt2emst | emst2dt",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const bool paper = is_paper_method(method);
    Reader reader = cli_reader(KINDS(&emst_kind));
    const Sites sites = cli_relay(&reader, &dt_kind, (Params){0});
    const Graph *tree = read_graph(&reader, &sites);
    reader_finish(&reader);

    phase("triangulating");
    Triangulation dt;
    Fault fault;
    if (!delaunay_from_tree(&sites, tree, paper, &dt, &fault)) {
        require_spanning_tree(&reader, &sites, tree); /* which can name the edge */
        reader_refuse(&reader, &fault);
    }
    report_steps();
    cli_finish_stream(&dt_kind, &dt);
}
