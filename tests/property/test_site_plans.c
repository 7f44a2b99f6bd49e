/* Four laws, near the origin and at UTM's coordinates: draping keeps heights, areas are within
 * their limit, cells are a coverage, and clipped cells fill their polygon. */
#include "support.h"

#include "base/word_map.h"
#include "delaunay/constrained/draping.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/constrained/refine.h"
#include "delaunay/linear.h"
#include "delaunay/quality.h"
#include "voronoi/clip_polygons.h"
#include "voronoi/rounded_ring.h"

static double value_of(Scaled number) {
    return ldexp(number.mantissa, number.exponent);
}

/* A point of a 10 by 10 site, which the seed turns and moves. */
static Point on_site(uint64_t seed, double x, double y) {
    const double angle = seed % 4 < 2 ? 0 : 0.37 * (double)seed;
    return (Point){x * cos(angle) - y * sin(angle) + (seed % 2 ? 431000.1 : 0.1),
                   x * sin(angle) + y * cos(angle) + (seed % 2 ? 5712000.3 : 0.3)};
}

/* Often on a lattice, so that lines pass through vertices and run along edges. */
static void add_points(Sites *sites, uint64_t seed, Random *random, Index count) {
    while (count--) {
        const double x = 10 * random_unit(random), y = 10 * random_unit(random);
        PUSH(sites->at, sites->count,
             seed % 3 ? on_site(seed, round(x), round(y)) : on_site(seed, x, y));
    }
}

static void add_ring(Constraints *given, Index start, Index end) {
    const Index polygon = PUSH(given->polygon_rows, given->polygon_count, start);
    for (Index row = start; row < end; row++)
        add_constraint(given, (Constraint){row, row + 1 < end ? row + 1 : start, polygon}, 0);
}

static void enclose(SiteMesh *mesh, const Constraints *given) {
    Placement placement;
    CHECK(place_segments(mesh, given, MAX_POINTS, &placement));
    label_region(mesh, given, &placement);
    placement_release(&placement);
}

/* The area of the region, and that of its greatest face. */
static double region_area(const Mesh *mesh, double *greatest) {
    double sum = *greatest = 0;
    for (const Face *f = mesh->faces; f < mesh->faces + mesh->face_count; f++) {
        if (f->label == NOT_IN_REGION)
            continue;
        const double area = value_of(doubled_area(mesh->at[f->corners[0]], mesh->at[f->corners[1]],
                                                  mesh->at[f->corners[2]])) /
                            2;
        sum += area;
        *greatest = MAX(*greatest, area);
    }
    return sum;
}

static double height_in(const Mesh *mesh, const double *heights, Point p) {
    return height_at(mesh, heights, mesh_locate(mesh, 0, p), p);
}

/* Among the slivers along a hull, heights jump within a rounding. */
static bool is_well_inside(const Mesh *mesh, Point p) {
    for (int k = 0; k < 4; k++) {
        const Point near = {p.x + (k & 1 ? 1e-6 : -1e-6), p.y + (k & 2 ? 1e-6 : -1e-6)};
        if (is_ghost(mesh, face_of(mesh_locate(mesh, 0, near).edge)))
            return false;
    }
    return true;
}

/* The line may start and end outside the hull. */
static void draping_keeps_heights(uint64_t seed, Random *random) {
    Sites sites = {0};
    add_points(&sites, seed, random, 20);
    find_duplicates(&sites);
    Triangulation dt = triangulate(&sites);
    SiteMesh before, after;
    CHECK(mesh_of_triangulation(&sites, &dt, &before, &(Fault){0}));
    add_points(&sites, seed, random, 2);
    find_duplicates(&sites);
    CHECK(mesh_of_triangulation(&sites, &dt, &after, &(Fault){0}));
    double *heights = NEW(double, sites.count);
    for (Index row = 0; row < sites.count; row++)
        heights[row] = row < 20 ? 100 * random_unit(random) : NAN;
    Constraints given = {0};
    add_constraint(&given, (Constraint){20, 21, NO_INDEX}, 0);
    const Index outside = drape_segments(&after, 20, &given, (bool[]){true}, &heights),
                rows = after.row_count;
    Placement placement;
    CHECK(place_segments(&after, &given, MAX_POINTS, &placement));
    spread_heights(&after, &given, &placement, &heights);
    placement_release(&placement);
    /* Only the hull's own sides can cross the pieces, within a rounding of their ends. */
    CHECK((outside || rows == after.row_count) && mesh_check(&after.mesh, true, &(Fault){0}));
    for (int i = 0; i < 50; i++) {
        const double share = random_unit(random);
        const Point a = sites.at[20], b = sites.at[21],
                    p = {blend(a.x, b.x, share), blend(a.y, b.y, share)};
        if (is_well_inside(&before.mesh, p))
            CHECK(fabs(height_in(&before.mesh, heights, p) - height_in(&after.mesh, heights, p)) <
                  1e-3);
    }
    release(heights);
    constraints_release(&given);
    site_mesh_release(&before);
    site_mesh_release(&after);
    triangulation_release(&dt);
    sites_release(&sites);
}

/* Rectangles on a turned lattice meet in corners that are on a neighbour's side only to rounding.
 */
static void areas_hold(uint64_t seed, Random *random) {
    Sites sites = {0};
    Constraints given = {0};
    for (int i = 0; i < 4; i++) {
        const double x = (double)random_below(random, 6), y = (double)random_below(random, 6),
                     width = 1 + (double)random_below(random, 4),
                     height = 1 + (double)random_below(random, 4);
        for (int k = 0; k < 4; k++)
            PUSH(sites.at, sites.count,
                 on_site(seed, x + width * (k == 1 || k == 2), y + height * (k >= 2)));
        if (seed % 5)
            add_ring(&given, sites.count - 4, sites.count);
    }
    SiteMesh mesh = mesh_of_sites(&sites);
    enclose(&mesh, &given);
    double greatest;
    const double area = region_area(&mesh.mesh, &greatest);
    Cdt cdt = {0};
    const Refinement result =
        refine_mesh(&mesh, &cdt, &(double *){NULL}, (Quality){20, 0.05, 100000});
    CHECK(!result.exhausted && mesh_check(&mesh.mesh, true, &(Fault){0}));
    CHECK(fabs(region_area(&mesh.mesh, &greatest) - area) < 1e-6 && greatest <= 0.05 * (1 + 1e-9));
    release(result.markers);
    cdt_release(&cdt);
    site_mesh_release(&mesh);
    constraints_release(&given);
    sites_release(&sites);
}

static Diagram cells_within(Sites *sites, Window window) {
    find_duplicates(sites);
    Triangulation dt = triangulate(sites);
    Diagram diagram;
    RoundingHarm harm;
    CHECK(voronoi_diagram(sites, &dt, window, &diagram, &harm, &(Fault){0}) && !harm.unshared);
    triangulation_release(&dt);
    return diagram;
}

static bool is_on_box(const Window *window, Point a, Point b) {
    const Point low = window->corners[0], high = window->corners[2];
    return (a.x == b.x && (a.x == low.x || a.x == high.x)) ||
           (a.y == b.y && (a.y == low.y || a.y == high.y));
}

static void cells_are_a_coverage(uint64_t seed, Random *random) {
    Sites sites = {0};
    if (seed % 7)
        add_points(&sites, seed, random, 4 + (Index)(seed % 90));
    else
        sites = random_sites(seed / 7, random, 60);
    Diagram diagram = cells_within(&sites, window_around(&sites));
    WordMap sides = {0};
    for (int pass = 0; pass < 2; pass++)
        for (Index row = 0; row < sites.count; row++) {
            const Index *ring = diagram.cells + diagram.starts[row],
                        count = (Index)(diagram.starts[row + 1] - diagram.starts[row]);
            CHECK(!count || is_valid_altered_ring(diagram.corners, ring, count));
            for (Index i = 0; i < count; i++) {
                const Index a = ring[i], b = ring[(i + 1) % count];
                CHECK(pass ? word_map_get(&sides, pair_key(b, a)) ||
                                 is_on_box(&diagram.window, diagram.corners[a], diagram.corners[b])
                           : !word_map_get(&sides, pair_key(a, b)));
                word_map_put(&sides, pair_key(a, b), 1);
            }
        }
    word_map_release(&sides);
    diagram_release(&diagram);
    sites_release(&sites);
}

static void clipped_cells_fill_the_polygons(uint64_t seed, Random *random) {
    Sites sites = {0}, outline = {0};
    Constraints given = {0};
    add_points(&sites, seed, random, 1 + (Index)(seed % 30));
    add_points(&outline, seed, random, 12);
    add_ring(&given, 0, 7);
    add_ring(&given, 7, 12);
    SiteMesh mesh = mesh_of_sites(&outline);
    enclose(&mesh, &given);
    double area = region_area(&mesh.mesh, &(double){0});
    Diagram diagram = cells_within(&sites, window_around(&outline));
    clip_to_polygons(&diagram, &outline, &given);
    for (Index row = 0; row < sites.count; row++) {
        area -= value_of(cell_area(&diagram, row));
        for (size_t i = diagram.starts[row]; i < diagram.starts[row + 1]; i++)
            for (Index other = 0; other < sites.count; other++)
                CHECK(rounded_squared_length(diagram.corners[diagram.cells[i]], sites.at[row]) <
                      rounded_squared_length(diagram.corners[diagram.cells[i]], sites.at[other]) +
                          1e-6);
    }
    CHECK(fabs(area) < 1e-6);
    diagram_release(&diagram);
    site_mesh_release(&mesh);
    sites_release(&outline);
    sites_release(&sites);
}

int main(void) {
    for_seeds("draping", 1500, draping_keeps_heights);
    for_seeds("areas", 200, areas_hold);
    for_seeds("coverage", 3000, cells_are_a_coverage);
    for_seeds("clipping", 600, clipped_cells_fill_the_polygons);
}
