#include "cli/meshing.h"
#include "delaunay/constrained/refine.h"

#define MOST_ANGLE 34.0
enum { FREE_POINTS = 5000000, POINTS_A_ROW = 20 };

static const char *angle, *area, *z, *max_points;

static const Option options[] = {
    {0, "angle", "DEGREES", "the least angle, from 0 to 34 (default 20)", &angle},
    {0, "area", "A", "the greatest area of a triangle", &area},
    {0, "z", "COLUMN", "the heights, which new points interpolate (default z)", &z},
    {0, "max-points", "N", "add at most N points (default 5000000 and 20 a row)", &max_points},
    {0}};

static const Tool tool = {.name = "cdtrefine",
                          .summary = "Add points until no triangle is too sharp or too large.",
                          .example = "qdgen coast 200 | poly2cdt | cdtrefine --angle 25",
                          .options = options};

static Quality chosen_quality(Index rows) {
    const Quality quality = {
        angle ? number_argument("--angle", angle) : 20,
        area ? positive_argument("--area", area) : 0,
        (Index)(max_points ? whole_argument("--max-points", max_points, 0, MAX_POINTS)
                           : MIN(FREE_POINTS + (uint64_t)POINTS_A_ROW * rows, MAX_POINTS))};
    if (quality.angle < 0 || quality.angle > MOST_ANGLE)
        usage_error("--angle must be from 0 to 34, beyond which refinement does not end");
    return quality;
}

static void report(const Refinement *result, Quality quality) {
    report_count("sharp corners", result->sharp_corners);
    report_count("bad triangles", result->bad_faces);
    if (result->exhausted)
        warn("stopped after %u new points, with %u triangles still too sharp or too large; raise "
             "--max-points",
             quality.most_points, result->bad_faces);
    else if (result->bad_faces)
        warn("the input has %u corners sharper than %g degrees; %u triangles that lie in narrow "
             "corners, or are too fine for doubles, are left as they are",
             result->sharp_corners, quality.angle, result->bad_faces);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    chosen_quality(0);
    cli_output();
    Reader reader = cli_reader(KINDS(&cdt_kind, &dt_kind));
    Meshing meshing = {.rows = &reader.rows, .sites = read_sites(&reader, true)};
    meshing.cdt = read_any_triangles(&reader, &meshing.sites);
    meshing.heights = height_column(&reader.rows, z, reader.input->name);

    phase("linking");
    meshing.mesh = checked_mesh(&reader, &meshing.sites, &meshing.cdt);
    const bool with_owners = meshing.cdt.owners != NULL;
    triangulation_release(&meshing.cdt.dt);
    if (meshing.cdt.tile.numbers)
        warn("%s: " FRAME_DROPPED, reader.input->name);
    meshing.cdt.tile = (TileMark){0};

    phase("refining");
    const Quality quality = chosen_quality(meshing.sites.count);
    const Refinement result =
        refine_mesh(&meshing.mesh, &meshing.cdt, &meshing.heights.numbers, quality);
    report(&result, quality);
    finish_meshing(&meshing, with_owners, result.markers);
}
