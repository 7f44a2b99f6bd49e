#include "geodesy/sphere.h"

#include <math.h>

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

/* That is a tenth of a micrometre on Earth, and drops the noise of the last bits. */
static double to_12_decimals(double degrees) {
    return round(degrees * 1e12) / 1e12 + 0.0;
}

Point degrees_of_direction(const double direction[3]) {
    const double longitude = atan2(direction[1], direction[0]),
                 latitude = atan2(direction[2], hypot(direction[0], direction[1]));
    return (Point){to_12_decimals(longitude * (180 / M_PI)),
                   to_12_decimals(latitude * (180 / M_PI))};
}

double wrapped_longitude(double longitude, double west) {
    if (longitude >= west && longitude <= west + 360)
        return longitude;
    const double moved = longitude - 360 * floor((longitude - west) / 360);
    return fabs(moved) < 1000 ? to_12_decimals(moved) : moved;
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
