#include "base/memory.h"
#include "base/sites.h"
#include "cli/meshing.h"
#include "delaunay/constrained/patches.h"

#include <math.h>

static const char *lines, *inside, *max_edge, *alpha, *split, *z;

static const Option options[] = {
    {0, "lines", "FILE", "make the lines in FILE edges: breaklines", &lines},
    {0, "inside", "FILE", "keep what lies in the polygons in FILE", &inside},
    {0, "max-edge", "L", "drop the triangles with an edge longer than L", &max_edge},
    {0, "alpha", "R", "drop the triangles with a circumradius above R", &alpha},
    {0, "z", "COLUMN", "the heights, which new rows get too (default z)", &z},
    SPLIT_OPTION(split),
    {0}};

static const Tool tool = {.name = "dt2cdt",
                          .summary = "Give a triangulation breaklines and a boundary.",
                          .example = "qdgen clustered 1000 | pts2dt | dt2cdt --max-edge 0.1",
                          .options = options,
                          .shared_options = point_options};

static void add_heights(Meshing *meshing, const PointSet *shapes, const char *name) {
    double *third = third_coordinates(shapes, z, name);
    const Index first = meshing->sites.count;
    if (third && !meshing->heights.numbers)
        warn("%s: its heights are dropped; name a column for them with --z", name);
    if (meshing->heights.numbers)
        RESERVE(meshing->heights.numbers, (size_t)first + shapes->sites.count);
    for (Index i = 0; meshing->heights.numbers && i < shapes->sites.count; i++)
        meshing->heights.numbers[first + i] = third ? third[i] : NAN;
    release(third);
}

static void add_shapes(Meshing *meshing, const Reader *reader, Constraints *given, const char *path,
                       ShapeUse use) {
    Input input = input_open(path);
    const PointSet shapes = cli_second_shapes(
        &input, reader, &(Sites){.at = meshing->sites.at, .count = reader->row_count});
    const Index segments = given->count;
    if (!add_constraints(given, &shapes, meshing->sites.count, use))
        fail("%s: a line is not closed, so it has no inside; breaklines go in --lines", input.name);
    if (given->count == segments)
        fail("%s: there are no %s in it", input.name, path == lines ? "lines" : "polygons");
    meshing->files[meshing->files[0].name != NULL] = (ShapeFile){input.name, meshing->sites.count};
    add_heights(meshing, &shapes, input.name);
    append_sites(&meshing->sites, &shapes.sites);
}

/* Collinear points have no triangles to start from. */
static void build_mesh(Meshing *meshing, const Reader *reader, const Cdt *given) {
    if (!given->dt.triangle_count) {
        meshing->mesh = mesh_of_sites(&meshing->sites);
        return;
    }
    Fault fault;
    if (!mesh_of_triangulation(&meshing->sites, &given->dt, &meshing->mesh, &fault))
        reader_refuse(reader, &fault);
    const Index outside =
        insert_later_rows(&meshing->mesh, reader->row_count, meshing->heights.numbers);
    if (outside)
        warn("%u new points without a height lie outside the hull, and get that of its nearest "
             "point",
             outside);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double longest = max_edge ? positive_argument("--max-edge", max_edge) : 0,
                 radius = alpha ? positive_argument("--alpha", alpha) : 0;
    if (!lines && !inside)
        refuse_where("the --lines and --inside files");
    require_one_stdin(lines, "the lines");
    require_one_stdin(inside, "the polygons");
    cli_output();
    Reader reader = cli_reader(KINDS(&dt_kind));
    Meshing meshing = {.rows = &reader.rows, .sites = read_sites(&reader, true)};
    Cdt dt = read_any_triangles(&reader, &meshing.sites);
    Constraints given = {0};
    if (lines || inside || z)
        meshing.heights = height_column(&reader.rows, z, reader.input->name);
    if (lines)
        add_shapes(&meshing, &reader, &given, lines, ALL_ARE_LINES);
    if (inside)
        add_shapes(&meshing, &reader, &given, inside, ALL_ARE_RINGS);

    phase("inserting");
    if (lines || inside)
        find_duplicates(&meshing.sites);
    build_mesh(&meshing, &reader, &dt);
    cdt_release(&dt);
    apply_constraints(&meshing, &given, split != NULL);
    trim_region(&meshing.mesh, longest, radius);
    finish_meshing(&meshing, false, NULL);
}
