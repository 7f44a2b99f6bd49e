#include "cli/meshing.h"

static const char *open_tables, *split, *z, *project;

static const Option options[] = {
    {0, "open", NULL, "read a plain table as lines, not as rings", &open_tables},
    SPLIT_OPTION(split),
    {0, "z", "COLUMN", "the heights, which crossings interpolate (default z)", &z},
    {0, "project", NULL, "project longitude and latitude to UTM metres first", &project},
    {0}};

static const Tool tool = {.name = "poly2cdt",
                          .summary = "Triangulate polygons and lines.",
                          .example = "qdgen coast 1000 | poly2cdt | qddraw > coast.svg",
                          .options = options,
                          .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    cli_output();
    PointSet shapes = cli_shapes_of(cli_input());
    const char *name = cli_input()->name;
    if (project && shapes.sites.count) {
        require_degrees(&shapes, name);
        project_points(&shapes, zone_for(shapes.sites.at, shapes.sites.count), false, name);
    }
    warn_of_degrees(&shapes, name, "add --project");
    Constraints given = {0};
    add_constraints(&given, &shapes, 0, open_tables ? TABLES_ARE_LINES : TABLES_ARE_RINGS);
    const bool with_owners = given.polygon_count > 1 ||
                             (given.polygon_count && shapes.run_count &&
                              shapes.runs[0].type != PATH_OTHER && shapes.rows.attribute_count);

    phase("triangulating");
    Meshing meshing = {.rows = &shapes.rows, .sites = shapes.sites, .files = {{name, 0}}};
    if (split || z)
        meshing.heights = height_column(&shapes.rows, z, name);
    meshing.mesh = mesh_of_sites(&meshing.sites);
    apply_constraints(&meshing, &given, split != NULL);
    finish_meshing(&meshing, with_owners, NULL);
}
