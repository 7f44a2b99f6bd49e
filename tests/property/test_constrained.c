/* On small lattices, where points are collinear and cocircular all the time. */
#include "check/check.h"
#include "delaunay/constrained/borders.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/constrained/refine.h"
#include "delaunay/quality.h"
#include "exact/constructions.h"
#include "support.h"

#include <math.h>

static Sites lattice_sites(Random *random, Index count, uint64_t width, uint64_t height) {
    Sites sites = {.at = NEW(Point, count), .count = count};
    for (Index i = 0; i < count; i++)
        sites.at[i] =
            (Point){(double)random_below(random, width), (double)random_below(random, height)};
    return sites;
}

static bool cross_properly(Point a, Point b, Point c, Point d) {
    return plain_orientation(a, b, c) * plain_orientation(a, b, d) < 0 &&
           plain_orientation(c, d, a) * plain_orientation(c, d, b) < 0;
}

static bool crosses_any(const Point *at, const Constraints *given, Point a, Point b) {
    for (Index i = 0; i < given->count; i++)
        if (cross_properly(a, b, at[given->segments[i].from], at[given->segments[i].to]))
            return true;
    return false;
}

static Sites sites_of(const SiteMesh *mesh) {
    Sites sites = {.at = gather_points(mesh->mesh.at, mesh->vertex, mesh->row_count),
                   .count = mesh->row_count};
    find_duplicates(&sites);
    return sites;
}

static Cdt constrain(SiteMesh *mesh, const Constraints *given, bool split) {
    Placement placement;
    Cdt cdt = {0};
    CHECK(place_segments(mesh, given, split ? MAX_POINTS : 0, &placement));
    CHECK(!mesh->mesh.face_count || mesh_check(&mesh->mesh, true, &(Fault){0}));
    label_region(mesh, given, &placement);
    read_segments(given, &placement, &cdt);
    list_region_triangles(mesh, true, &cdt);
    placement_release(&placement);
    return cdt;
}

static Point centroid(const Point *at, Triangle t) {
    return (Point){(at[t.a].x + at[t.b].x + at[t.c].x) / 3,
                   (at[t.a].y + at[t.b].y + at[t.c].y) / 3};
}

/* No side crosses a segment, and no vertex in a triangle's circle can be seen from inside it. */
static void check_definition(const Sites *sites, const Constraints *given, const Cdt *cdt) {
    const Point *at = sites->at;
    for (Index i = 0; i < cdt->dt.triangle_count; i++) {
        const Triangle t = cdt->dt.triangles[i];
        const Point centre = centroid(at, t), inside = {centre.x + 1e-7, centre.y + 1.618e-7};
        CHECK(!crosses_any(at, given, at[t.a], at[t.b]) &&
              !crosses_any(at, given, at[t.b], at[t.c]) &&
              !crosses_any(at, given, at[t.c], at[t.a]));
        for (Index row = 0; row < sites->count; row++)
            CHECK(plain_circle_side(at[t.a], at[t.b], at[t.c], at[row]) <= 0 ||
                  crosses_any(at, given, inside, at[row]));
    }
}

static void segments_give_the_constrained_triangulation(uint64_t seed, Random *random) {
    Sites sites = seed % 4
                      ? lattice_sites(random, 1 + (Index)(seed % 40), 2 + seed % 7, 1 + seed % 9)
                      : lattice_sites(random, 150, 60, 2 + seed % 5);
    Constraints given = {0};
    for (uint64_t i = 0; i < seed % 23; i++) {
        const Constraint segment = {(Index)random_below(random, sites.count),
                                    (Index)random_below(random, sites.count), NO_INDEX};
        if (!crosses_any(sites.at, &given, sites.at[segment.from], sites.at[segment.to]))
            PUSH(given.segments, given.count, segment);
    }
    SiteMesh mesh = mesh_of_sites(&sites), grown;
    Cdt cdt = constrain(&mesh, &given, false);
    Triangulation dt = triangulate(&sites);
    CHECK(cdt.dt.triangle_count == dt.triangle_count);
    check_definition(&sites, &given, &cdt);
    CHECK(certify_constrained(&sites, &cdt, &(Fault){0}));

    Sites half = {.at = sites.at, .count = sites.count / 2};
    find_duplicates(&half);
    Triangulation start = triangulate(&half);
    if (start.triangle_count) {
        CHECK(mesh_of_triangulation(&sites, &start, &grown, &(Fault){0}));
        insert_later_rows(&grown, half.count, NULL);
        Cdt same = constrain(&grown, &given, false);
        CHECK(same_triangulation(&same.dt, &cdt.dt) && same_graph(same.segments, cdt.segments));
        cdt_release(&same);
        site_mesh_release(&grown);
    }
    release(half.duplicates);
    triangulation_release(&start);
    triangulation_release(&dt);
    cdt_release(&cdt);
    site_mesh_release(&mesh);
    constraints_release(&given);
    sites_release(&sites);
}

static Constraints random_rings(const Sites *sites, Index ring_size) {
    Constraints given = {0};
    for (Index start = 0; start + ring_size <= sites->count; start += ring_size) {
        if (start / ring_size % 3 != 1)
            PUSH(given.polygon_rows, given.polygon_count, start);
        for (Index k = 0; k < ring_size; k++)
            PUSH(given.segments, given.count,
                 (Constraint){start + k, start + (k + 1) % ring_size, given.polygon_count - 1});
    }
    return given;
}

/* The first polygon whose rings a ray from p crosses an odd number of times. */
static Index plain_owner(const Point *at, const Constraints *given, Point p) {
    for (Index polygon = 0; polygon < given->polygon_count; polygon++) {
        bool inside = false;
        for (const Constraint *s = given->segments; s < given->segments + given->count; s++)
            inside ^= s->polygon == polygon &&
                      cross_properly(at[s->from], at[s->to], p, (Point){1e3, 618.034});
        if (inside)
            return given->polygon_rows[polygon];
    }
    return NO_INDEX;
}

static double value_of(Scaled number) {
    return ldexp(number.mantissa, number.exponent);
}

static void check_borders(const Sites *sites, const Cdt *cdt) {
    Borders borders;
    CHECK(trace_borders(sites, cdt, &borders, &(Fault){0}));
    for (size_t i = 0; i < borders.parcel_count; i++) {
        const Parcel parcel = borders.parcels[i];
        double area = 0;
        for (size_t ring = parcel.first_ring; ring < parcel.first_ring + parcel.ring_count; ring++)
            for (size_t k = borders.starts[ring] + 2; k < borders.starts[ring + 1]; k++)
                area += value_of(doubled_area(sites->at[borders.rows[borders.starts[ring]]],
                                              sites->at[borders.rows[k - 1]],
                                              sites->at[borders.rows[k]]));
        CHECK(fabs(area / 2 - value_of(parcel.area)) < 1e-9);
    }
    borders_release(&borders);
}

static void crossing_rings_give_the_even_odd_region(uint64_t seed, Random *random) {
    Sites sites = lattice_sites(random, 3 + (Index)(seed % 22), 3 + seed % 9, 3 + seed % 5);
    Constraints given = random_rings(&sites, 3 + (Index)(seed % 22 % 4));
    SiteMesh mesh = mesh_of_sites(&sites);
    Cdt cdt = constrain(&mesh, &given, true);
    Sites all = sites_of(&mesh);
    CHECK(certify_constrained(&all, &cdt, &(Fault){0}));
    check_borders(&all, &cdt);
    for (FaceNumber face = 0; given.polygon_count && face < mesh.mesh.face_count; face++) {
        const Index *c = mesh.mesh.faces[face].corners;
        const Point *at = mesh.mesh.at;
        if (is_real_face(&mesh, face) &&
            value_of(doubled_area(at[c[0]], at[c[1]], at[c[2]])) > 1e-9)
            CHECK(mesh.mesh.faces[face].label - IN_REGION ==
                  plain_owner(sites.at, &given, centroid(at, (Triangle){c[0], c[1], c[2]})));
    }
    sites_release(&all);
    cdt_release(&cdt);
    site_mesh_release(&mesh);
    constraints_release(&given);
    sites_release(&sites);
}

/* Lines within a few doubles of each other, whose rounded crossings make new ones. */
static void bundles_are_untangled(uint64_t seed, Random *random) {
    Sites sites = lattice_sites(random, 40, 9, 9);
    const double far = seed % 2 ? 1 : 0x1p-46;
    for (Index i = 0; i < sites.count; i++)
        sites.at[i] = (Point){1 + i % 2 * far * 0.7 + sites.at[i].x * 0x1p-52,
                              1 + i % 2 * far * 0.3 + sites.at[i].y * 0x1p-52};
    Constraints given = random_rings(&sites, 4);
    SiteMesh mesh = mesh_of_sites(&sites);
    Cdt cdt = constrain(&mesh, &given, true);
    Sites all = sites_of(&mesh);
    CHECK(all.count < 40 * 40 && certify_constrained(&all, &cdt, &(Fault){0}));
    sites_release(&all);
    cdt_release(&cdt);
    site_mesh_release(&mesh);
    constraints_release(&given);
    sites_release(&sites);
}

static void refinement_keeps_the_region_and_the_plane(uint64_t seed, Random *random) {
    Sites sites = lattice_sites(random, 4 + (Index)(seed % 9), 9, 7);
    Constraints given = random_rings(&sites, 4);
    SiteMesh mesh = mesh_of_sites(&sites);
    Cdt cdt = constrain(&mesh, &given, true);
    Sites before = sites_of(&mesh);
    const double area = value_of(triangles_area(before.at, &cdt.dt));
    double *heights = NEW(double, before.count);
    for (Index row = 0; row < before.count; row++)
        heights[row] = 2 * before.at[row].x - before.at[row].y;
    const Quality quality = {20 + (double)(seed % 3) * 4, seed % 2 ? 0.2 : 0, 50000};
    const Refinement result = refine_mesh(&mesh, &cdt, &heights, quality);
    triangulation_release(&cdt.dt);
    release(cdt.owners);
    list_region_triangles(&mesh, true, &cdt);
    Sites after = sites_of(&mesh);
    CHECK(!result.exhausted && certify_constrained(&after, &cdt, &(Fault){0}));
    CHECK(fabs(value_of(triangles_area(after.at, &cdt.dt)) - area) < 1e-9);
    CHECK(result.bad_faces || least_angle(after.at, &cdt.dt) > quality.angle - 1e-9);
    for (Index row = 0; row < after.count; row++)
        CHECK(fabs(heights[row] - (2 * after.at[row].x - after.at[row].y)) < 1e-9);
    release(heights);
    release(result.markers);
    sites_release(&before);
    sites_release(&after);
    cdt_release(&cdt);
    site_mesh_release(&mesh);
    constraints_release(&given);
    sites_release(&sites);
}

static void quotients_round_as_division_does(uint64_t seed, Random *random) {
    const double a = ldexp(random_unit(random) - 0.5, (int)(seed % 2000) - 1040),
                 b = ldexp(random_unit(random) + 0.5, (int)random_below(random, 200) - 100);
    Dyadic dividend, divisor;
    dyadic_set(&dividend, a);
    dyadic_set(&divisor, seed % 2 ? b : -b);
    CHECK(rounded_quotient(&dividend, &divisor) == a / (seed % 2 ? b : -b));
}

int main(void) {
    for_seeds("quotients", 4000, quotients_round_as_division_does);
    for_seeds("segments", 400, segments_give_the_constrained_triangulation);
    for_seeds("rings", 600, crossing_rings_give_the_even_odd_region);
    for_seeds("bundles", 40, bundles_are_untangled);
    for_seeds("refinement", 200, refinement_keeps_the_region_and_the_plane);
}
