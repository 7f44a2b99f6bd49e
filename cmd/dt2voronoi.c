#include "base/sites.h"
#include "cli/input/point_input.h"
#include "io/kinds/dt.h"
#include "io/points/shapes.h"
#include "voronoi/clip_polygons.h"

static const char *box, *clip, *inside;

static const Option options[] = {
    {0, "box", "X0,Y0,X1,Y1", "clip to this box (default: the bounds and a margin)", &box},
    {0, "clip", "hull", "clip to the convex hull (default: as --box says)", &clip},
    {0, "inside", "FILE", "clip to the polygons in FILE (default: as --box says)", &inside},
    {0}};

static const Tool tool = {
    .name = "dt2voronoi",
    .summary = "Compute the Voronoi cell of each point: all that is nearest to it.",
    .example = "qdgen uniform 100 | pts2dt | dt2voronoi | qdexport --to geojson",
    .options = options,
    .shared_options = point_options};

/* Returns the box, or any. */
static Box check_usage(void) {
    if (!!box + !!clip + !!inside > 1)
        usage_error("--box, --clip and --inside exclude each other");
    if (clip)
        choice_argument("--clip", clip, "hull");
    if (!inside)
        refuse_where("the --inside file");
    require_one_stdin(inside, "the polygons");
    const Box given = box ? box_argument("--box", box) : (Box){{0, 0}, {1, 1}};
    if (given.low.x == given.high.x || given.low.y == given.high.y)
        usage_error("--box must have an area");
    return given;
}

static Sites read_outline(const Reader *reader, const Sites *sites, Constraints *polygons) {
    Input input = input_open(inside);
    const PointSet shapes = cli_second_shapes(&input, reader, sites);
    if (!add_constraints(polygons, &shapes, 0, ALL_ARE_RINGS))
        fail("%s: a line is not closed, so it has no inside", input.name);
    if (!polygons->polygon_count && !polygons->enclosed)
        fail("%s: there are no polygons in it", input.name);
    return shapes.sites;
}

static bool fits_globe(Crs crs, const Diagram *diagram) {
    if (!crs || unit_of_system(crs) != DEGREES || !diagram->corner_count)
        return true;
    const Box cells = bounding_box(diagram->corners, diagram->corner_count);
    return could_be_degrees(cells) && (cells.high.x <= 180 || cells.low.x >= 0);
}

static void review_cells(const Sites *sites, const Diagram *diagram, RoundingHarm harm) {
    Index empty = 0;
    for (Index row = 0; inside && row < sites->count; row++)
        empty += diagram->starts[row] == diagram->starts[row + 1];
    if (sites->duplicate_count)
        warn("%u rows repeat an earlier point, and share its cell; see first_point in the export",
             sites->duplicate_count);
    if (empty > sites->duplicate_count)
        warn("%u of the cells have nothing in the polygons, and are empty",
             empty - sites->duplicate_count);
    else if (harm.thin)
        warn("%u cells only touch the window or are too thin for doubles, and are empty",
             harm.thin);
    if (harm.unshared)
        warn("%u cells are too fine for doubles to share their sides with their neighbours",
             harm.unshared);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Box given = check_usage();
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &voronoi_kind, (Params){.parts = inside != NULL});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);
    Constraints polygons = {0};
    const Sites outline = inside ? read_outline(&reader, &sites, &polygons) : sites;
    const Window window = box    ? window_of_box(given)
                          : clip ? window_of_hull(sites.at, &dt)
                                 : window_around(&outline);
    if (window.count < 3)
        fail("%s: the points lie on a line, so their hull has no area; use --box",
             reader.input->name);

    phase("clipping");
    Diagram diagram;
    RoundingHarm harm;
    Fault fault;
    if (!voronoi_diagram(&sites, &dt, window, &diagram, &harm, &fault))
        reader_refuse(&reader, &fault);
    if (inside)
        clip_to_polygons(&diagram, &outline, &polygons);
    report_count("corners", diagram.corner_count);
    review_cells(&sites, &diagram, harm);
    if (!fits_globe(reader.rows.columns.crs, &diagram))
        warn("the cells reach beyond a pole or the 180th meridian; keep them on the globe with "
             "--box");
    cli_finish_stream(&voronoi_kind, &diagram);
}
