#include "base/sites.h"
#include "cli/cli.h"
#include "delaunay/paper/from_quadtree.h"
#include "io/kinds/qt.h"

static const char *method;

static const Option options[] = {METHOD_OPTION(method), {0}};

static const Tool tool = {.name = "qt2dt",
                          .summary =
                              "Compute the Delaunay triangulation from a compressed quadtree.",
                          .example = "qdgen uniform 1000 | pts2qt | qt2dt",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const bool paper = is_paper_method(method);
    Reader reader = cli_reader(KINDS(&qt_kind));
    Sites sites = cli_relay(&reader, &dt_kind, (Params){0});
    const Cells cells = read_cells(&reader, &sites);
    sites_drop_points(&sites);
    phase("triangulating");
    const Triangulation dt = delaunay_from_quadtree(&cells, paper);
    report_count("triangles", dt.triangle_count);
    report_steps();
    cli_finish_stream(&dt_kind, &dt);
}
