#include "cli/point_input.h"
#include "geodesy/sphere.h"
#include "io/text/digits.h"

static const char *zone_text, *sphere;

static const Option options[] = {
    {0, "zone", "ZONE",
     "use this zone, as 32, or with its hemisphere, as 32N or 56S (default: the points' middle)",
     &zone_text},
    {0, "sphere", NULL, "put the points on a sphere instead, for distances all over the Earth",
     &sphere},
    {0}};

static const Tool tool = {
    .name = "ptsproject",
    .summary = "Project longitude and latitude to UTM metres, or put them on a sphere.",
    .example = "echo 11.39 47.27 | ptsproject",
    .options = options,
    MANY_FILES,
    .shared_options = point_options};

/* The zone that fits, but for what --zone says. */
static Zone chosen_zone(Zone zone) {
    if (!zone_text)
        return zone;
    Text rest = text_of(zone_text);
    uint64_t number;
    if (!parse_unsigned(text_next_digits(&rest), &number) || number < 1 || number > UTM_ZONES ||
        (rest.size && !is_among(rest, "N S")))
        usage_error("--zone must be from 1 to 60, perhaps with N or S for the hemisphere, not %s",
                    quoted(text_of(zone_text)).string);
    return (Zone){(int)number, rest.size ? is_among(rest, "S") : zone.south};
}

static void project_to_zone(PointSet *points, const char *name) {
    const Sites *sites = &points->sites;
    project_points(points,
                   chosen_zone(sites->count ? zone_for(sites->at, sites->count) : (Zone){1, false}),
                   true, name);
    report_count("EPSG", points->rows.crs);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    chosen_zone((Zone){0});
    if (sphere && zone_text)
        usage_error("--sphere and --zone exclude each other");
    Output *output = cli_output();
    PointSet points = cli_raw_points();
    const char *name = cli_input()->name;
    require_degrees(&points, name);

    phase("projecting");
    if (sphere)
        put_on_sphere(&points, EARTH_RADIUS);
    else
        project_to_zone(&points, name);
    in_space(points.sites.space)->find_duplicates(&points.sites);
    write_rows(output, &pts_kind.schema, (Params){0}, &points.rows);
    write_duplicates(output, &points.sites);
    cli_finish_stream(&pts_kind, NULL);
}
