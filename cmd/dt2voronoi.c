#include "base/sites.h"
#include "cli/cli.h"
#include "geodesy/registry.h"
#include "io/kinds/dt.h"
#include "voronoi/diagram.h"

static const char *box, *clip;

static const Option options[] = {
    {0, "box", "X0,Y0,X1,Y1", "clip to this box (default: the bounds and a margin)", &box},
    {0, "clip", "hull", "clip to the convex hull", &clip},
    {0}};

static const Tool tool = {
    .name = "dt2voronoi",
    .summary = "Compute the Voronoi cell of each point: all that is nearest to it.",
    .example = "qdgen uniform 100 | pts2dt | dt2voronoi | qdexport --to geojson",
    .options = options};

static bool fits_globe(Crs crs, Box cells) {
    return unit_of_system(crs) != DEGREES ||
           (could_be_degrees(cells) && (cells.high.x <= 180 || cells.low.x >= 0));
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (box && clip)
        usage_error("--box and --clip exclude each other");
    if (clip)
        choice_argument("--clip", clip, "hull");
    const Box given = box ? box_argument("--box", box) : (Box){{0, 0}, {1, 1}};
    if (given.low.x == given.high.x || given.low.y == given.high.y)
        usage_error("--box must have an area");
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &voronoi_kind, (Params){0});
    const Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);
    const Window window = box    ? window_of_box(given)
                          : clip ? window_of_hull(sites.at, &dt)
                                 : window_around(&sites);
    if (window.count < 3)
        fail("%s: the points lie on a line, so their hull has no area; use --box",
             reader.input->name);
    if (!fits_globe(reader.rows.crs, bounding_box(window.corners, window.count)))
        warn("the cells reach beyond a pole or the 180th meridian; keep them on the globe with "
             "--box");

    phase("clipping");
    Diagram diagram;
    Index thin;
    Fault fault;
    if (!voronoi_diagram(&sites, &dt, window, &diagram, &thin, &fault))
        reader_refuse(&reader, &fault);
    report_count("corners", diagram.corner_count);
    if (sites.duplicate_count)
        warn("%u rows repeat an earlier point, and share its cell; see first_point in the export",
             sites.duplicate_count);
    if (thin)
        warn("%u cells only touch the window or are too thin for doubles, and are empty", thin);
    cli_finish_stream(&voronoi_kind, &diagram);
}
