#include "base/memory.h"
#include "base/sites.h"
#include "cli/cli.h"
#include "cli/input/systems.h"
#include "cli/jobs/heights.h"
#include "io/points/las_system.h"
#include "io/stream/fit.h"
#include "io/text/figures.h"
#include "surface/volumes.h"

static HeightChoice choice;
static const char *against, *level;

static const Option options[] = {
    {0, "against", "STREAM", "the surface to compare with (required: this or --level)", &against},
    {0, "level", "HEIGHT", "or a level (default: as --against says)", &level},
    HEIGHT_OPTIONS(choice),
    {0}};

static const Tool tool = {
    .name = "dtvolume",
    .summary = "Measure cut and fill: the volumes above and below another surface, or a level.",
    .example = "qdgen uniform 100 | pts2dt | dtvolume --z 2 --level 0.5",
    .options = options,
    .shared_options = stream_options};

static Relief surface_of(const Ground *ground) {
    return (Relief){ground->sites.at, ground->heights, &ground->cdt.dt};
}

/* Cuts a window down to the rectangle of a tile. */
static Box within_tile(Box window, const Ground *ground) {
    const Box tile = ground->cdt.tile.box;
    if (!ground->cdt.tile.numbers)
        return window;
    return (Box){{MAX(window.low.x, tile.low.x), MAX(window.low.y, tile.low.y)},
                 {MIN(window.high.x, tile.high.x), MIN(window.high.y, tile.high.y)}};
}

static Box checked_bounds(const Ground *ground) {
    const Box bounds =
        ground->sites.count ? bounding_box(ground->sites.at, ground->sites.count) : (Box){0};
    if (MAX(MAX(-bounds.low.x, bounds.high.x), MAX(-bounds.low.y, bounds.high.y)) > 1e100)
        fail("%s: its coordinates are over 1e100, which is too large for volumes",
             ground->reader.input->name);
    return bounds;
}

/* `*spare` gets the area that only the other surface covers. */
static Volumes compare(const Ground *ground, Box window, double *spare) {
    Ground other = read_ground(COPY(Input, input_open(against)), &choice);
    const Columns *own = &ground->reader.rows.columns, *its = &other.reader.rows.columns;
    require_one_system((Placed){own, &ground->sites}, (Placed){its, &other.sites});
    require_fit_with_heights(own, its);
    convert_to_unit(other.heights, other.sites.count, other.vertical, ground->vertical);
    const Box bounds = box_union(checked_bounds(ground), checked_bounds(&other));
    window = within_tile(window, &other);
    if (!other.cdt.dt.triangle_count)
        return (Volumes){.uncovered = volumes_over_level(surface_of(ground), 0, window).area};
    const double area = volumes_over_level(surface_of(&other), 0, window).area;
    Terrain terrain = terrain_of_ground(&other);
    phase("overlaying");
    const Volumes volumes = volumes_over_terrain(surface_of(ground), &terrain, bounds, window);
    *spare = area - volumes.area > 1e-10 * area ? area - volumes.area : 0; /* less is rounding */
    return volumes;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_height_choice(&choice);
    if (!against == !level)
        usage_error("say what to compare with, by either --against or --level");
    const double height = level ? number_argument("--level", level) : 0;
    require_one_stdin(against, "the other surface");
    Buffer *out = &cli_output()->pending;
    const Ground ground = read_ground(cli_input(), &choice);
    checked_bounds(&ground);
    const Columns *columns = &ground.reader.rows.columns;
    const double factor = height_factor(columns, ground.z);
    const Box window = within_tile((Box){{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}}, &ground);
    double spare = 0;
    const Volumes volumes = against ? compare(&ground, window, &spare)
                                    : volumes_over_level(surface_of(&ground), height, window);
    if (!isfinite(volumes.above + volumes.below))
        fail("the volumes are too large for doubles");
    report_steps();
    add_figure(out, "area", plain(volumes.area));
    add_figure(out, "above", plain(factor * volumes.above));
    add_figure(out, "below", plain(factor * volumes.below));
    add_figure(out, "net", plain(factor * (volumes.above - volumes.below)));
    if (against) {
        add_figure(out, "uncovered", plain(volumes.uncovered));
        add_figure(out, "uncovered_against", plain(spare));
    }
    if (unit_across(columns) <= US_FEET)
        inform("areas are in square %s, and volumes in cubic %s%s", unit_name(unit_across(columns)),
               unit_name(unit_across(columns)),
               ground.vertical.has_unit ? "" : " if the heights are in those too");
    if (volumes.uncovered > 0)
        warn("%s does not cover an area of %.6g, or %.3g%% of the surface, which is left out",
             against, volumes.uncovered,
             100 * volumes.uncovered / (volumes.area + volumes.uncovered));
    cli_finish();
}
