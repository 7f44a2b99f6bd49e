#include "cli/points.h"

#include "base/sites.h"
#include "io/points/points.h"
#include "io/stream/sites.h"

Sequence cli_sorted_points(Kind kind) {
    Output *output = cli_output();
    PointSet points = read_point_set(cli_input());
    write_rows(output, kind, (Params){0}, &points.rows);
    rows_release(&points.rows);

    phase("sorting");
    const Sequence vertices = z_sort_sites(&points.sites);
    write_duplicates(output, &points.sites);
    report_count("points", points.sites.count);
    report_count("duplicates", points.sites.duplicate_count);
    sites_release(&points.sites);
    return vertices;
}
