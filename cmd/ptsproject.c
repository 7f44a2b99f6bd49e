#include "base/sites.h"
#include "cli/added_columns.h"
#include "cli/input/point_input.h"
#include "geodesy/sphere.h"
#include "io/text/digits.h"

static const char *zone_text, *sphere, *scale, *heights;

static const Option options[] = {
    {0, "zone", "ZONE",
     "use this zone, as 32, or with its hemisphere, as 32N or 56S (default: the points' middle)",
     &zone_text},
    {0, "sphere", NULL, "put the points on a sphere instead, for distances all over the Earth",
     &sphere},
    {0, "scale", "RULE", "scale them instead: standard, unit (default: project them)", &scale},
    {0, "heights", "UNIT",
     "convert the heights to " HEIGHT_UNIT_NAMES "; alone it projects nothing (default: keep it)",
     &heights},
    PREFIX_OPTION,
    {0}};

static const Tool tool = {
    .name = "ptsproject",
    .summary = "Project longitude and latitude to UTM metres, or a sphere; or scale any points.",
    .example = "echo 11.39 47.27 | ptsproject",
    .options = options,
    MANY_FILES,
    .shared_options = point_options,
    .most_dimensions = MOST_DIMENSIONS};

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

static void project(PointSet *points) {
    const Sites *sites = &points->sites;
    const Zone zone =
        chosen_zone(sites->count ? zone_for(sites->at, sites->count) : (Zone){1, false});
    if (zone_text)
        project_points(points, (Projection){.kind = BY_UTM, .zone = zone}, added_name);
    else if (!project_to_zone(points, zone, MOST_DISTORTION, added_name))
        fail("%s: these places are too far apart for a zone of UTM; use --sphere, or accept the "
             "distortion with --zone %d",
             points->rows.columns.source, zone.number);
    const double distortion =
        zone_text && sites->count ? greatest_distortion(sites->at, sites->count) : 0;
    if (distortion >
        MOST_DISTORTION) /* that is a sphere's figure, so it gets a margin for the ellipsoid */
        warn("the points reach far beyond zone %d, where lengths come out up to %.*f%% too long",
             zone.number, distortion < 0.1 ? 2 : 0, 101 * distortion);
    report_count("EPSG", points->rows.columns.crs);
}

static void review_scaling(const PointSet *points, const Scaling *scaling) {
    const Sites *sites = &points->sites;
    const Index dimensions = dimensions_of(sites->space);
    for (Index axis = 0; scaling->rule == SCALE_STANDARD && sites->count && axis < dimensions;
         axis++)
        if (scaling->deviations[axis] == 0)
            warn("%s does not vary, so it is only shifted to 0",
                 column_title(&points->rows.columns, axis).string);
    Index at_origin = 0;
    for (Index row = 0; scaling->rule == SCALE_UNIT && row < sites->count; row++) {
        Index zeros = 0;
        for (Index axis = 0; axis < dimensions; axis++)
            zeros += coordinates_of(sites, row)[axis] == 0;
        at_origin += zeros == dimensions;
    }
    if (at_origin)
        warn("rows of zeros have no direction, and stay at the origin: %u", at_origin);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    chosen_zone((Zone){0});
    const ScaleRule rule =
        scale ? (ScaleRule)(SCALE_STANDARD + choice_argument("--scale", scale, "standard, unit"))
              : NOT_SCALED;
    if (!!sphere + !!zone_text + !!scale > 1)
        usage_error("--sphere, --zone and --scale exclude each other");
    const Unit unit =
        heights ? (Unit)choice_argument("--heights", heights, HEIGHT_UNIT_NAMES) : METRES;
    const bool takes_degrees = sphere || zone_text || (!scale && !heights);
    if (takes_degrees)
        limit_dimensions(2);
    cli_output();
    PointOptions reading = chosen_options();
    reading.wants_degrees = takes_degrees;
    PointSet points = cli_raw_points(reading);

    phase("projecting");
    if (heights)
        convert_heights(&points, unit);
    if (scale) {
        take_all_coordinates(&points);
        const Scaling scaling = scaling_for(&points.sites, rule);
        review_scaling(&points, &scaling);
        scale_points(&points, &scaling, added_name);
    } else if (takes_degrees) {
        take_as_degrees(&points);
        if (sphere)
            put_on_sphere(&points, EARTH_RADIUS, added_name);
        else
            project(&points);
    }
    IN_SPACE(points.sites.space, find_duplicates)(&points.sites);
    cli_finish_rows(&points.rows, &points.sites);
}
