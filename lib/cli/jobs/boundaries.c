#include "cli/jobs/boundaries.h"

#include "base/memory.h"
#include "io/points/shapes.h"
#include "io/stream/column_values.h"
#include "io/stream/earth.h"
#include "voronoi/spherical.h"

/* By the parity of the sides that pass north of it. */
static bool encloses(const PointSet *shapes, const Constraints *sides, Point place) {
    bool is_inside = false;
    for (Index i = 0; i < sides->count; i++) {
        const Point a = shapes->degrees[sides->segments[i].from],
                    b = shapes->degrees[sides->segments[i].to];
        const double longitude = wrapped_longitude(place.x, MIN(a.x, b.x));
        is_inside ^= longitude < MAX(a.x, b.x) &&
                     a.y + (b.y - a.y) * (longitude - a.x) / (b.x - a.x) > place.y;
    }
    return is_inside;
}

CellBoundary boundary_of_shapes(Placed stream, const PointSet *shapes) {
    const Projection *projection = &stream.columns->projection;
    const char *name = shapes->rows.columns.source;
    CellBoundary boundary = {.sites = shapes->sites};
    if (!add_constraints(&boundary.sides, shapes, 0, ALL_ARE_RINGS))
        fail("%s: a line is not closed, so it has no inside", name);
    if (!boundary.sides.polygon_count && !boundary.sides.enclosed)
        fail("%s: there are no polygons in it", name);
    require_true_lengths(stream, shapes);
    if (projection->kind == BY_STEREOGRAPHIC && shapes->degrees &&
        encloses(shapes, &boundary.sides,
                 (Point){projection->centre.x + 180, -projection->centre.y}))
        fail("%s: " TOO_FAR, name);
    densify_segments(shapes, 0, 0, &boundary.sides, &boundary.sites, NULL);
    return boundary;
}

CellBoundary boundary_of_ring(Point *corners, Index count) {
    CellBoundary boundary = {.sites = {.at = corners, .count = count}};
    PUSH(boundary.sides.polygon_rows, boundary.sides.polygon_count, 0);
    for (Index i = 0; i < count; i++)
        add_constraint(&boundary.sides, (Constraint){i, (i + 1) % count, 0}, 0);
    return boundary;
}

/* A box of degrees is a polygon like any other. */
CellBoundary boundary_of_box(const Reader *reader, const Sites *sites, Box degrees) {
    PointSet ring = {.rows.columns = plain_columns("--box")};
    ring.rows.columns.in_degrees = true;
    append_rows(&ring.rows, window_of_box(degrees).corners, 4, NULL, 0);
    rescan_points(&ring);
    ring = beside_stream(ring, reader, sites);
    return boundary_of_shapes((Placed){&reader->rows.columns, sites}, &ring);
}

CellBoundary boundary_of_hull(const Sites *sites, const Triangulation *dt) {
    Index count = dt->hull_count, corner_count = 0;
    const Index *hull = spherical_hull(sites->at, dt->hull, &count);
    Point *corners = NULL;
    for (Index i = 0; i < count; i++) {
        PUSH(corners, corner_count, sites->at[hull[i]]);
        add_great_circle(sites->at[hull[i]], sites->at[hull[(i + 1) % count]], &corners,
                         &corner_count);
    }
    return boundary_of_ring(corners, corner_count);
}
