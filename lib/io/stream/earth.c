#include "io/stream/earth.h"

#include "base/memory.h"
#include "exact/lengths.h"
#include "io/stream/column_values.h"
#include "io/text/decimal.h"

Column degree_column(const Columns *columns, Index axis) {
    if (columns->space.radius > 0)
        return SPHERE_LONGITUDE + axis;
    return columns->projection.kind && !is_web_mercator(columns->given_crs)
               ? axis_column(columns, axis)
               : NO_INDEX;
}

Point degrees_at(const Columns *columns, Point p) {
    if (columns->projection.kind)
        return unproject_place(&columns->projection, p);
    return is_web_mercator(columns->crs) ? degrees_of_mercator(p) : p;
}

Point *degrees_of_rows(Rows *rows, const Sites *sites) {
    const Column longitude = degree_column(&rows->columns, 0),
                 latitude = degree_column(&rows->columns, 1);
    const bool are_kept = MAX(longitude, latitude) != NO_INDEX;
    double *east = are_kept ? column_numbers(rows, longitude) : NULL,
           *north = are_kept ? column_numbers(rows, latitude) : NULL;
    Point *degrees = NEW(Point, sites->count);
    for (Index row = 0; row < sites->count; row++)
        degrees[row] = are_kept && !isnan(east[row] + north[row])
                           ? (Point){east[row], north[row]}
                           : degrees_at(&rows->columns, sites->at[row]);
    RELEASE_ALL(east, north);
    return degrees;
}

typedef struct {
    const Columns *columns;
    const Point *at;
    Column given[2];
} Completion;

static void print_completed(const void *context, Index row, Text line, Buffer *out) {
    const Completion *job = context;
    const char *start = line.bytes;
    if (!row_field(line, job->given[0]).size) {
        const Point degrees = degrees_at(job->columns, job->at[row]);
        const Point given =
            is_web_mercator(job->columns->given_crs) ? mercator_of_degrees(degrees) : degrees;
        for (int i = 0; i < 2; i++) {
            const int axis = i ^ (job->given[0] > job->given[1]);
            const Text field = row_field(line, job->given[axis]);
            buffer_add(out, text_between(start, field.bytes));
            buffer_add_double(out, AXIS(given, axis));
            start = text_end(field);
        }
    }
    buffer_add(out, text_between(start, text_end(line)));
    buffer_add_char(out, '\n');
}

void complete_given_coordinates(Rows *rows, const Sites *sites) {
    const Columns *columns = &rows->columns;
    const Completion job = {columns, sites->at, {axis_column(columns, 0), axis_column(columns, 1)}};
    if (columns->projection.kind && MAX(job.given[0], job.given[1]) != NO_INDEX)
        rewrite_rows(rows, copied_columns(columns), print_completed, &job);
}

Sites measurable_sites(const Columns *columns, const Sites *sites) {
    if (!is_distorted(columns))
        return *sites;
    Sites placed = *sites;
    placed.space = (Space){1, EARTH_RADIUS};
    placed.coordinates = NEW(double, 3 * (size_t)sites->count);
    for (size_t row = 0; row < sites->count; row++)
        place_on_sphere(degrees_at(columns, sites->at[row]), EARTH_RADIUS,
                        placed.coordinates + 3 * row);
    return placed;
}

Scaled true_length(const Columns *columns, Point a, Point b) {
    if (!is_distorted(columns))
        return distance_between(a, b);
    const Direction chord =
        mix_of(1, direction_to(degrees_at(columns, a)), -1, direction_to(degrees_at(columns, b)));
    return arc_of_chord((Space){1, EARTH_RADIUS}, plain(EARTH_RADIUS * sqrt(dot_of(chord, chord))));
}

/* On the unit sphere, the area from a side that is straight on the map to the parallel of `base`.
 * It is the integral of the latitude's sine, by Gauss's rule of five points. */
static double area_under(const Columns *columns, Point a, Point b, Point base) {
    static const double nodes[] = {0.046910077030668, 0.230765344947158, 0.5, 0.769234655052842,
                                   0.953089922969332};
    static const double weights[] = {0.118463442528095, 0.239314335249683, 0.284444444444444,
                                     0.239314335249683, 0.118463442528095};
    const double floor_sine = sin(degrees_at(columns, base).y * DEGREE);
    double mean = 0;
    for (size_t i = 0; i < COUNT_OF(nodes); i++)
        mean += weights[i] *
                (sin(degrees_at(columns, (Point){a.x, a.y + (b.y - a.y) * nodes[i]}).y * DEGREE) -
                 floor_sine);
    return mean * (degrees_at(columns, a).x - degrees_at(columns, b).x) * DEGREE;
}

/* What a side adds to its ring's area, of which `first` is a corner. In the stereographic plane it
 * stands for a great circle. */
static double area_of_side(const Columns *columns, Point first, Point a, Point b) {
    if (columns->projection.kind == BY_STEREOGRAPHIC)
        return spherical_excess((Direction){0, 0, 1}, lift_to_sphere(a), lift_to_sphere(b));
    return area_under(columns, a, b, first);
}

Scaled area_on_sphere(const Columns *columns, const Point *at, const Index *corners,
                      const size_t *starts, size_t ring_count) {
    double area = 0;
    for (const size_t *ring = starts; ring < starts + ring_count; ring++)
        for (size_t i = *ring; i < ring[1]; i++)
            area += area_of_side(columns, at[corners[*ring]], at[corners[i]],
                                 at[corners[i + 1 < ring[1] ? i + 1 : *ring]]);
    return plain(area * EARTH_RADIUS * EARTH_RADIUS);
}
