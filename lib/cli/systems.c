#include "cli/systems.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "cli/messages.h"
#include "geodesy/sphere.h"
#include "io/stream/column_values.h"
#include "io/stream/row_scan.h"
#include "io/text/decimal.h"

#include <math.h>

#define UNITS_A_METRE 1e4

/* Twice what UTM has at the edge of a zone. */
#define NOTABLE_DISTORTION 0.002

void require_degrees(const PointSet *points, const char *input_name) {
    const Crs crs = points->rows.crs;
    const Unit unit = crs ? unit_of_system(crs) : DEGREES;
    if (unit != DEGREES)
        fail("%s: the points are in EPSG:%u, %s; %sif that is wrong, use --crs EPSG:4326",
             input_name, crs,
             unit == OTHER_MERIDIAN ? "whose prime meridian is not that of Greenwich"
             : unit == OTHER_ANGLES ? "in grads or radians, not in degrees from Greenwich"
                                    : "not in degrees",
             is_geographic(crs) ? "transform them with ogr2ogr or cs2cs or, " : "");
    for (Index row = 0; row < points->sites.count; row++) {
        const Point p = points->sites.at[row];
        if (!could_be_degrees(box_of_point(p)))
            fail(
                "%s: row %u of the points is %.10g %.10g, which cannot be longitude and latitude%s",
                input_name, row + 1, p.x, p.y,
                could_be_degrees(box_of_point((Point){p.y, p.x}))
                    ? "; if latitude comes first, swap them with --columns"
                    : "");
    }
    if (crs && horizontal_system(crs) != CRS_WGS84)
        warn("%s: EPSG:%u is taken for WGS 84; its datum may lie metres or more from that",
             input_name, crs);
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

void project_points(PointSet *points, Zone zone, bool keep_degrees, const char *input_name) {
    const Projection job = {zone, points->sites.at, keep_degrees};
    project_all(&job, points->sites.count, input_name);
    project_all(&(Projection){zone, points->holes, false}, points->hole_count, input_name);
    project_all(&(Projection){zone, points->material_seeds, false}, points->material_count,
                input_name);
    review_distortion(&points->sites, zone);
    Buffer names = {0};
    for (int i = 0; i < 2 && keep_degrees; i++)
        add_fresh_name(&names, &points->rows, i ? "latitude" : "longitude");
    Rows rows = rewritten_rows(&points->rows, buffer_text(&names).bytes, print_row, &job);
    rows.crs = zone_epsg_code(zone);
    rows_release(&points->rows);
    release(points->sites.duplicates);
    points->rows = rows;
    points->sites = (Sites){.at = job.at, .count = rows.count};
    points->in_degrees = false;
    buffer_release(&names);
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

void put_on_sphere(PointSet *points, double radius) {
    static const char *const added[] = {"sphere_z", "longitude", "latitude"};
    Buffer names = {0};
    for (size_t i = 0; i < COUNT_OF(added); i++)
        add_fresh_name(&names, &points->rows, added[i]);
    points->sites.space = (Space){1, radius};
    Rows rows = rewritten_rows(&points->rows, names.bytes, print_place, &points->sites);
    buffer_add(&names, (Text){rows.names.bytes, rows.names.size - names.size});
    SWAP(Buffer, rows.names, names); /* the new columns come first */
    if (rows.types) {
        memmove(rows.types + COUNT_OF(added), rows.types, points->rows.attribute_count);
        memset(rows.types, TYPE_AUTO, COUNT_OF(added));
    }
    rows.space = points->sites.space;
    rows.crs = 0;
    rows_release(&points->rows);
    points->rows = rows;
    points->in_degrees = false;
    if (!scan_all_rows(&rows, &points->sites))
        fail("internal error: a place on the sphere was not read back");
    buffer_release(&names);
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
    warn("%s: its points lie %.3g or more from all those of %s; %s", second.name, gap, first.name,
         boxes_meet(a, swapped) ? "if its x and y are swapped, use --columns"
         : !mixed               ? "see that both are in one coordinate system"
         : !could_be_degrees(b) ? "if those are in degrees, pipe them through ptsproject first"
         : first.crs
             ? "if they are in degrees, say so with --crs EPSG:4326"
             : "if they are in degrees, name the others' system with --crs when you read those");
}

void require_one_system(Placed first, Placed second) {
    if (first.crs && second.crs && horizontal_system(first.crs) != horizontal_system(second.crs))
        fail("%s: it is in EPSG:%u, but %s is in EPSG:%u; transform them to one system first",
             second.name, second.crs, first.name, first.crs);
    if (first.sites->count && second.sites->count)
        review_places(first, second);
}

/* Without a code, degrees are inferred from names or from the format. That is not believed of
 * points that lie among the others. */
void bring_to_system(Placed first, PointSet *second, const char *name, bool keep_degrees) {
    const bool is_among_first = first.sites->count && second->sites.count &&
                                boxes_meet(bounds_of(first.sites), bounds_of(&second->sites));
    Zone zone;
    if (second->in_degrees && first.crs && !is_geographic(first.crs) &&
        (second->rows.crs || !is_among_first)) {
        if (!find_utm_zone(first.crs, &zone))
            fail("%s: it is in degrees, but %s is in EPSG:%u; transform it first, as with: ogr2ogr "
                 "-t_srs EPSG:%u",
                 name, first.name, first.crs, first.crs);
        require_degrees(second, name);
        project_points(second, zone, keep_degrees, name);
        second->rows.crs = first.crs;
        inform("%s: its degrees are projected to EPSG:%u, the system of %s", name, first.crs,
               first.name);
    }
    require_one_system(first, (Placed){name, second->rows.crs, &second->sites});
}
