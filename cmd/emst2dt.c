#include "cli/cli.h"
#include "cli/way_back.h"
#include "delaunay/from_tree.h"
#include "io/kinds/graph.h"

static const char *method;

static const Option options[] = {WAY_BACK_OPTION(method), {0}};

static const Tool tool = {.name = "emst2dt",
                          .summary = "Compute the Delaunay triangulation from a spanning tree.",
                          .example = "qdgen grid 100 | pts2dt | dt2emst | emst2dt",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const WayBack way = way_back_argument(method);
    Reader reader = cli_reader(KINDS(&emst_kind));
    const Sites sites = cli_relay(&reader, &dt_kind, (Params){0});
    const Graph *tree = read_graph(&reader, &sites);
    reader_finish(&reader);

    phase("triangulating");
    Triangulation dt;
    Fault fault;
    RedCounts reds = {0};
    if (!(way == WAY_DETERMINISTIC
              ? deterministic_from_tree(&sites, tree, &dt, &reds, &fault)
              : delaunay_from_tree(&sites, tree, way == WAY_PAPER, &dt, &fault))) {
        require_spanning_tree(&reader, &sites, tree); /* which can name the edge */
        reader_refuse(&reader, &fault);
    }
    if (way == WAY_DETERMINISTIC)
        report_reds(reds);
    report_steps();
    cli_finish_stream(&dt_kind, &dt);
}
