#include "base/sites.h"
#include "cli/cli.h"
#include "delaunay/divide.h"
#include "io/points/points.h"
#include "io/stream/sections.h"

static const Tool tool = {.name = "pts2dt",
                          .summary = "Compute the Delaunay triangulation of points.",
                          .example = "qdgen uniform 1000 | pts2dt > points.dt"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Output *output = cli_output();
    PointSet points = read_point_set(cli_input());
    write_rows(output, KIND_DT, (Params){0}, &points.rows);
    rows_release(&points.rows);

    phase("sorting");
    const Sequence vertices = z_sort_sites(&points.sites);
    write_duplicates(output, &points.sites);
    report_count("points", points.sites.count);
    report_count("duplicates", points.sites.duplicate_count);
    sites_release(&points.sites);

    phase("triangulating");
    const Triangulation dt = delaunay_of_sorted(&vertices);
    report_count("triangles", dt.triangle_count);

    phase("writing");
    write_triangulation(output, &dt);
    write_end(output);
    cli_finish();
}
