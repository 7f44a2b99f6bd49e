/* Voronoi cells, empty-region graphs and heights, against brute force. */
#include "delaunay/linear.h"
#include "delaunay/quality.h"
#include "exact/bisectors.h"
#include "exact/constructions.h"
#include "proximity/empty_regions.h"
#include "support.h"
#include "surface/isolines.h"
#include "surface/raster.h"
#include "voronoi/diagram.h"

#include <math.h>

static Sites small_lattice(uint64_t seed, Random *random) {
    Sites sites = {.count = 1 + (Index)(seed % 30)};
    sites.at = NEW(Point, sites.count);
    for (Index i = 0; i < sites.count; i++)
        sites.at[i] = (Point){(double)random_below(random, 2 + seed % 7),
                              (double)random_below(random, 1 + seed % 8)};
    find_duplicates(&sites);
    return sites;
}

/* A coordinate of the circumcentre from the textbook determinants, with no estimate. */
static double plain_centre(const Point p[3], bool of_y) {
    Dyadic above = {0}, below = {0}, square, step, term, sum, own;
    for (int k = 0; k < 3; k++) {
        DyadicVector across;
        dyadic_vector(&across, p[(k + 2) % 3], p[(k + 1) % 3]);
        dyadic_squared_length(&square, (Point){0, 0}, p[k]);
        step = of_y ? across.x : across.y;
        dyadic_multiply(&term, &square, &step);
        dyadic_add(&sum, &above, &term);
        above = sum;
        dyadic_set(&own, of_y ? p[k].y : p[k].x);
        dyadic_multiply(&term, &own, &step);
        dyadic_add(&sum, &below, &term);
        dyadic_add(&below, &sum, &term);
    }
    return rounded_quotient(&above, &below);
}

static void centres_are_correctly_rounded(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 200);
    Triangulation dt = triangulate(&sites);
    Point *corners =
              gather_points(sites.at, (const Index *)dt.triangles, 3 * (size_t)dt.triangle_count),
          *centres = NEW(Point, dt.triangle_count);
    rounded_circumcentres(corners, dt.triangle_count, centres);
    for (size_t i = 0; i < dt.triangle_count; i++) {
        const Point *p = corners + 3 * i,
                    expected = {plain_centre(p, false), plain_centre(p, true)};
        CHECK(same_point(rounded_circumcentre(p[0], p[1], p[2]), expected) &&
              same_point(centres[i], expected));
    }
    RELEASE_ALL(corners, centres);
    triangulation_release(&dt);
    sites_release(&sites);
}

/* The window, cut by every bisector in turn. */
static double plain_cell_area(const Sites *sites, Index row, const Window *window) {
    Point ring[100], kept[100];
    size_t count = window->count;
    memcpy(ring, window->corners, count * sizeof *ring);
    const Point a = sites->at[row];
    for (const Point *b = sites->at; b < sites->at + sites->count; b++) {
        size_t size = 0;
        for (size_t i = 0; i < count; i++) {
            const Point p = ring[i], q = ring[(i + 1) % count];
            const double from = rounded_squared_length(p, a) - rounded_squared_length(p, *b),
                         to = rounded_squared_length(q, a) - rounded_squared_length(q, *b);
            if (from <= 0)
                kept[size++] = p;
            if (from * to < 0)
                kept[size++] = (Point){p.x + (q.x - p.x) * from / (from - to),
                                       p.y + (q.y - p.y) * from / (from - to)};
        }
        memcpy(ring, kept, (count = size) * sizeof *ring);
    }
    double area = 0;
    for (size_t i = 0; i < count; i++)
        area += ring[i].x * ring[(i + 1) % count].y - ring[i].y * ring[(i + 1) % count].x;
    return area / 2;
}

static void cells_are_what_the_bisectors_leave(uint64_t seed, Random *random) {
    Sites sites = small_lattice(seed, random);
    Triangulation dt = triangulate(&sites);
    const Point low = {(double)random_below(random, 10) / 2 - 1,
                       (double)random_below(random, 10) / 2 - 1};
    const Window window = seed % 3 == 0 && dt.triangle_count
                              ? window_of_hull(sites.at, &dt)
                              : window_of_box((Box){low,
                                                    {low.x + 0.5 * (double)(1 + seed % 11),
                                                     low.y + 0.5 * (double)(1 + seed % 13)}});
    Diagram diagram;
    CHECK(voronoi_diagram(&sites, &dt, window, &diagram, &(RoundingHarm){0}, &(Fault){0}));
    Index *first = first_rows(&sites);
    for (Index row = 0; row < sites.count; row++) {
        const Scaled area = cell_area(&diagram, first[row]);
        CHECK(fabs(ldexp(area.mantissa, area.exponent) - plain_cell_area(&sites, row, &window)) <
              1e-9);
    }
    release(first);
    diagram_release(&diagram);
    triangulation_release(&dt);
    sites_release(&sites);
}

static bool spoils(RegionRule rule, Point a, Point b, Point p) {
    if (rule == RULE_RELATIVE)
        return plain_compare(p, a, 1, a, b) < 0 && plain_compare(p, b, 1, a, b) < 0;
    DyadicVector u, v;
    Dyadic dot;
    dyadic_vector(&u, p, a);
    dyadic_vector(&v, p, b);
    dyadic_dot(&dot, &u, &v);
    return dot.sign <= 0;
}

static void graphs_have_the_edges_with_empty_regions(uint64_t seed, Random *random) {
    Sites sites = seed % 4 < 2 ? random_sites(seed / 4, random, 40) : small_lattice(seed, random);
    Triangulation dt = triangulate(&sites);
    const RegionRule rule = seed % 2 ? RULE_GABRIEL : RULE_RELATIVE;
    Graph got, expected = {NEW(Edge, 0), 0};
    CHECK(empty_region_graph(&sites, &dt, rule, &got, &(Fault){0}));
    Index *rows = vertex_rows(&sites), count = vertex_count(&sites);
    for (Index a = 0; a < count; a++)
        for (Index b = a + 1; b < count; b++) {
            Index p = 0;
            while (p < count &&
                   (p == a || p == b ||
                    !spoils(rule, sites.at[rows[a]], sites.at[rows[b]], sites.at[rows[p]])))
                p++;
            if (p == count)
                PUSH(expected.edges, expected.count, (Edge){rows[a], rows[b]});
        }
    CHECK(same_graph(got, expected));
    release(rows);
    release(got.edges);
    release(expected.edges);
    triangulation_release(&dt);
    sites_release(&sites);
}

typedef struct {
    double heights[18 * 18];
    size_t count;
} Sheet;

static void keep_band(void *context, const double *heights, size_t row_count) {
    Sheet *sheet = context;
    memcpy(sheet->heights + sheet->count, heights, 18 * row_count * sizeof *heights);
    sheet->count += 18 * row_count;
}

static bool is_covered(const Point *at, const Triangulation *dt, Point p) {
    for (Index i = 0; i < dt->hull_count; i++)
        if (plain_orientation(at[dt->hull[i]], at[dt->hull[(i + 1) % dt->hull_count]], p) < 0)
            return false;
    return true;
}

static double plane(Point p) {
    return 3 * p.x - 7 * p.y;
}

static double plain_height(const Sites *sites, Interpolation interpolation, Point p) {
    Point best = sites->at[0];
    for (Index row = 1; row < sites->count; row++) {
        const int order = plain_compare(p, sites->at[row], 1, p, best);
        best =
            order < 0 || (!order && point_precedes(sites->at[row], best)) ? sites->at[row] : best;
    }
    return plane(interpolation == BY_NEAREST ? best : p);
}

/* To the last bit, which a raster must keep on every processor. */
static bool is_height_of_a_triangle(const Sites *sites, const double *heights,
                                    const Triangulation *dt, Point p, double height) {
    for (const Triangle *t = dt->triangles; t < dt->triangles + dt->triangle_count; t++)
        if (height ==
            height_in_triangle((Point[]){sites->at[t->a], sites->at[t->b], sites->at[t->c]},
                               (double[]){heights[t->a], heights[t->b], heights[t->c]}, p))
            return true;
    return isnan(height);
}

/* The lattice is moved so that the centres fall on its points and edges. */
static void rasters_and_samples_reproduce_a_plane(uint64_t seed, Random *random) {
    Sites sites = small_lattice(seed, random);
    double heights[30];
    for (Index row = 0; row < sites.count; row++)
        heights[row] =
            plane(sites.at[row] = (Point){sites.at[row].x + 0.25, sites.at[row].y + 0.25});
    Triangulation dt = triangulate(&sites);
    SiteMesh mesh = mesh_of_sites(&sites);
    label_whole_hull(&mesh);
    Terrain terrain = terrain_of(&mesh, heights, (Interpolation)(seed % 3));
    const RasterFrame frame =
        frame_within(empty_frame(0.5, (Point){0, 0}), (Box){{-0.5, -0.5}, {8.5, 8.5}});
    Sheet sheet = {.count = 0};
    if (terrain.interpolation == BY_LINEAR)
        scan_triangles(&frame, sites.at, heights, &dt, keep_band, &sheet);
    else
        scan_terrain(&frame, &terrain, keep_band, &sheet);
    Point centres[COUNT_OF(sheet.heights)];
    for (Index row = 0, i = 0; row < 18; row++)
        for (Index column = 0; column < 18; column++)
            centres[i++] = (Point){column * 0.5 - 0.25, 8.25 - row * 0.5};
    Sites queries = {.at = centres, .count = COUNT_OF(centres)};
    double *samples = sample_terrain(&terrain, &queries);
    release(queries.duplicates);
    for (size_t i = 0; i < COUNT_OF(centres); i++) {
        const double expected = plain_height(&sites, terrain.interpolation, centres[i]);
        CHECK(dt.triangle_count && is_covered(sites.at, &dt, centres[i])
                  ? fabs(sheet.heights[i] - expected) < 1e-9 && fabs(samples[i] - expected) < 1e-9
                  : isnan(sheet.heights[i]) && isnan(samples[i]));
        CHECK(terrain.interpolation != BY_LINEAR ||
              is_height_of_a_triangle(&sites, heights, &dt, centres[i], sheet.heights[i]));
    }
    release(samples);
    terrain_release(&terrain);
    triangulation_release(&dt);
    sites_release(&sites);
}

static void check_no_repeats_or_crossings(const Isolines *all) {
    for (const Isoline *one = all->lines; one < all->lines + all->count; one++)
        for (const Point *a = all->vertices + one->start;
             a + 1 < all->vertices + one->start + one->count; a++)
            for (const Isoline *other = all->lines; other <= one; other++)
                for (const Point *b = all->vertices + other->start;
                     b < a && b + 1 < all->vertices + other->start + other->count; b++) {
                    CHECK(!(same_point(a[0], b[0]) && same_point(a[1], b[1])) &&
                          !(same_point(a[0], b[1]) && same_point(a[1], b[0])));
                    CHECK(
                        plain_orientation(a[0], a[1], b[0]) * plain_orientation(a[0], a[1], b[1]) >=
                            0 ||
                        plain_orientation(b[0], b[1], a[0]) * plain_orientation(b[0], b[1], a[1]) >=
                            0);
                }
}

/* An island of whole heights in a low frame: all lines close, around the ground that is as high. */
static void contours_enclose_the_higher_ground(uint64_t seed, Random *random) {
    Point at[36];
    double heights[36], enclosed = 0, expected = 0;
    for (Index y = 0, i = 0; y < 6; y++)
        for (Index x = 0; x < 6; x++, i++)
            at[i] = (Point){x, y},
            heights[i] = x % 5 && y % 5 ? (double)random_below(random, 2 + seed % 2) : 0;
    const Sites sites = {.at = at, .count = COUNT_OF(at)};
    Triangulation dt = triangulate(&sites);
    Isolines all;
    CHECK(trace_isolines(&sites, heights, &dt, &(double){1}, 1, &all, &(Fault){0}));
    check_no_repeats_or_crossings(&all);
    for (size_t k = 0; k < all.count; k++) {
        const Point *p = all.vertices + all.lines[k].start, *last = p + all.lines[k].count - 1;
        for (CHECK(same_point(*p, *last)); p < last; p++)
            enclosed += p[0].x * p[1].y - p[0].y * p[1].x;
    }
    for (const Triangle *t = dt.triangles; t < dt.triangles + dt.triangle_count; t++) {
        const double a = heights[t->a], b = heights[t->b], c = heights[t->c],
                     low = MIN(a, MIN(b, c)), high = MAX(a, MAX(b, c)),
                     middle = a + b + c - low - high;
        expected += low >= 1 ? 1 : high <= 1 ? 0 : middle == 0 ? 0.25 : 1 - 1 / (middle * high);
    }
    CHECK(enclosed == expected);
    isolines_release(&all);
    triangulation_release(&dt);
}

int main(void) {
    for_seeds("centres", 150, centres_are_correctly_rounded);
    for_seeds("cells", 3000, cells_are_what_the_bisectors_leave);
    for_seeds("graphs", 600, graphs_have_the_edges_with_empty_regions);
    for_seeds("rasters", 200, rasters_and_samples_reproduce_a_plane);
    for_seeds("contours", 300, contours_enclose_the_higher_ground);
}
