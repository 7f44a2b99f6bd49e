/* Maps of the Earth and cells on the sphere, against plain spherical formulas. */
#include "geodesy/projection.h"
#include "support.h"
#include "voronoi/spherical.h"

static double between(Random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

/* The haversine formula. */
static double great_circle(Point a, Point b) {
    const double north = sin((b.y - a.y) * DEGREE / 2), east = sin((b.x - a.x) * DEGREE / 2);
    return 2 * EARTH_RADIUS *
           asin(MIN(sqrt(north * north + cos(a.y * DEGREE) * cos(b.y * DEGREE) * east * east), 1));
}

/* Every third is at a pole, and every third on the 180th meridian. */
static Point some_middle(uint64_t seed, Random *random) {
    return (Point){seed % 3 == 1 ? 180 : between(random, -180, 180),
                   seed % 3 ? between(random, -80, 80) : -89.9};
}

static Point place_near(Point middle, double metres, Random *random) {
    const double radius = 2 * EARTH_RADIUS *
                          tan(metres * sqrt(random_unit(random)) / (2 * EARTH_RADIUS)),
                 turn = between(random, 0, 360) * DEGREE;
    return unproject_place(&(Projection){.kind = BY_STEREOGRAPHIC, .centre = middle},
                           (Point){radius * cos(turn), radius * sin(turn)});
}

static void zones_keep_lengths(uint64_t seed, Random *random) {
    const Point middle = some_middle(seed, random),
                places[] = {place_near(middle, 5e4, random), place_near(middle, 5e4, random)};
    const Projection projection = {.kind = BY_UTM, .zone = zone_for(places, 2)};
    Point metres[2];
    CHECK(project_places(&projection, places, 2, metres) == 2);
    CHECK(fabs(hypot(metres[0].x - metres[1].x, metres[0].y - metres[1].y) /
                   great_circle(places[0], places[1]) -
               1) < 0.007);
    CHECK(great_circle(unproject_place(&projection, metres[0]), places[0]) < 1e-4);
    const Point temperate = {places[0].x, places[0].y * 0.9};
    CHECK(great_circle(degrees_of_mercator(mercator_of_degrees(temperate)), temperate) < 1e-4);
}

/* The box is made of samples, between which a side bulges by under a metre. */
static void a_projected_box_fits_its_places(uint64_t seed, Random *random) {
    const Point low = {between(random, -179, 178), between(random, -70, 70)},
                high = {low.x + between(random, 0.1, 1), low.y + between(random, 0.1, 1)};
    const Projection projection = {.kind = BY_UTM, .zone = zone_for(&low, 1)};
    Box box, found = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    (void)seed;
    CHECK(project_box(&projection, (Box){low, high}, &box));
    for (int i = 0; i <= 100; i++)
        for (int side = 0; side < 4; side++) {
            const Point along = {low.x + (high.x - low.x) * i / 100,
                                 low.y + (high.y - low.y) * i / 100},
                        places[] = {{along.x, low.y},
                                    {along.x, high.y},
                                    {low.x, along.y},
                                    {high.x, along.y}};
            Point metres;
            CHECK(project_place(&projection, places[side], &metres));
            found = box_union(found, box_of_point(metres));
        }
    CHECK(fabs(box.low.x - found.low.x) < 1 && fabs(box.low.y - found.low.y) < 1);
    CHECK(fabs(box.high.x - found.high.x) < 1 && fabs(box.high.y - found.high.y) < 1);
}

static double nearest_distance(const Point *places, Index count, Point p) {
    double least = INFINITY;
    for (Index i = 0; i < count; i++)
        least = MIN(least, great_circle(places[i], p));
    return least;
}

/* Each corner is as far from its own site as from the nearest other, of which the antipode is one.
 */
static void check_cell(const Diagram *diagram, Index row, const Point *places,
                       const Projection *projection) {
    const Point antipode = {projection->centre.x + 180, -projection->centre.y};
    double area = 0;
    for (size_t i = diagram->starts[row], before = diagram->starts[row + 1] - 1;
         i < diagram->starts[row + 1]; before = i++) {
        const Point corner = unproject_place(projection, diagram->corners[i]);
        const double own = great_circle(places[row], corner);
        double other = great_circle(antipode, corner);
        other = MIN(other, nearest_distance(places, row, corner));
        other =
            MIN(other, nearest_distance(places + row + 1, diagram->row_count - row - 1, corner));
        CHECK(fabs(own - other) < 0.5);
        area += spherical_excess((Direction){0, 0, 1}, lift_to_sphere(diagram->corners[before]),
                                 lift_to_sphere(diagram->corners[i]));
    }
    CHECK(area > 0);
}

static void cells_are_the_spheres(uint64_t seed, Random *random) {
    const Index count = 2 + (Index)(seed % 20);
    const Point middle = some_middle(seed, random);
    const double reach = between(random, 5e5, 9.9e6);
    Point *places = NEW(Point, count);
    for (Index i = 0; i < count; i++)
        places[i] = place_near(middle, reach, random);
    Projection projection = {.kind = BY_STEREOGRAPHIC};
    CHECK(find_cap(places, count, &projection.centre));
    Sites sites = {.at = NEW(Point, count), .count = count};
    CHECK(project_places(&projection, places, count, sites.at) == count);
    for (Index i = 0; i < count; i++)
        CHECK(great_circle(places[i], projection.centre) < 90.1 * DEGREE * EARTH_RADIUS);
    Triangulation dt = triangulate(&sites);
    Diagram diagram;
    CHECK(spherical_diagram(&sites, &dt, window_around(&sites), &diagram, &(Fault){0}));
    for (Index row = 0; row < count; row++)
        check_cell(&diagram, row, places, &projection);
    diagram_release(&diagram);
    triangulation_release(&dt);
    sites_release(&sites);
    release(places);
}

int main(void) {
    for_seeds("zones keep lengths", 600, zones_keep_lengths);
    for_seeds("a projected box fits its places", 50, a_projected_box_fits_its_places);
    for_seeds("cells are the sphere's", 40, cells_are_the_spheres);
    return 0;
}
