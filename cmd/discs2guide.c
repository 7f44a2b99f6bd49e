#include "cli/input/point_input.h"
#include "io/kinds/guide.h"
#include "quadtree/compressed.h"

static const Tool tool = {
    .name = "discs2guide",
    .summary = "Preprocess imprecise points, given as discs 'x y r', for pts2qt --guide.",
    .example = "qdgen grid 100 | sed 's/$/ 0.5/' | discs2guide > grid.guide",
    MANY_FILES,
    .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Output *output = cli_output();
    PointSet centres = cli_raw_points(chosen_options());
    require_flat(&centres.rows.columns, "pipe them through ptsproject, or add --planar");
    Discs discs = {.radii = radii_of_rows(&centres.rows)};

    phase("building");
    Sequence vertices = z_sort_sites(&centres.sites);
    const Tree quadtree = quadtree_of_sorted(&vertices);
    discs.starts = find_starts(&centres.sites, &quadtree, discs.radii);
    discs.ranks = rank_corners(&centres.sites, discs.radii);
    report_count("discs", centres.sites.count);
    write_rows(output, &guide_kind.schema, (Params){0}, &centres.rows);
    write_duplicates(output, &centres.sites);
    cli_finish_stream(&guide_kind, &(GuideBody){quadtree, discs, centres.sites.count});
}
