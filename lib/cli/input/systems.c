#include "cli/input/systems.h"

#include "base/memory.h"
#include "base/moments.h"
#include "base/sites.h"
#include "base/threads.h"
#include "cli/messages.h"
#include "geodesy/sphere.h"
#include "io/stream/column_values.h"
#include "io/stream/fit.h"
#include "io/stream/row_scan.h"
#include "io/text/decimal.h"

#include <math.h>

#define UNITS_A_METRE 1e4

/* Twice what UTM has at the edge of a zone. */
#define NOTABLE_DISTORTION 0.002

void require_degrees(const PointSet *points) {
    const Crs crs = points->rows.columns.crs;
    const Unit unit = crs ? unit_of_system(crs) : DEGREES;
    if (unit != DEGREES)
        fail("%s: the points are in EPSG:%u, %s; %sif that is wrong, use --crs EPSG:4326",
             points->rows.columns.source, crs,
             unit == OTHER_MERIDIAN ? "whose prime meridian is not that of Greenwich"
             : unit == OTHER_ANGLES ? "in grads or radians, not in degrees from Greenwich"
                                    : "not in degrees",
             is_geographic(crs) ? "transform them with ogr2ogr or cs2cs or, " : "");
    for (Index row = 0; row < points->sites.count; row++) {
        const Point p = points->sites.at[row];
        if (!could_be_degrees(box_of_point(p)))
            fail(
                "%s: row %u of the points is %.10g %.10g, which cannot be longitude and latitude%s",
                points->rows.columns.source, row + 1, p.x, p.y,
                could_be_degrees(box_of_point((Point){p.y, p.x}))
                    ? "; if latitude comes first, swap them with --columns"
                    : "");
    }
    if (crs && horizontal_system(crs) != CRS_WGS84)
        warn("%s: EPSG:%u is taken for WGS 84; its datum may lie metres or more from that",
             points->rows.columns.source, crs);
}

typedef struct {
    Zone zone;
    Point *at;
    bool keep_degrees;
} Projection;

static double to_units(double metres) {
    return round(metres * UNITS_A_METRE) / UNITS_A_METRE + 0.0;
}

/* Projects one point in its place, unless it is too far out. */
static bool resists_projection(const void *context, size_t row) {
    const Projection *job = context;
    Point p;
    if (!project_to_utm(job->zone, job->at[row], &p))
        return true;
    job->at[row] = (Point){to_units(p.x), to_units(p.y)};
    return false;
}

static void project_all(const Projection *job, size_t count, const char *input_name) {
    const size_t row = parallel_find(count, resists_projection, job);
    if (row < count)
        fail("%s: row %zu of the points, at %.10g %.10g, is too far from zone %d to be projected; "
             "project each region by itself or, for neighbours, clusters and trees, use ptsproject "
             "--sphere",
             input_name, row + 1, job->at[row].x, job->at[row].y, job->zone.number);
}

static void print_row(const void *context, Index row, Text line, Buffer *out) {
    const Projection *job = context;
    const Text longitude = row_field(line, 0), latitude = row_field(line, 1);
    buffer_add_point(out, job->at[row]);
    buffer_add(out, text_between(text_end(latitude), text_end(line)));
    for (int i = 0; i < 2 && job->keep_degrees; i++) {
        buffer_add_char(out, '\t');
        buffer_add(out, i ? latitude : longitude);
    }
    buffer_add_char(out, '\n');
}

/* The figure is that of a sphere, so it gets a margin for the ellipsoid. */
static void review_distortion(const Sites *metres, Zone zone) {
    const double distortion = metres->count ? greatest_distortion(metres->at, metres->count) : 0,
                 percent = 101 * distortion;
    if (distortion > NOTABLE_DISTORTION)
        warn("the points reach far beyond zone %d, where lengths come out up to %.*f%% too long; "
             "for neighbours, clusters and trees, ptsproject --sphere serves the whole Earth",
             zone.number, (percent < 100) + (percent < 10) + (percent < 1), percent);
}

void project_points(PointSet *points, Zone zone, Namer *namer) {
    const Projection job = {zone, points->sites.at, namer != NULL};
    project_all(&job, points->sites.count, points->rows.columns.source);
    project_all(&(Projection){zone, points->holes, false}, points->hole_count,
                points->rows.columns.source);
    project_all(&(Projection){zone, points->material_seeds, false}, points->material_count,
                points->rows.columns.source);
    review_distortion(&points->sites, zone);
    Columns columns = copied_columns(&points->rows.columns);
    for (Column axis = 0; namer && axis < 2; axis++)
        derive_coordinate(&columns, axis, namer(&columns, axis ? "latitude" : "longitude"));
    columns.crs = zone_epsg_code(zone);
    rewrite_rows(&points->rows, columns, print_row, &job);
    release(points->sites.duplicates);
    points->sites = (Sites){.at = job.at, .count = points->rows.count};
    points->in_degrees = false;
}

static void print_place(const void *context, Index row, Text line, Buffer *out) {
    const Sites *degrees = context;
    const Text latitude = row_field(line, 1);
    double place[3];
    place_on_sphere(degrees->at[row], degrees->space.radius, place);
    for (int k = 0; k < 3; k++) {
        buffer_add_double(out, place[k]);
        buffer_add_char(out, k ? '\t' : ' ');
    }
    buffer_add(out, row_field(line, 0));
    buffer_add_char(out, '\t');
    buffer_add(out, text_between(latitude.bytes, text_end(line)));
    buffer_add_char(out, '\n');
}

/* New columns, in which the last `moved` follow x and y. Releases the old. */
static Columns with_last_first(Columns columns, Index moved) {
    Column *picks = new_identity(columns.count);
    for (Column column = FIRST_ATTRIBUTE; column < columns.count; column++)
        picks[column] = column < FIRST_ATTRIBUTE + moved
                            ? columns.count - moved + column - FIRST_ATTRIBUTE
                            : column - moved;
    const Columns picked = picked_columns(&columns, picks, columns.count);
    columns_release(&columns);
    release(picks);
    return picked;
}

static void rescan_points(PointSet *points) {
    points->in_degrees = false;
    if (!scan_all_rows(&points->rows, &points->sites))
        fail("internal error: a derived coordinate was not read back");
}

void put_on_sphere(PointSet *points, double radius, Namer *namer) {
    Columns columns = copied_columns(&points->rows.columns);
    add_tool_column(&columns, namer(&columns, "sphere_z"))->role = ROLE_DERIVED;
    for (Column axis = 0; axis < 2; axis++)
        derive_coordinate(&columns, axis, namer(&columns, axis ? "latitude" : "longitude"));
    columns.space = points->sites.space = (Space){1, radius};
    columns.crs = 0;
    rewrite_rows(&points->rows, with_last_first(columns, place_attributes(columns.space)),
                 print_place, &points->sites);
    rescan_points(points);
}

/* The scaled coordinates, the other attributes, and then the coordinates as they were. */
static void print_scaled_row(const void *context, Index row, Text line, Buffer *out) {
    const Sites *scaled = context;
    const Index dimensions = dimensions_of(scaled->space);
    for (Index axis = 0; axis < dimensions; axis++) {
        if (axis)
            buffer_add_char(out, axis == 1 ? ' ' : '\t');
        buffer_add_double(out, coordinates_of(scaled, row)[axis]);
    }
    buffer_add(out, text_between(text_end(row_field(line, dimensions - 1)), text_end(line)));
    FieldCursor cursor = {.row = line};
    for (Index axis = 0; axis < dimensions; axis++) {
        buffer_add_char(out, '\t');
        buffer_add(out, seek_field(&cursor, axis));
    }
    buffer_add_char(out, '\n');
}

/* An original keeps its name, unless that is x or y, so that options go on meaning the user's
 * values. */
static Columns scaled_columns(const Columns *plain, Namer *namer) {
    Columns columns = copied_columns(plain);
    for (Column axis = 0; axis < dimensions_of(plain->space); axis++) {
        const Text own = own_column_name(plain, axis);
        char *wanted = plain->file.bare_width || !own.size
                           ? formatted("unscaled_%u", axis + 1)
                           : formatted("%s%s", is_among(own, "x y") ? "unscaled_" : "", own.bytes);
        char *derived = formatted("scaled_%u", axis + 1);
        if (axis >= FIRST_ATTRIBUTE) {
            char *name = namer(&columns, derived);
            release(columns.of[axis].name);
            columns.of[axis].name = name;
            set_own_name(&columns, axis, own);
        }
        derive_coordinate(&columns, axis, fresh_name(&columns, wanted));
        RELEASE_ALL(wanted, derived);
    }
    return columns;
}

void scale_points(PointSet *points, const Scaling *scaling, Namer *namer) {
    const Sites *sites = &points->sites;
    if (points->rows.columns.of[0].role == ROLE_DERIVED)
        fail("%s: its coordinates were projected or scaled before; scale the original ones, from "
             "qdexport --part rows",
             points->rows.columns.source);
    for (Index row = 0; row < sites->count; row++)
        if (!scale_point(scaling, coordinates_of(sites, row), dimensions_of(sites->space)))
            fail("%s: row %u of the points is too large for a double once it is scaled",
                 points->rows.columns.source, row + 1);
    Columns columns = scaled_columns(&points->rows.columns, namer);
    columns.scaling = *scaling;
    columns.crs = 0;
    rewrite_rows(&points->rows, columns, print_scaled_row, sites);
    rescan_points(points);
}

static double gap_between(Box a, Box b) {
    return MAX(MAX(a.low.x - b.high.x, b.low.x - a.high.x),
               MAX(a.low.y - b.high.y, b.low.y - a.high.y));
}

static double longer_side(Box box) {
    return MAX(box.high.x - box.low.x, box.high.y - box.low.y);
}

static Box bounds_of(const Sites *sites) {
    return bounding_box(sites->at, sites->count);
}

/* Small numbers beside large ones are suspect sooner. */
static void review_places(Placed first, Placed second) {
    const Box a = bounds_of(first.sites), b = bounds_of(second.sites),
              swapped = {{b.low.y, b.low.x}, {b.high.y, b.high.x}};
    const double gap = gap_between(a, b), size = MAX(longer_side(a), longer_side(b));
    const bool mixed = could_be_degrees(a) != could_be_degrees(b) && gap > MAX(size / 2, 1000);
    if (!mixed && !(gap > 10 * size && size > 0))
        return;
    warn("%s: its points lie %.3g or more from all those of %s; %s", second.columns->source, gap,
         first.columns->source,
         boxes_meet(a, swapped) ? "if its x and y are swapped, use --columns"
         : !mixed               ? "see that both are in one coordinate system"
         : !could_be_degrees(b) ? "if those are in degrees, pipe them through ptsproject first"
         : first.columns->crs
             ? "if they are in degrees, say so with --crs EPSG:4326"
             : "if they are in degrees, name the others' system with --crs when you read those");
}

/* The boxes are in space, where no meridian parts neighbours. */
static void review_places_on_sphere(Placed first, Placed second) {
    double gap = 0, size = 0;
    for (Index axis = 0; axis < 3; axis++) {
        Moments *a = moments_of_groups(axis_series(first.sites, axis), NULL, 1);
        Moments *b = moments_of_groups(axis_series(second.sites, axis), NULL, 1);
        gap = MAX(gap, MAX(a->least - b->most, b->least - a->most));
        size = MAX(size, MAX(a->most - a->least, b->most - b->least));
        RELEASE_ALL(a, b);
    }
    if (gap > 10 * size && size > 0)
        warn("%s: its points lie far from all those of %s, %.0f km or more; if its latitude comes "
             "first, use --columns",
             second.columns->source, first.columns->source, floor(gap / 1000));
}

void require_one_system(Placed first, Placed second) {
    require_fit(first.columns, second.columns);
    const bool on_sphere = first.sites->space.radius > 0 && second.sites->space.radius > 0;
    if (first.sites->count && second.sites->count)
        (on_sphere ? review_places_on_sphere : review_places)(first, second);
}

/* Without a code, degrees are inferred from names or from the format. That is not believed of
 * points that lie among the others. */
void bring_to_system(Placed first, PointSet *second, bool keep_degrees) {
    const char *name = second->rows.columns.source;
    const bool is_among_first = first.sites->count && second->sites.count &&
                                boxes_meet(bounds_of(first.sites), bounds_of(&second->sites));
    Zone zone;
    if (second->in_degrees && first.columns->crs && !is_geographic(first.columns->crs) &&
        (second->rows.columns.crs || !is_among_first)) {
        if (!find_utm_zone(first.columns->crs, &zone))
            fail("%s: it is in degrees, but %s is in EPSG:%u; transform it first, as with: ogr2ogr "
                 "-t_srs EPSG:%u",
                 name, first.columns->source, first.columns->crs, first.columns->crs);
        require_degrees(second);
        project_points(second, zone, keep_degrees ? fresh_name : NULL);
        second->rows.columns.crs = first.columns->crs;
        inform("%s: its degrees are projected to EPSG:%u, the system of %s", name,
               first.columns->crs, first.columns->source);
    }
    require_one_system(first, (Placed){&second->rows.columns, &second->sites});
}

void review_height_unit(const Columns *columns) {
    const Vertical vertical = vertical_of_column(columns, FIRST_ATTRIBUTE);
    const Unit across = unit_of_system(columns->crs);
    if (columns->space.further && columns->crs && !columns->scaling.rule && vertical.has_unit &&
        across <= US_FEET && across != vertical.unit)
        warn("%s: its heights are in %s, but x and y in %s, so distances mix the two; pipe it "
             "through: ptsproject --heights %s",
             columns->source, unit_name(vertical.unit), unit_name(across), unit_word(across));
}

typedef struct {
    NumberColumn z;
    char decimal;
    double factor;
} HeightConversion;

static void print_converted(const void *context, Index row, Text line, Buffer *out) {
    const HeightConversion *job = context;
    const Text old = row_field(line, job->z.column);
    const double height = job->z.numbers[row] * job->factor;
    buffer_add(out, text_between(line.bytes, old.bytes));
    if (isfinite(height))
        add_field_number(out, fabs(height) < 1e11 ? round(height * 1e4) / 1e4 + 0.0 : height,
                         job->decimal);
    else
        buffer_add(out, old);
    buffer_add(out, text_between(text_end(old), text_end(line)));
    buffer_add_char(out, '\n');
}

void convert_heights(PointSet *points, Unit unit) {
    Rows *rows = &points->rows;
    const Unit old = rows->columns.vertical.unit;
    if (!rows->columns.vertical.has_unit)
        fail("%s: it does not say what unit its heights are in, so they cannot be converted",
             points->rows.columns.source);
    if (old == unit)
        return;
    const Column z = find_column(&rows->columns, text_of("z"));
    double *heights = column_numbers(rows, z);
    const HeightConversion job = {
        {z, heights}, decimal_of(&rows->columns, z), unit_in_metres(old) / unit_in_metres(unit)};
    rewrite_rows(rows, copied_columns(&rows->columns), print_converted, &job);
    rows->columns.vertical = vertical_in_unit(rows->columns.vertical, unit);
    release(job.z.numbers);
    const bool in_degrees = points->in_degrees;
    if (rows->columns.space.further)
        rescan_points(points);
    points->in_degrees = in_degrees;
}
