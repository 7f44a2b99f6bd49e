#include "cli/jobs/breaklines.h"
#include "cli/jobs/heights.h"
#include "delaunay/constrained/patches.h"

static const char *lines[MOST_REPEATS + 1], *inside, *max_edge, *alpha, *z, *drape;
static ShapeChoice choice;

static const Option options[] = {
    {0, "lines", "FILE...", "make the lines in FILE edges: breaklines (default: none)", lines},
    {0, "inside", "FILE", "keep what lies in the polygons in FILE (default: the hull)", &inside},
    MAX_EDGE_OPTION(max_edge),
    {0, "alpha", "R", "drop the triangles with a circumradius above R (default: no limit)", &alpha},
    {0, "z", "COLUMN", "the heights, which new rows get too (default: found by name)", &z},
    {0, "drape", NULL, "ignore the heights of the lines, and lay them on the surface", &drape},
    SHAPE_OPTIONS(choice),
    {0}};

static const Tool tool = {.name = "dt2cdt",
                          .summary = "Give a triangulation breaklines and a boundary.",
                          .example = "qdgen clustered 1000 | pts2dt | dt2cdt --max-edge 0.1",
                          .options = options,
                          .shared_options = point_options};

static void check_usage(void) {
    check_shape_choice(&choice);
    if (!*lines && !inside)
        refuse_where("the --lines and --inside files");
    for (const char **path = lines; *path; path++)
        require_one_stdin(*path, "the lines");
    require_one_stdin(inside, "the polygons");
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double longest = max_edge ? positive_argument("--max-edge", max_edge) : 0,
                 radius = alpha ? positive_argument("--alpha", alpha) : 0;
    check_usage();
    cli_output();
    Reader reader = cli_reader(KINDS(&dt_kind));
    Meshing meshing = {.rows = &reader.rows,
                       .sites = read_sites(&reader, true),
                       .choice = choice,
                       .drapes = drape != NULL};
    Cdt dt = read_any_triangles(&reader, &meshing.sites);
    if (*lines || inside || z)
        meshing.heights = heights_in(&reader.rows, z, false);
    bool grouped = false;
    for (const char **path = lines; *path; path++)
        grouped |= add_breaklines(&meshing, &reader, *path, ALL_ARE_LINES);
    if (inside)
        grouped |= add_breaklines(&meshing, &reader, inside, ALL_ARE_RINGS);
    if (names_group(&choice) && !grouped)
        fail("--group needs a plain table with the column %s", choice.group);
    snap_shapes(&meshing);
    constrain_triangles(&meshing, &reader, &dt.dt);
    cdt_release(&dt);
    trim_region(&meshing.mesh, longest, radius);
    finish_meshing(&meshing, false, NULL);
}
