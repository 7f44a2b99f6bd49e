#include "geodesy/registry.h"

typedef struct {
    uint16_t first, last, value;
} CodeRun;

#include "geodesy/registry.inc"

static const CodeRun *find_run(const CodeRun *runs, size_t count, uint32_t code) {
    for (const CodeRun *run = runs; run < runs + count && run->first <= code; run++)
        if (code <= run->last)
            return run;
    return NULL;
}

uint32_t horizontal_system(uint32_t code) {
    const CodeRun *run = find_run(horizontal_parts, COUNT_OF(horizontal_parts), code);
    return run ? run->value + (code - run->first) : code;
}

Unit unit_of_system(uint32_t code) {
    const CodeRun *run = find_run(units, COUNT_OF(units), horizontal_system(code));
    return run ? (Unit)run->value : METRES;
}

/* The cells of a world-wide grid may reach a little over a pole. */
bool system_can_hold(uint32_t code, Box bounds) {
    const double turn = unit_of_system(code) == OTHER_ANGLES ? 400 : 360;
    return !is_geographic(code) || (MAX(-bounds.low.x, bounds.high.x) <= turn + 1 &&
                                    MAX(-bounds.low.y, bounds.high.y) <= turn / 4 + 1);
}

bool find_utm_zone(uint32_t code, Zone *zone) {
    code = horizontal_system(code);
    const CodeRun *run = find_run(utm_zones, COUNT_OF(utm_zones), code);
    const uint32_t on_wgs84 = run ? run->value + (code - run->first) : 0;
    *zone = (Zone){(int)(on_wgs84 % 100), on_wgs84 > zone_epsg_code((Zone){0, true})};
    return run != NULL;
}

const char *unit_word(Unit unit) {
    static const char *const words[] = {"metre", "foot", "us-foot"};
    return words[unit];
}

double unit_in_metres(Unit unit) {
    static const double lengths[] = {1, 0.3048, 1200.0 / 3937};
    return lengths[unit];
}

const char *unit_name(Unit unit) {
    static const char *const names[] = {"metres", "feet", "US survey feet", "another unit"};
    return unit <= OTHER_LENGTH ? names[unit] : "degrees";
}

Vertical vertical_of_system(uint32_t code) {
    const CodeRun *datum = find_run(vertical_datums, COUNT_OF(vertical_datums), code),
                  *unit = find_run(vertical_units, COUNT_OF(vertical_units), code);
    if (!datum)
        return (Vertical){.datum = code};
    return (Vertical){.has_unit = true,
                      .is_depth = find_run(depth_systems, COUNT_OF(depth_systems), code) != NULL,
                      .unit = unit ? (Unit)unit->value : METRES,
                      .datum = datum->value + (code - datum->first)};
}

/* The system of this run that has the datum, or 0. */
static uint32_t system_on_datum(CodeRun run, uint32_t datum) {
    const uint32_t step = datum - run.value;
    return datum >= run.value && step <= (uint32_t)(run.last - run.first) ? run.first + step : 0;
}

/* True if the code that stands for the datum is that of a system which is not listed. */
static bool is_unlisted_system(uint32_t code) {
    enum { LEAST_SYSTEM_CODE = 2000 };
    for (size_t i = 0; i < COUNT_OF(vertical_datums); i++)
        if (system_on_datum(vertical_datums[i], code))
            return false;
    return code >= LEAST_SYSTEM_CODE;
}

uint32_t system_of_vertical(Vertical vertical) {
    for (size_t i = 0; i < COUNT_OF(vertical_datums); i++) {
        const uint32_t code = system_on_datum(vertical_datums[i], vertical.datum);
        if (code && same_vertical(vertical_of_system(code), vertical))
            return code;
    }
    return is_unlisted_system(vertical.datum) ? vertical.datum : 0;
}

Vertical vertical_in_unit(Vertical vertical, Unit unit) {
    return (Vertical){.has_unit = true,
                      .is_depth = vertical.is_depth,
                      .unit = unit,
                      .datum = is_unlisted_system(vertical.datum) ? 0 : vertical.datum};
}

const ModernDatum modern_datums[] = {
    {"WGS 84", "WGS_1984", "WGS_1984", 4326, 32600, 32700, 1, 60},
    {"NAD83", "NAD_1983", "North_American_Datum_1983", 4269, 26900, 0, 1, 23},
    {"NAD83(2011)", "NAD_1983_2011", "NAD83_National_Spatial_Reference_System_2011", 6318, 6329, 0,
     1, 19},
    {"ETRS89", "ETRS_1989", "European_Terrestrial_Reference_System_1989", 4258, 25800, 0, 28, 37},
    {"GDA94", "GDA_1994", "Geocentric_Datum_of_Australia_1994", 4283, 0, 28300, 48, 58},
    {"GDA2020", "GDA2020", "Geocentric_Datum_of_Australia_2020", 7844, 0, 7800, 46, 59},
    {0}};

const ModernDatum *modern_datum(uint32_t code) {
    if (!code || is_web_mercator(code))
        return modern_datums;
    for (const ModernDatum *datum = modern_datums; datum->name; datum++)
        if (datum->degrees == horizontal_system(code))
            return datum;
    return NULL;
}

uint32_t utm_code(uint32_t degrees, Zone zone) {
    const ModernDatum *datum = modern_datum(degrees);
    const uint32_t base = !datum ? 0 : zone.south ? datum->south : datum->north;
    return base && zone.number >= datum->first_zone && zone.number <= datum->last_zone
               ? base + (uint32_t)zone.number
               : 0;
}
