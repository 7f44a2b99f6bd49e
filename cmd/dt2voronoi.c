#include "base/memory.h"
#include "base/sites.h"
#include "cli/input/point_input.h"
#include "cli/input/systems.h"
#include "cli/jobs/boundaries.h"
#include "io/kinds/dt.h"
#include "io/stream/earth.h"
#include "voronoi/clip_polygons.h"
#include "voronoi/spherical.h"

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

static CellBoundary chosen_boundary(const Reader *reader, const Sites *sites,
                                    const Triangulation *dt, Box given) {
    if (box)
        return boundary_of_box(reader, sites, given);
    if (clip)
        return boundary_of_hull(sites, dt);
    if (!inside)
        return boundary_of_ring(window_around(sites).corners, 4);
    const PointSet shapes = cli_second_shapes(COPY(Input, input_open(inside)), reader, sites);
    return boundary_of_shapes((Placed){&reader->rows.columns, sites}, &shapes);
}

static Diagram cells_in_window(const Reader *reader, const Sites *sites, const Triangulation *dt,
                               Window window, RoundingHarm *harm) {
    Diagram diagram;
    Fault fault;
    if (reader->rows.columns.projection.kind == BY_STEREOGRAPHIC
            ? !spherical_diagram(sites, dt, window, &diagram, &fault)
            : !voronoi_diagram(sites, dt, window, &diagram, harm, &fault))
        reader_refuse(reader, &fault);
    return diagram;
}

static Diagram cells_in_boundary(const Reader *reader, const Sites *sites, const Triangulation *dt,
                                 CellBoundary boundary, RoundingHarm *harm) {
    const bool must_cover =
        reader->rows.columns.projection.kind == BY_STEREOGRAPHIC && (box || inside);
    for (Index i = 0; must_cover && i < boundary.sites.count; i++)
        if (!cells_reach(sites->at, dt, boundary.sites.at[i]))
            fail("%s: " TOO_FAR, box ? "--box" : inside);
    Diagram diagram = cells_in_window(reader, sites, dt, window_around(&boundary.sites), harm);
    clip_to_polygons(&diagram, &boundary.sites, &boundary.sides);
    return diagram;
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
    Reader reader = open_any_stream(cli_input(), KINDS(&dt_kind));
    const Columns *columns = &reader.rows.columns;
    const bool is_wide = columns->projection.kind == BY_STEREOGRAPHIC;
    if (!is_wide)
        require_flat(columns, "pipe it through pts2dt again, or add --planar");
    if (box && is_wide && !could_be_degrees(given))
        usage_error("these points are on the sphere, so --box must be in degrees");
    const bool has_boundary = inside || is_wide || (box && is_box_of_degrees(columns, given));
    const Sites sites = cli_relay(&reader, &voronoi_kind, (Params){.parts = has_boundary});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);
    if (clip && !dt.triangle_count)
        fail("%s: the points lie on a line, so their hull has no area; use --box", columns->source);
    phase("clipping");
    RoundingHarm harm = {0};
    const Diagram diagram =
        has_boundary
            ? cells_in_boundary(&reader, &sites, &dt, chosen_boundary(&reader, &sites, &dt, given),
                                &harm)
            : cells_in_window(&reader, &sites, &dt,
                              box    ? window_of_box(box_on_map((Placed){columns, &sites}, given))
                              : clip ? window_of_hull(sites.at, &dt)
                                     : window_around(&sites),
                              &harm);
    report_count("corners", diagram.corner_count);
    review_cells(&sites, &diagram, harm);
    cli_finish_stream(&voronoi_kind, &diagram);
}
