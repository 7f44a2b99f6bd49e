#include "cli/input/point_input.h"
#include "io/kinds/guide.h"
#include "quadtree/compressed.h"

static const char *guide_path;

static const Option options[] = {
    {0, "guide", "FILE", "the points are samples of the discs in this guide (default: none)",
     &guide_path},
    {0}};

static const Tool tool = {.name = "pts2qt",
                          .summary = "Compute the compressed quadtree of points.",
                          .example = "qdgen uniform 1000 | pts2qt > points.qt",
                          .options = options,
                          MANY_FILES,
                          .shared_options = point_options,
                          .most_dimensions = MOST_DIMENSIONS};

static Sequence sort_with_guide(Sites *samples) {
    Input input = input_open(guide_path);
    Reader reader = open_stream(&input, KINDS(&guide_kind));
    const Stream centres = read_stream(&reader, false);
    const GuideBody *guide = centres.body;
    if (samples->count != centres.sites.count)
        fail("%s: there are %u samples for the %u discs of %s", cli_input()->name, samples->count,
             centres.sites.count, input.name);
    const Index stray = find_stray_sample(&centres.sites, &guide->discs, samples);
    if (stray != NO_INDEX)
        REFUSE_ROW(&reader, "points", stray,
                   "sample %u of %s, at %.17g %.17g, is outside this disc", stray,
                   cli_input()->name, samples->at[stray].x, samples->at[stray].y);

    phase("locating");
    Sequence sorted = sort_by_guide(&centres.sites, &guide->quadtree, &guide->discs, samples);
    drop_duplicates(&sorted, samples);
    if (first_out_of_order(&sorted) < sorted.count)
        REFUSE_ROW(&reader, guide->discs.ranks ? "ranks" : "order", WHOLE_SECTION,
                   "this is not the Z order");
    return sorted;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    require_one_stdin(guide_path, "the guide");
    if (guide_path)
        limit_dimensions(2);
    Sites sites = cli_relay_points(&qt_kind);
    const Space space = sites.space;

    phase("sorting");
    Sequence vertices =
        guide_path ? sort_with_guide(&sites) : IN_SPACE(space, z_sort_sites)(&sites);
    cli_write_duplicates(&sites);

    phase("building");
    const Tree quadtree = IN_SPACE(space, quadtree_of_sorted)(&vertices);
    report_count("nodes", quadtree.node_count);
    report_steps();
    cli_finish_stream(&qt_kind, &quadtree);
}
