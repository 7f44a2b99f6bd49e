#include "geodesy/sphere.h"

#include <math.h>

#include "base/memory.h"
#include "base/threads.h"

/* The cosine and sine. Whole quarter turns come off first, without rounding. */
static Point direction_of(double degrees) {
    const double quarters = floor(degrees / 90 + 0.5),
                 angle = (degrees - 90 * quarters) * (M_PI / 180);
    Point way = {cos(angle), sin(angle)};
    for (int turns = ((int)quarters % 4 + 4) % 4; turns; turns--)
        way = (Point){-way.y, way.x};
    return way;
}

void place_on_sphere(Point degrees, double radius, double place[3]) {
    const Point east = direction_of(degrees.x), north = direction_of(degrees.y);
    place[0] = radius * north.x * east.x + 0.0;
    place[1] = radius * north.x * east.y + 0.0;
    place[2] = radius * north.y + 0.0;
}

Point degrees_of_direction(const double direction[3]) {
    const double longitude = atan2(direction[1], direction[0]),
                 latitude = atan2(direction[2], hypot(direction[0], direction[1]));
    return (Point){to_12_decimals(longitude * (180 / M_PI)),
                   to_12_decimals(latitude * (180 / M_PI))};
}

Direction direction_to(Point degrees) {
    double place[3];
    place_on_sphere(degrees, 1, place);
    return (Direction){place[0], place[1], place[2]};
}

/* Van Oosterom and Strackee's formula. The differences keep the digits of a small triangle. */
double spherical_excess(Direction a, Direction b, Direction c) {
    const double volume = dot_of(a, cross_of(mix_of(1, b, -1, a), mix_of(1, c, -1, a)));
    return 2 * atan2(volume, 1 + dot_of(a, b) + dot_of(b, c) + dot_of(c, a));
}

typedef struct {
    const Point *degrees;
    Direction *places;
} SpherePlacing;

static void place_slice(void *context, Slice slice) {
    const SpherePlacing *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job->places[i] = direction_to(job->degrees[i]);
}

static Direction farthest_from(Direction way, const Direction *places, size_t count) {
    const Direction *farthest = places;
    double least = INFINITY;
    for (const Direction *place = places; place < places + count; place++)
        if (dot_of(*place, way) < least) {
            least = dot_of(*place, way);
            farthest = place;
        }
    return *farthest;
}

/* The point of the places' convex hull that is nearest to the origin lies under the middle of the
 * smallest cap. Gilbert's steps close in on it, among a few places that were once the farthest. */
static Direction toward_least_cap(Direction inner, const Direction *places, size_t count) {
    enum { MOST_WITNESSES = 40, STEPS = 4000 };
    Direction witnesses[MOST_WITNESSES];
    for (size_t found = 1; found <= MOST_WITNESSES; found++) {
        witnesses[found - 1] = farthest_from(inner, places, count);
        if (dot_of(witnesses[found - 1], inner) >= 0.9 * dot_of(inner, inner))
            break;
        for (int step = 0; step < STEPS; step++) {
            const Direction way = mix_of(1, farthest_from(inner, witnesses, found), -1, inner);
            const double share = -dot_of(inner, way) / dot_of(way, way);
            inner = mix_of(1, inner, share > 0 ? MIN(share, 1) : 0, way);
        }
    }
    return inner;
}

/* A thousandth of a radian is spared for places on the very rim. */
static bool has_all_ahead(Direction way, const Direction *places, size_t count) {
    return dot_of(way, way) > 1e-12 &&
           dot_of(farthest_from(way, places, count), normalized(way)) > -1e-3;
}

bool find_cap(const Point *degrees, size_t count, Point *middle) {
    Direction *places = NEW(Direction, count), mean = {0, 0, 0};
    parallel_slices(count, place_slice, &(SpherePlacing){degrees, places});
    for (size_t i = 0; i < count; i++)
        mean = mix_of(1, mean, 1 / (double)count, places[i]);
    Direction way = toward_least_cap(mean, places, count);
    way = has_all_ahead(way, places, count) ? way : mean;
    const bool is_found = has_all_ahead(way, places, count);
    const Point exact = degrees_of_direction((double[]){way.x, way.y, way.z});
    *middle = (Point){round(exact.x * 1e3) / 1e3 + 0.0, round(exact.y * 1e3) / 1e3 + 0.0};
    release(places);
    return is_found;
}

double wrapped_longitude(double longitude, double west) {
    if (longitude >= west && longitude <= west + 360)
        return longitude;
    const double moved = longitude - 360 * floor((longitude - west) / 360);
    return fabs(moved) < 1000 ? to_12_decimals(moved) : moved;
}

void wrap_longitudes(Point *degrees, size_t count, double west) {
    for (size_t i = 0; i < count; i++)
        degrees[i].x = wrapped_longitude(degrees[i].x, west);
}

/* Whole degrees are fine enough to find a gap of a quarter turn. */
double west_edge_for(const Point *degrees, size_t count) {
    bool is_used[360] = {false};
    for (size_t i = 0; i < count; i++) {
        const double from_edge = wrapped_longitude(degrees[i].x, USUAL_WEST) - USUAL_WEST;
        is_used[(int)MAX(0, MIN(from_edge, 359))] = true;
    }
    int first = -1, last = -1, widest = 0, middle = 0;
    for (int degree = 0; degree < 360; degree++) {
        if (!is_used[degree])
            continue;
        if (last >= 0 && degree - last > widest) {
            widest = degree - last;
            middle = (degree + last + 1) / 2;
        }
        first = first < 0 ? degree : first;
        last = degree;
    }
    return widest >= 90 && widest > first + 360 - last ? USUAL_WEST + middle : USUAL_WEST;
}

MapLine line_on_map(Point from, Point to, double west) {
    from.x = wrapped_longitude(from.x, west);
    to.x = wrapped_longitude(to.x, west);
    if (fabs(to.x - from.x) <= 180)
        return (MapLine){.ends = {from, to}, .count = 2};
    const bool goes_east = from.x > to.x;
    const double out = goes_east ? west + 360 : west, in = goes_east ? west : west + 360;
    const double before = fabs(out - from.x), whole = before + fabs(to.x - in);
    const double share = whole > 0 ? before / whole : 0,
                 latitude = from.y + (to.y - from.y) * share;
    return (MapLine){
        .ends = {from, {out, latitude}, {in, latitude}, to}, .count = 4, .share = share};
}
