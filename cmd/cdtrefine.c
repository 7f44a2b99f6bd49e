#include "cli/jobs/heights.h"
#include "cli/jobs/meshing.h"
#include "delaunay/constrained/refine.h"

#define MOST_ANGLE 34.0
enum { FREE_POINTS = 5000000 };

static const char *angle, *area, *z, *max_points;

static const Option options[] = {
    {0, "angle", "DEGREES", "the least angle, from 0 to 34 (default 20)", &angle},
    {0, "area", "A", "the greatest area of a triangle (default: no limit)", &area},
    {0, "z", "COLUMN", "the heights, which new points interpolate (default: found by name)", &z},
    {0, "max-points", "N", "add at most N points (default 5000000 and 20 a row)", &max_points},
    {0}};

static const Tool tool = {.name = "cdtrefine",
                          .summary = "Add points until no triangle is too sharp or too large.",
                          .example = "qdgen coast 200 | poly2cdt | cdtrefine --angle 25",
                          .options = options,
                          .shared_options = stream_options};

static Quality chosen_quality(Index rows) {
    const Quality quality = {angle ? number_argument("--angle", angle) : 20,
                             area ? positive_argument("--area", area) : 0,
                             most_new_points(max_points, FREE_POINTS, rows)};
    if (quality.angle < 0 || quality.angle > MOST_ANGLE)
        usage_error("--angle must be from 0 to 34, beyond which refinement does not end");
    return quality;
}

static void report(const Refinement *result, Quality quality) {
    report_count("sharp corners", result->sharp_corners);
    report_count("bad triangles", result->bad_faces);
    report_steps();
    if (result->exhausted) {
        (max_points ? warn : fail)(
            "stopped after %u new points, with %u triangles still too sharp or too large; raise "
            "--max-points",
            quality.most_points, result->bad_faces);
        return;
    }
    const char *const causes[] = {
        [LEFT_IN_SLIVER] = "in slivers too thin to refine; if lines there were meant to meet, give "
                           "poly2cdt or dt2cdt --snap D",
        [LEFT_TOO_FINE] = "at points too close for doubles; if they were meant to be one, give "
                          "poly2cdt or dt2cdt --snap D",
        [LEFT_IN_CORNER] =
            formatted("in narrow corners; the input has %u corner%s sharper than that",
                      result->sharp_corners, plural(result->sharp_corners))};
    for (int i = 0; i < LEFT_CAUSES; i++)
        if (result->left[i])
            warn("%u triangle%s an angle below %g degrees, as at %s, %s", result->left[i],
                 result->left[i] == 1 ? " keeps" : "s keep", quality.angle,
                 place_text(result->places[i]), causes[i]);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    chosen_quality(0);
    cli_output();
    Reader reader = cli_reader(KINDS(&cdt_kind, &dt_kind));
    Meshing meshing = {.rows = &reader.rows, .sites = read_sites(&reader, true)};
    meshing.cdt = read_any_triangles(&reader, &meshing.sites);
    meshing.heights = heights_in(&reader.rows, z, false);

    phase("linking");
    const Stream given = stream_so_far(&reader, meshing.sites);
    meshing.mesh = checked_mesh(&given, &meshing.cdt);
    const bool with_owners = meshing.cdt.owners != NULL;
    triangulation_release(&meshing.cdt.dt);
    if (meshing.cdt.tile.numbers)
        warn("%s: " FRAME_DROPPED, reader.input->name);
    meshing.cdt.tile = (TileMark){0};

    phase("refining");
    const Quality quality = chosen_quality(meshing.sites.count);
    const double needed = points_for_areas(&meshing.mesh, &meshing.cdt, quality);
    if (!max_points && needed > quality.most_points + (double)meshing.sites.count)
        fail("triangles that small need about %.2g points, and the limit is %u; use a larger area, "
             "or raise --max-points",
             needed, quality.most_points);
    const Refinement result =
        refine_mesh(&meshing.mesh, &meshing.cdt, &meshing.heights.numbers, quality);
    report(&result, quality);
    finish_meshing(&meshing, with_owners, result.markers);
}
