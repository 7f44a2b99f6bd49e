#include "cli/input/systems.h"

#include "base/memory.h"
#include "base/moments.h"
#include "base/sites.h"
#include "base/threads.h"
#include "cli/input/point_options.h"
#include "cli/input/projecting.h"
#include "cli/messages.h"
#include "geodesy/sphere.h"
#include "io/points/las_system.h"
#include "io/stream/column_values.h"
#include "io/stream/earth.h"
#include "io/stream/fit.h"
#include "io/stream/height_values.h"
#include "io/stream/row_scan.h"
#include "io/text/decimal.h"

#include <math.h>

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
    forget_system(&columns);
    rewrite_rows(&points->rows, columns, print_scaled_row, sites);
    rescan_points(points);
}

static double box_gap(Box a, Box b) {
    return MAX(MAX(a.low.x - b.high.x, b.low.x - a.high.x),
               MAX(a.low.y - b.high.y, b.low.y - a.high.y));
}

static Box bounds_of(const Sites *sites) {
    return bounding_box(sites->at, sites->count);
}

/* With --columns or --planar, the user has said what the numbers are. Small numbers beside large
 * ones are suspect sooner. */
void review_places(Placed first, Placed second) {
    const Box a = bounds_of(first.sites), b = bounds_of(second.sites),
              swapped = {{b.low.y, b.low.x}, {b.high.y, b.high.x}};
    const double gap = box_gap(a, b), size = MAX(breadth_of(a), breadth_of(b));
    const bool mixed = could_be_degrees(a) != could_be_degrees(b) && gap > MAX(size / 2, 1000);
    if (!mixed && !(gap > 10 * size && size > 0))
        return;
    const PointOptions options = chosen_options();
    const char *name = second.columns->source, *other = first.columns->source;
    if (box_gap(a, swapped) <= breadth_of(a) && !options.columns[0].size)
        fail("%s: its points lie far from those of %s, but among them if x and y are swapped; say "
             "which is which with --columns",
             name, other);
    if (mixed && !options.planar)
        fail(
            "%s: its points lie %.3g or more from all those of %s; %s; if both are in one plane, "
            "add --planar",
            name, gap, other,
            !could_be_degrees(b)
                ? "if those are in degrees, give --crs EPSG:4326 to the tool that reads them"
            : first.columns->crs
                ? "if they are in degrees, say so with --crs EPSG:4326"
                : "if they are in degrees, name the others' system with --crs when you read those");
    warn("%s: its points lie %.3g or more from all those of %s; see that both are in one "
         "coordinate system",
         name, gap, other);
}

/* On a sphere the sites are degrees, and may be as far apart as they like. */
void require_one_system(Placed first, Placed second) {
    require_fit(first.columns, second.columns);
    if (first.sites->count && second.sites->count && first.columns->space.radius == 0 &&
        !(second.columns->projection.kind && first.columns->projection.kind))
        review_places(first, second);
}

/* The middle of an input, and about how far it reaches from there, on the unit sphere. */
static Direction middle_of(Placed input, double *reach) {
    const Box bounds = bounds_of(input.sites);
    const Direction middle = direction_to(degrees_at(input.columns, box_centre(bounds)));
    *reach = acos(MIN(dot_of(middle, direction_to(degrees_at(input.columns, bounds.low))), 1));
    return middle;
}

/* Bare degrees could have their latitude first. */
static void refuse_swapped_degrees(Placed first, const PointSet *second) {
    if (!first.sites->count || !second->sites.count || chosen_options().columns[0].size)
        return;
    double reach;
    const Direction middle = middle_of(first, &reach);
    const Point given = box_centre(bounds_of(&second->sites)), swapped = {given.y, given.x};
    const double near = 3 * reach + DEGREE;
    if (could_be_degrees(box_of_point(swapped)) &&
        dot_of(middle, direction_to(swapped)) > cos(near) &&
        dot_of(middle, direction_to(given)) < cos(MIN(3 * near, 180 * DEGREE)))
        fail("%s: its points lie far from those of %s, but near them if the latitude comes first; "
             "say which is which with --columns",
             second->rows.columns.source, first.columns->source);
}

/* Whether the second input is places. What only names or its format imply is not believed of points
 * that lie among the others. */
static bool holds_places(Placed first, const PointSet *second) {
    const Columns *own = &second->rows.columns;
    if (came_from_degrees(own))
        return came_from_degrees(first.columns) &&
               (own->space.radius != first.columns->space.radius ||
                !same_projection(own->projection, first.columns->projection));
    if (own->crs || own->system)
        return own->in_degrees ? !first.columns->in_degrees
                               : is_web_mercator(own->crs) && !is_web_mercator(first.columns->crs);
    if (came_from_degrees(first.columns))
        return first.columns->space.radius > 0 || !second->sites.count ||
               could_be_degrees(bounds_of(&second->sites));
    return own->in_degrees && !first.columns->in_degrees &&
           !(first.sites->count && second->sites.count &&
             boxes_meet(bounds_of(first.sites), bounds_of(&second->sites)));
}

/* Datums are not shifted, so they must be one, or all but the same. */
static void require_one_datum(const Columns *first, const Columns *own) {
    const Crs its = own->crs, theirs = first->given_crs;
    if (its && its != theirs && !(modern_datum(its) && modern_datum(theirs)))
        fail("%s: its degrees, of EPSG:%u, are on another datum than %s; transform them to one "
             "system first",
             own->source, its, first->source);
}

static void follow_projection(Placed first, PointSet *second) {
    const Columns *model = first.columns;
    Columns *own = &second->rows.columns;
    Projection projection = model->projection;
    if (!came_from_degrees(model) && !find_utm_zone(model->crs, &projection.zone))
        fail("%s: it is in degrees, but %s is in another system; transform it first, as with: "
             "ogr2ogr -t_srs EPSG:%u",
             own->source, model->source, model->crs);
    const bool is_bare = !own->in_degrees && !own->crs && !came_from_degrees(own);
    take_as_degrees(second);
    require_one_datum(model, own);
    if (is_bare)
        refuse_swapped_degrees(first, second);
    if (model->space.radius > 0) {
        put_on_sphere(second, model->space.radius, fresh_name);
        return;
    }
    projection.kind = MAX(projection.kind, BY_UTM);
    project_points(second, projection, fresh_name);
    own->crs = model->crs;
    own->given_crs = own->given_crs ? own->given_crs : model->given_crs;
}

void bring_to_system(Placed first, PointSet *second) {
    const Columns *model = first.columns;
    Columns *own = &second->rows.columns;
    const bool is_on_earth =
        !model->is_planar && (came_from_degrees(model) || model->crs || model->system);
    if (is_web_mercator(model->given_crs) && !own->crs && !came_from_degrees(own) &&
        second->sites.count && !could_be_degrees(bounds_of(&second->sites)))
        own->crs = model->given_crs;
    if (is_on_earth && !own->is_planar && holds_places(first, second))
        follow_projection(first, second);
    if (!came_from_degrees(own) && !own->crs && !own->system) {
        own->in_degrees = model->in_degrees;
        own->is_planar = model->is_planar;
    }
    require_one_system(first, (Placed){own, &second->sites});
}

/* Whether it is known how the coordinates turn into degrees. `zone` is set if they are a file's own
 * UTM. */
static bool is_on_known_map(const Columns *columns, Projection *zone) {
    *zone = (Projection){0};
    if (columns->is_planar)
        return false;
    if (came_from_degrees(columns) || needs_projection(columns))
        return true;
    zone->kind = find_utm_zone(columns->crs, &zone->zone) ? BY_UTM : NOT_PROJECTED;
    return zone->kind;
}

static Point *places_of_points(PointSet *points, Projection zone) {
    Point *degrees = degrees_of_rows(&points->rows, &points->sites);
    for (Index row = 0; zone.kind && row < points->sites.count; row++)
        degrees[row] = unproject_place(&zone, degrees[row]);
    return degrees;
}

/* A place that a zone cannot show is in none of its shapes, so any far point will do for it. */
static void put_on_map(Point *at, Index count, Crs map, Projection zone) {
    for (Index row = 0; row < count; row++)
        if (is_web_mercator(map))
            at[row] = mercator_of_degrees(at[row]);
        else if (zone.kind && !project_place(&zone, at[row], &at[row]))
            at[row] = (Point){1e30, 1e30};
}

/* The geographic system under some coordinates; 0, which stands for WGS 84, under those of a zone.
 */
static Crs datum_under(const Columns *columns, Projection zone) {
    const Crs own = !columns->crs && columns->system ? UNLISTED_DEGREES : columns->crs;
    return zone.kind ? 0 : came_from_degrees(columns) ? columns->given_crs : own;
}

Point *points_in_system_of(Placed shapes, PointSet *points, bool *are_degrees) {
    const Columns *model = shapes.columns, *own = &points->rows.columns;
    const Index count = points->sites.count;
    Projection own_zone, their_zone;
    const bool is_placed = is_on_known_map(own, &own_zone),
               has_map = is_on_known_map(model, &their_zone),
               is_bare = !model->crs && !model->system && !model->is_planar && !model->in_degrees;
    const bool implies_degrees = is_bare && (came_from_degrees(own) || own->in_degrees) &&
                                 could_be_degrees(bounds_of(shapes.sites));
    const bool implies_mercator = is_bare && !implies_degrees && is_web_mercator(own->given_crs);
    *are_degrees = is_placed && (implies_degrees || (has_map && model->in_degrees));
    if (!is_placed || !(has_map || implies_degrees || implies_mercator) ||
        (model->crs && model->crs == own->crs)) {
        require_fit(model, own);
        return memcpy(NEW(Point, count), count ? points->sites.at : &(Point){0},
                      count * sizeof(Point));
    }
    const Crs theirs = datum_under(model, their_zone), its = datum_under(own, own_zone);
    if (!is_bare && its != theirs && !(modern_datum(its) && modern_datum(theirs)))
        fail("%s: it is on another datum than %s; transform them to one system first", own->source,
             model->source);
    Point *at = places_of_points(points, own_zone);
    put_on_map(at, count, implies_mercator ? own->given_crs : model->crs, their_zone);
    return at;
}

/* The sphere itself is this far from the ellipsoid. */
void require_true_lengths(Placed first, const PointSet *second) {
    if (!second->degrees || second->rows.columns.projection.kind != BY_UTM ||
        !second->sites.count || !first.sites->count)
        return;
    const Box both = box_union(bounds_of(first.sites), bounds_of(&second->sites));
    const double own = greatest_distortion(first.sites->at, first.sites->count);
    const double distortion = MAX(greatest_distortion(second->sites.at, second->sites.count),
                                  greatest_distortion((Point[]){both.low, both.high}, 2));
    if (distortion > MAX(0.005, 2 * own))
        fail("%s: it reaches so far from the zone of %s that lengths would be %.2g%% too long; "
             "start that pipeline with ptsproject --sphere",
             second->rows.columns.source, first.columns->source, 100 * distortion);
}

Box box_on_map(Placed input, Box box) {
    const Columns *columns = input.columns;
    if (is_box_of_degrees(columns, box) && !project_box(&columns->projection, box, &box))
        fail("--box reaches too far from the points of %s to be projected as they were",
             columns->source);
    if (columns->crs && !columns->in_degrees && !columns->projection.kind &&
        could_be_degrees(box) && input.sites->count && box_gap(box, bounds_of(input.sites)) > 1000)
        fail("--box seems to be in degrees, but %s is in EPSG:%u; give it in that system",
             columns->source, columns->crs);
    return box;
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
    if (!vertical_of_column(&rows->columns, height_of(&rows->columns)).has_unit)
        fail("%s: it does not say what unit its heights are in, so they cannot be converted",
             points->rows.columns.source);
    if (old == unit)
        return;
    const Column z = height_of(&rows->columns);
    double *heights = height_numbers(rows, z);
    const HeightConversion job = {
        {z, heights}, decimal_of(&rows->columns, z), unit_in_metres(old) / unit_in_metres(unit)};
    rewrite_rows(rows, copied_columns(&rows->columns), print_converted, &job);
    rows->columns.vertical = vertical_in_unit(rows->columns.vertical, unit);
    release(job.z.numbers);

    if (rows->columns.space.further)
        rescan_points(points);
}

static void print_levelled(const void *context, Index row, Text line, Buffer *out) {
    print_converted(context, row, line, out);
    out->bytes[out->size - 1] = '\t';
    buffer_add(out, row_field(line, FIRST_ATTRIBUTE));
    buffer_add_char(out, '\n');
}

/* The user's heights stay, as the last attribute. */
static void derive_third_coordinate(PointSet *points, double factor) {
    Rows *rows = &points->rows;
    if (factor == 1 || !is_cloud(&rows->columns) || height_of(&rows->columns) != FIRST_ATTRIBUTE)
        return;
    const HeightConversion job = {
        {FIRST_ATTRIBUTE, column_numbers(rows, FIRST_ATTRIBUTE)}, '.', factor};
    Columns columns = copied_columns(&rows->columns);
    char *name = columns.of[FIRST_ATTRIBUTE].name;
    columns.of[FIRST_ATTRIBUTE].name = fresh_name(&columns, "converted_z");
    set_own_name(&columns, FIRST_ATTRIBUTE, text_of(name));
    derive_coordinate(&columns, FIRST_ATTRIBUTE, name);
    rewrite_rows(rows, columns, print_levelled, &job);
    rescan_points(points);
    release(job.z.numbers);
}

void level_units(PointSet *points) {
    derive_third_coordinate(points, height_factor(&points->rows.columns, FIRST_ATTRIBUTE));
}

void level_second_units(PointSet *points, const Columns *first) {
    const Vertical own = points->rows.columns.vertical, theirs = first->vertical;
    const bool was_levelled =
        column_facts(first, FIRST_ATTRIBUTE)->role == ROLE_DERIVED || !theirs.has_unit;
    const Unit wanted = was_levelled ? unit_across(first) : theirs.unit,
               given = own.has_unit ? own.unit : theirs.unit;
    if (wanted <= US_FEET && (own.has_unit || theirs.has_unit))
        derive_third_coordinate(points, unit_in_metres(given) / unit_in_metres(wanted));
}
