#include "cli/jobs/heights.h"
#include "cli/jobs/meshing.h"
#include "io/stream/earth.h"

static const char *open_tables, *z, *project;
static ShapeChoice choice;

static const Option options[] = {
    {0, "open", NULL, "read a plain table and closed lines as lines, not as rings", &open_tables},
    SHAPE_OPTIONS(choice),
    {0, "z", "COLUMN", "the heights, which crossings interpolate (default: found by name)", &z},
    {0, "project", NULL, "project longitude and latitude to UTM metres first", &project},
    {0}};

static const Tool tool = {.name = "poly2cdt",
                          .summary = "Triangulate polygons and lines.",
                          .example = "qdgen coast 1000 | poly2cdt | qddraw > coast.svg",
                          .options = options,
                          .shared_options = point_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_shape_choice(&choice);
    cli_output();
    PointSet shapes = cli_shapes_of(cli_input());
    const char *name = cli_input()->name;
    if (project && shapes.sites.count) {
        take_as_degrees(&shapes);
        if (!project_to_zone(&shapes, zone_for(shapes.sites.at, shapes.sites.count),
                             MOST_DISTORTION, fresh_name))
            fail("%s: these shapes are too wide for a zone of UTM; leave out --project, or "
                 "transform them to a map of your choice first",
                 name);
    }
    if (choice.snap)
        require_flat(&shapes.rows.columns, "for --snap in metres add --project, or else --planar");
    require_group_column(&choice, &shapes);
    Meshing meshing = {
        .rows = &shapes.rows, .sites = shapes.sites, .choice = choice, .keeps_polygons = true};
    if (choice.split || z || project)
        meshing.heights = heights_in(&shapes.rows, z, false);
    add_shape_file(&meshing, &shapes, name, 0, open_tables ? TABLES_ARE_LINES : TABLES_ARE_RINGS,
                   chosen_height(&shapes.rows.columns, z, false));
    const Index polygons = meshing.given.polygon_count;
    const bool with_owners =
        polygons > 1 || (polygons && !is_plain_table(&shapes) &&
                         attribute_count(&shapes.rows.columns) > (shapes.degrees ? 2 : 0));
    densify_segments(&shapes, 0, 0, &meshing.given, &meshing.sites, &meshing.heights.numbers);

    snap_shapes(&meshing);

    phase("triangulating");
    meshing.mesh = mesh_of_sites(&meshing.sites);
    Placement placement = place_shapes(&meshing);
    enclose_region(&meshing, &placement);
    finish_meshing(&meshing, with_owners, NULL);
}
