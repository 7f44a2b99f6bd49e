#include "region/polygon_sieve.h"
#include "support.h"

#include <math.h>

enum { MOST_POLYGONS = 12 };

/* On a small lattice, so that many points are on sides and corners. The scales reach both ends of
 * the doubles. */
static Point lattice_point(Random *random, uint64_t side, double scale) {
    const double x = (double)random_below(random, side) - 3,
                 y = (double)random_below(random, side + 2) - 5;
    return (Point){x * scale + 0.0, y * scale + 0.0};
}

/* Rings at random, which cross themselves and each other, and may repeat a corner. */
static PolygonSet random_polygons(Random *random, uint64_t side, double scale, Index count) {
    PolygonSet polygons = {.features = NEW(Index, count)};
    for (Index polygon = 0; polygon < count; polygon++) {
        polygons.features[polygon] =
            polygon && !random_below(random, 3) ? polygons.features[polygon - 1] : 7 * polygon;
        for (uint64_t rings = 1 + random_below(random, 2); rings; rings--) {
            const Point first = lattice_point(random, side, scale);
            Point from = first;
            for (uint64_t left = 3 + random_below(random, 4); left; left--) {
                const Point to = left > 1 ? lattice_point(random, side, scale) : first;
                PUSH(polygons.sides, polygons.side_count, (PolygonSide){from, to, polygon});
                from = to;
            }
        }
    }
    return polygons;
}

typedef enum { OUTSIDE, INTERIOR, ON_SIDE } Whereabouts;

/* By a ray to the east, which counts a side's lower end and not its upper. */
static Whereabouts plain_whereabouts(const PolygonSet *polygons, Index polygon, Point p) {
    bool is_odd = false;
    for (const PolygonSide *side = polygons->sides; side < polygons->sides + polygons->side_count;
         side++) {
        const Point low = side->from.y < side->to.y ? side->from : side->to,
                    high = side->from.y < side->to.y ? side->to : side->from;
        if (side->polygon != polygon || p.y < low.y || p.y > high.y)
            continue;
        const int turn = plain_orientation(low, high, p);
        if (!turn && p.x >= MIN(low.x, high.x) && p.x <= MAX(low.x, high.x))
            return ON_SIDE;
        is_odd ^= turn > 0 && p.y < high.y;
    }
    return is_odd ? INTERIOR : OUTSIDE;
}

static Index plain_features(const PolygonSet *polygons, Index count, Point p, Index *features) {
    Index found = 0, touched = NO_INDEX;
    for (Index polygon = 0; polygon < count; polygon++) {
        const Whereabouts where = plain_whereabouts(polygons, polygon, p);
        const Index feature = polygons->features[polygon];
        if (where == ON_SIDE)
            touched = MIN(touched, feature);
        if (where == INTERIOR && (!found || features[found - 1] != feature))
            features[found++] = feature;
    }
    if (!found)
        features[found++] = touched;
    return found;
}

static void members_are_those_of_the_definition(uint64_t seed, Random *random) {
    const double scale = (const double[]){1, 0.1, 0x1p-1074, 0x1p1018}[seed % 4];
    const uint64_t side = 4 + random_below(random, 14);
    const Index polygon_count = 1 + (Index)random_below(random, MOST_POLYGONS),
                count = (Index)random_below(random, seed < 2 ? 20000 : 150);
    const PolygonSet polygons = random_polygons(random, side, scale, polygon_count);
    Point *at = NEW(Point, count);
    for (Index row = 0; row < count; row++)
        at[row] = lattice_point(random, side + 1, seed % 8 < 2 && row % 2 ? scale / 2 : scale);
    const Containment members = locate_in_polygons(&polygons, at, count);
    size_t next = 0;
    for (Index row = 0; row < count; row++) {
        Index features[MOST_POLYGONS];
        const Index found = plain_features(&polygons, polygon_count, at[row], features);
        CHECK(members.first[row] == features[0]);
        for (Index i = 1; i < found; i++, next++)
            CHECK(next < members.further.count && members.further.edges[next].a == row &&
                  members.further.edges[next].b == features[i]);
    }
    CHECK(next == members.further.count);
    RELEASE_ALL(at, members.first, members.further.edges, polygons.sides, polygons.features);
}

int main(void) {
    for_seeds("members are those of the definition", 400, members_are_those_of_the_definition);
    return 0;
}
