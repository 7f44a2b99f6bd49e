#include "cli/input/projecting.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/messages.h"
#include "io/stream/column_values.h"
#include "io/stream/earth.h"
#include "io/text/decimal.h"

typedef struct {
    const Point *at;
    bool keeps_old; /* x and y become the last attributes */
} Moving;

static void print_moved(const void *context, Index row, Text line, Buffer *out) {
    const Moving *job = context;
    const Text x = row_field(line, 0), y = row_field(line, 1);
    buffer_add_point(out, job->at[row]);
    buffer_add(out, text_between(text_end(y), text_end(line)));
    for (int i = 0; i < 2 && job->keeps_old; i++) {
        buffer_add_char(out, '\t');
        buffer_add(out, i ? y : x);
    }
    buffer_add_char(out, '\n');
}

/* Gives the points a new x and y, which it takes over. The old ones stay, under these names, unless
 * they were derived too. */
static void move_points(PointSet *points, Point *at, const char *const names[2], Namer *namer) {
    Columns columns = copied_columns(&points->rows.columns);
    const Moving job = {at, columns.of[0].role != ROLE_DERIVED};
    for (Column axis = 0; job.keeps_old && axis < 2; axis++)
        derive_coordinate(&columns, axis, namer(&columns, names[axis]));
    rewrite_rows(&points->rows, columns, print_moved, &job);
    release(points->sites.duplicates);
    points->sites = (Sites){.at = at,
                            .coordinates = points->sites.coordinates,
                            .count = points->rows.count,
                            .space = columns.space};
    if (columns.space.further)
        rescan_points(points);
}

static void leave_mercator(PointSet *points) {
    Point *old = points->sites.at, *degrees = NEW(Point, points->sites.count);
    for (Index row = 0; row < points->sites.count; row++)
        degrees[row] = degrees_of_mercator(old[row]);
    move_points(points, degrees, (const char *[]){"mercator_x", "mercator_y"}, fresh_name);
    release(old);
}

/* The user's coordinates become x and y again, and those that were derived from them go. */
static void restore_given(PointSet *points) {
    Rows *rows = &points->rows;
    const Column x = axis_column(&rows->columns, 0), y = axis_column(&rows->columns, 1);
    if (MAX(x, y) == NO_INDEX)
        fail("%s: its degrees were not kept; take them from qdexport --to geojson",
             rows->columns.source);
    complete_given_coordinates(rows, &points->sites);
    Column *picks = NULL;
    Index count = 0;
    PUSH(picks, count, x);
    PUSH(picks, count, y);
    for (Column column = FIRST_ATTRIBUTE; column < rows->columns.count; column++)
        if (column != x && column != y && rows->columns.of[column].role != ROLE_DERIVED)
            PUSH(picks, count, column);
    pick_columns(rows, picks, count);
    Columns *columns = &rows->columns;
    for (Column axis = 0; axis < 2; axis++) {
        char *own_name = formatted("%s", own_column_name(columns, axis).bytes);
        release(columns->of[axis].name);
        columns->of[axis].name = formatted("%c", "xy"[axis]);
        set_own_name(columns, axis,
                     columns->file.bare_width ? column_name(columns, axis) : text_of(own_name));
        release(own_name);
    }
    const Crs given = columns->given_crs;
    forget_system(columns);
    columns->crs = given;
    columns->space = columns->space.radius > 0 ? (Space){0} : columns->space;
    rescan_points(points);
    release(picks);
}

static void require_degrees(const PointSet *points) {
    const Columns *columns = &points->rows.columns;
    const Crs crs = columns->crs;
    const Unit unit = crs && !is_web_mercator(crs) ? unit_of_system(crs) : DEGREES;
    if (unit != DEGREES)
        fail("%s: the points are in EPSG:%u, %s; %sif that is wrong, use --crs EPSG:4326",
             columns->source, crs,
             unit == OTHER_MERIDIAN ? "whose prime meridian is not that of Greenwich"
             : unit == OTHER_ANGLES ? "in grads or radians, not in degrees from Greenwich"
                                    : "not in degrees",
             is_geographic(crs) ? "transform them with ogr2ogr or cs2cs or, " : "");
    for (Index row = 0; row < points->sites.count; row++) {
        const Point p = points->sites.at[row];
        if (!could_be_degrees(box_of_point(p)))
            fail(
                "%s: row %u of the points is %.10g %.10g, which cannot be longitude and latitude%s",
                columns->source, row + 1, p.x, p.y,
                could_be_degrees(box_of_point((Point){p.y, p.x}))
                    ? "; if latitude comes first, swap them with --columns"
                    : "");
    }
}

void take_as_degrees(PointSet *points) {
    if (came_from_degrees(&points->rows.columns))
        restore_given(points);
    if (is_web_mercator(points->rows.columns.crs))
        leave_mercator(points);
    require_degrees(points);
}

/* Degrees whose datum is only described by a text get a code that no datum has, so that they are
 * not taken for WGS 84. */
static void leave_degrees(Columns *columns) {
    const Crs given = !columns->crs && columns->system ? UNLISTED_DEGREES : columns->crs;
    forget_system(columns);
    columns->given_crs = given;
}

static void project_all(const Projection *projection, const Point *degrees, size_t count,
                        Point *metres, const char *name) {
    const size_t row = project_places(projection, degrees, count, metres);
    if (row < count)
        fail("%s: row %zu of the points, at %.10g %.10g, is too far from the middle of the map to "
             "be projected; for neighbours, clusters and trees, start with ptsproject --sphere",
             name, row + 1, degrees[row].x, degrees[row].y);
}

static void adopt_projection(PointSet *points, Projection projection, Point *metres, Namer *namer) {
    Columns *columns = &points->rows.columns;
    project_all(&projection, points->holes, points->hole_count, points->holes, columns->source);
    project_all(&projection, points->material_seeds, points->material_count, points->material_seeds,
                columns->source);
    release(points->degrees);
    points->degrees = points->sites.at;
    move_points(points, metres, (const char *[]){"longitude", "latitude"}, namer);
    leave_degrees(columns);
    columns->projection = projection;
    columns->crs = projection.kind == BY_UTM ? utm_code(columns->given_crs, projection.zone) : 0;
}

void project_points(PointSet *points, Projection projection, Namer *namer) {
    Point *metres = NEW(Point, points->sites.count);
    project_all(&projection, points->sites.at, points->sites.count, metres,
                points->rows.columns.source);
    adopt_projection(points, projection, metres, namer);
}

/* A few of the points can show that all do not fit. */
static bool is_surely_wider(const Projection *projection, const Sites *degrees, double most) {
    enum { SAMPLE = 64 };
    Point sample[SAMPLE];
    for (size_t i = 0; i < SAMPLE; i++)
        if (!project_place(projection, degrees->at[i * degrees->count / SAMPLE], &sample[i]))
            return true;
    return greatest_distortion(sample, SAMPLE) > 2 * most;
}

bool project_to_zone(PointSet *points, Zone zone, double most, Namer *namer) {
    const Projection projection = {.kind = BY_UTM, .zone = zone};
    const Index count = points->sites.count;
    if (count && is_surely_wider(&projection, &points->sites, most))
        return false;
    Point *metres = NEW(Point, count);
    const bool fits = project_places(&projection, points->sites.at, count, metres) == count &&
                      (!count || greatest_distortion(metres, count) <= most);
    if (fits)
        adopt_projection(points, projection, metres, namer);
    else
        release(metres);
    return fits;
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

void put_on_sphere(PointSet *points, double radius, Namer *namer) {
    Columns columns = copied_columns(&points->rows.columns);
    if (columns.space.further)
        fail("%s: these points are too far apart for a map, and the sphere has no place for a "
             "third coordinate; add --dimensions 2, or start with ptsproject --zone",
             columns.source);
    add_tool_column(&columns, namer(&columns, "sphere_z"))->role = ROLE_DERIVED;
    for (Column axis = 0; axis < 2; axis++)
        derive_coordinate(&columns, axis, namer(&columns, axis ? "latitude" : "longitude"));
    leave_degrees(&columns);
    columns.space = points->sites.space = (Space){1, radius};
    rewrite_rows(&points->rows, with_last_first(columns, place_attributes(columns.space)),
                 print_place, &points->sites);
    rescan_points(points);
}

static void project_around_middle(PointSet *points) {
    Projection projection = {.kind = BY_STEREOGRAPHIC};
    if (!find_cap(points->sites.at, points->sites.count, &projection.centre))
        fail("%s: no hemisphere has all these places, so they have no triangles; for neighbours, "
             "clusters and trees start with pts2qt, choose some with --where, or take the degrees "
             "for a plane with --planar",
             points->rows.columns.source);
    project_points(points, projection, fresh_name);
}

static bool is_one_place(const Sites *sites) {
    const Box bounds = sites->count ? bounding_box(sites->at, sites->count) : (Box){0};
    return same_point(bounds.low, bounds.high);
}

/* Points that the user or an earlier tool has put on the sphere stay on it, in the form that this
 * tool needs. */
void measure_on_earth(PointSet *points, WideRule rule) {
    const Columns *columns = &points->rows.columns;
    const bool was_wide = rule == WIDE_ON_SPHERE ? columns->projection.kind == BY_STEREOGRAPHIC
                                                 : columns->space.radius > 0;
    if (!needs_projection(columns) && !was_wide)
        return;
    take_as_degrees(points);
    const Zone zone = zone_for(points->sites.at, points->sites.count);
    if ((!was_wide || is_one_place(&points->sites)) &&
        project_to_zone(points, zone, MOST_DISTORTION, fresh_name)) {
        inform("%s: its places are measured in metres, in UTM zone %d%c", columns->source,
               zone.number, zone.south ? 'S' : 'N');
        return;
    }
    if (rule == WIDE_ON_SPHERE)
        put_on_sphere(points, EARTH_RADIUS, fresh_name);
    else
        project_around_middle(points);
    inform("%s: its places are measured in metres, on the sphere", columns->source);
}

typedef struct {
    const Projection *projection;
    Constraints pieces;
    Sites *sites;
    double **heights;
    double marker;
} Bending;

/* Both directions of an edge get the same sites. A curve can cross its chord in the middle, so no
 * piece is longer than a degree. */
static void add_bent(Bending *job, Constraint piece, Point from, Point to) {
    const Point middle = {from.x / 2 + to.x / 2, from.y / 2 + to.y / 2},
                a = job->sites->at[piece.from], b = job->sites->at[piece.to];
    const double span = MAX(fabs(from.x - to.x), fabs(from.y - to.y));
    Point bend;
    if (!project_place(job->projection, middle, &bend))
        fail("an edge passes %.6g %.6g, which is too far from the middle of the map to be "
             "projected; clip the shapes first",
             middle.x, middle.y);
    const Point half = {a.x / 2 - b.x / 2, a.y / 2 - b.y / 2},
                off = {bend.x - (a.x / 2 + b.x / 2), bend.y - (a.y / 2 + b.y / 2)};
    if (span <= 1 && fabs(half.x * off.y - half.y * off.x) <= 0.01 * hypot(half.x, half.y)) {
        add_constraint(&job->pieces, piece, job->marker);
        return;
    }
    const Index row = PUSH(job->sites->at, job->sites->count, bend);
    if (job->heights && *job->heights) {
        double *heights = RESERVE(*job->heights, row + 1U);
        heights[row] = heights[piece.from] / 2 + heights[piece.to] / 2;
    }
    add_bent(job, (Constraint){piece.from, row, piece.polygon}, from, middle);
    add_bent(job, (Constraint){row, piece.to, piece.polygon}, middle, to);
}

void densify_segments(const PointSet *shapes, Index first_row, Index first_segment,
                      Constraints *given, Sites *sites, double **heights) {
    if (!shapes->degrees)
        return;
    Bending job = {&shapes->rows.columns.projection, no_segments_like(given), sites, heights, 0};
    for (Index i = 0; i < given->count; i++) {
        const Constraint segment = given->segments[i];
        job.marker = constraint_marker(given, i);
        if (i < first_segment)
            add_constraint(&job.pieces, segment, job.marker);
        else
            add_bent(&job, segment, shapes->degrees[segment.from - first_row],
                     shapes->degrees[segment.to - first_row]);
    }
    replace_segments(given, job.pieces);
}
