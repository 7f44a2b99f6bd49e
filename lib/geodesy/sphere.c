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

/* Longitudes above 180 belong to a map from 0 to 360. */
size_t cut_at_antimeridian(Point from, Point to, Point ends[4]) {
    ends[0] = from;
    ends[1] = ends[3] = to;
    if (fabs(to.x - from.x) <= 180)
        return 2;
    const double east = MAX(from.x, to.x) > 180 ? 360 : 180,
                 out = from.x > to.x ? east : east - 360, in = from.x > to.x ? east - 360 : east,
                 before = fabs(out - from.x), whole = before + fabs(to.x - in),
                 latitude = whole > 0 ? from.y + (to.y - from.y) * (before / whole) : from.y;
    ends[1] = (Point){out, latitude};
    ends[2] = (Point){in, latitude};
    return 4;
}
