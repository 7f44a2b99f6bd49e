#include "cli/cli.h"
#include "cli/way_back.h"
#include "io/kinds/qt.h"

static const char *method;

static const Option options[] = {WAY_BACK_OPTION(method), {0}};

static const Tool tool = {.name = "qt2dt",
                          .summary =
                              "Compute the Delaunay triangulation from a compressed quadtree.",
                          .example = "qdgen uniform 1000 | pts2qt | qt2dt",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const WayBack way = way_back_argument(method);
    Reader reader = cli_reader(KINDS(&qt_kind));
    Sites sites = cli_relay(&reader, &dt_kind, (Params){0});
    const Tree quadtree = read_quadtree(&reader, &sites);
    reader_finish(&reader);

    phase("triangulating");
    const Triangulation dt = cli_triangulate_quadtree(&reader, &sites, &quadtree, way);
    report_count("triangles", dt.triangle_count);
    report_steps();
    cli_finish_stream(&dt_kind, &dt);
}
