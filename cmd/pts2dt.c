#include "cli/input/point_input.h"
#include "delaunay/divide.h"

static const Tool tool = {.name = "pts2dt",
                          .summary = "Compute the Delaunay triangulation of points.",
                          .example = "qdgen uniform 1000 | pts2dt > points.dt",
                          MANY_FILES,
                          .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Sites sites = cli_relay_points(&dt_kind);

    phase("sorting");
    Sequence vertices = z_sort_sites(&sites);
    cli_write_duplicates(&sites);

    phase("triangulating");
    const Triangulation dt = delaunay_of_sorted(&vertices);
    report_count("triangles", dt.triangle_count);
    report_steps();
    cli_finish_stream(&dt_kind, &dt);
}
