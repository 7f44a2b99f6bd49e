/* Counterclockwise triangles whose sides cancel in pairs, but for one convex polygon, cover that
 * polygon exactly once. If they use every vertex they are a triangulation; and if no edge would be
 * flipped it is, by Delaunay's lemma, the Delaunay triangulation. */
#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "check/check.h"
#include "delaunay/constrained/patches.h"
#include "exact/predicates.h"

/* A side of a triangle or of the outside. */
typedef union {
    struct {
        uint64_t ends; /* their pair_key, the lesser first */
        Index from;
        Index row; /* of its triangle, or the number of triangles plus its row in the hull */
    };
    Keyed keyed;
} TriangleSide;

typedef struct {
    const Point *at;
    const Triangulation *dt;
    TriangleSide *sides;
    size_t side_count;
    Graph segments; /* which need not be Delaunay, */
    size_t found;   /* and how many of them are edges */
} Surface;

static bool is_unsorted(const Triangle *triangles, size_t i) {
    return i && pair_key(triangles[i - 1].a, triangles[i - 1].b) >=
                    pair_key(triangles[i].a, triangles[i].b);
}

static bool is_bad_triangle(const void *context, size_t i) {
    const Surface *surface = context;
    const Triangle t = surface->dt->triangles[i];
    return is_unsorted(surface->dt->triangles, i) ||
           !is_left_of(&surface->at[t.a], &surface->at[t.b], &surface->at[t.c]);
}

static bool check_triangles(const Surface *surface, Fault *fault) {
    const size_t i = parallel_find(surface->dt->triangle_count, is_bad_triangle, surface);
    if (i == surface->dt->triangle_count)
        return true;
    const Triangle t = surface->dt->triangles[i];
    return FAULT(fault, "triangles", i, "triangle %u %u %u is %s", t.a, t.b, t.c,
                 is_left_of(&surface->at[t.a], &surface->at[t.b], &surface->at[t.c])
                     ? "out of order"
                     : "not counterclockwise");
}

static bool check_line(const Point *at, const Triangulation *dt, Fault *fault) {
    for (Index i = 1; i < dt->hull_count; i++) {
        if (orientation(&at[dt->hull[0]], &at[dt->hull[1]], &at[dt->hull[i]]))
            return FAULT(fault, "hull", i, "point %u is off the line, so there must be triangles",
                         dt->hull[i]);
        if (!point_precedes(at[dt->hull[i - 1]], at[dt->hull[i]]))
            return FAULT(fault, "hull", i, "point %u is out of lexicographic order", dt->hull[i]);
    }
    return true;
}

/* A convex polygon rises lexicographically, then falls, and turns left or runs straight on. */
static bool check_convex(const Point *at, const Triangulation *dt, Fault *fault) {
    const Index count = dt->hull_count;
    for (Index i = 0; i < count; i++) {
        const Point *before = &at[dt->hull[(i + count - 1) % count]], *p = &at[dt->hull[i]],
                    *after = &at[dt->hull[(i + 1) % count]];
        const bool rose = point_precedes(*before, *p), rises = point_precedes(*p, *after);
        if (orientation(before, p, after) < (rose != rises))
            return FAULT(fault, "hull", i, "the hull does not turn left at point %u", dt->hull[i]);
        if ((!rose && rises) != (i == 0))
            return FAULT(fault, "hull", i,
                         "the hull must start at its least point and go around once");
    }
    return true;
}

static TriangleSide keyed_side(Index from, Index to, Index row) {
    return (TriangleSide){.ends = pair_key(MIN(from, to), MAX(from, to)), .from = from, .row = row};
}

static void collect_sides(Surface *surface) {
    const Triangulation *dt = surface->dt;
    TriangleSide *side = surface->sides =
        NEW(TriangleSide, 3 * (size_t)dt->triangle_count + dt->hull_count);
    for (Index i = 0; i < dt->triangle_count; i++) {
        const Triangle t = dt->triangles[i];
        *side++ = keyed_side(t.a, t.b, i);
        *side++ = keyed_side(t.b, t.c, i);
        *side++ = keyed_side(t.c, t.a, i);
    }
    for (Index i = 0; i < dt->hull_count; i++)
        *side++ =
            keyed_side(dt->hull[(i + 1) % dt->hull_count], dt->hull[i], dt->triangle_count + i);
    surface->side_count = (size_t)(side - surface->sides);
    sort_keyed(AS_KEYED(surface->sides), surface->side_count);
}

static Index opposite(const Surface *surface, TriangleSide side) {
    const Triangle t = surface->dt->triangles[side.row];
    const Edge ends = pair_of_key(side.ends);
    return t.a ^ t.b ^ t.c ^ ends.a ^ ends.b;
}

static const char *edge_fault(const Surface *surface, const TriangleSide *sides, size_t count,
                              bool is_segment) {
    if (count == 1)
        return "has a face on one side only";
    if (count > 2 || sides[0].from == sides[1].from)
        return "has two faces on the same side";
    const Point *at = surface->at;
    if (!is_segment && sides[1].row < surface->dt->triangle_count &&
        in_circle(&at[sides[0].from], &at[sides[1].from], &at[opposite(surface, sides[0])],
                  &at[opposite(surface, sides[1])]))
        return "is not a Delaunay edge: it must be flipped";
    return NULL;
}

static bool check_edges(Surface *surface, Fault *fault) {
    const Index triangles = surface->dt->triangle_count;
    Index first_row = NO_INDEX;
    collect_sides(surface);
    for (size_t lo = 0, hi; lo < surface->side_count; lo = hi) {
        hi = end_of_equal_keys(AS_KEYED(surface->sides), lo, surface->side_count);
        const TriangleSide side = surface->sides[lo];
        const Edge ends = pair_of_key(side.ends);
        const bool is_segment =
            find_segment(&surface->segments, ends.a, ends.b) < surface->segments.count;
        surface->found += is_segment;
        const char *cause = side.row < first_row
                                ? edge_fault(surface, surface->sides + lo, hi - lo, is_segment)
                                : NULL;
        if (!cause)
            continue;
        first_row = side.row;
        fault_describe(fault, side.row < triangles ? "triangles" : "hull",
                       side.row < triangles ? side.row : side.row - triangles, "edge %u %u %s",
                       ends.a, ends.b, cause);
    }
    release(surface->sides);
    return first_row == NO_INDEX;
}

static bool check_all_used(const Sites *sites, const Triangulation *dt, Fault *fault) {
    Index *unused = first_rows(sites), row = 0;
    for (Index i = 0; i < dt->triangle_count; i++)
        unused[dt->triangles[i].a] = unused[dt->triangles[i].b] = unused[dt->triangles[i].c] =
            NO_INDEX;
    for (Index i = 0; i < dt->hull_count; i++)
        unused[dt->hull[i]] = NO_INDEX;
    while (row < sites->count && unused[row] != row)
        row++;
    release(unused);
    return row == sites->count ||
           FAULT(fault, "points", row, "point %u is not in the triangulation", row);
}

bool certify_triangulation(const Sites *sites, const Triangulation *dt, Fault *fault) {
    Surface surface = {.at = sites->at, .dt = dt};
    if (!dt->triangle_count)
        return check_line(sites->at, dt, fault) && check_all_used(sites, dt, fault);
    return check_triangles(&surface, fault) && check_convex(sites->at, dt, fault) &&
           check_edges(&surface, fault) && check_all_used(sites, dt, fault);
}

static bool check_among(const Triangulation *some, const Triangulation *all, Fault *fault) {
    for (Index i = 0, k = 0; i < some->triangle_count; i++) {
        while (k < all->triangle_count &&
               memcmp(&all->triangles[k], &some->triangles[i], sizeof(Triangle)) != 0)
            k++;
        if (k++ == all->triangle_count)
            return FAULT(fault, "triangles", i, "this triangle is not constrained Delaunay");
    }
    return true;
}

/* The builder supplies a witness: a triangulation of the whole hull. That is certified here, with
 * the segments exempt from the circle test, and must have the segments and the triangles. */
bool certify_constrained(const Sites *sites, const Cdt *cdt, Fault *fault) {
    SiteMesh mesh;
    bool valid = mesh_of_cdt(sites, cdt, &mesh, fault);
    if (valid && mesh.mesh.face_count && mesh.mesh.vertex_count == vertex_count(sites)) {
        Triangulation whole = mesh_triangulation(&mesh.mesh, mesh.row);
        Surface surface = {.at = sites->at, .dt = &whole, .segments = cdt->segments};
        valid = check_triangles(&surface, fault) && check_convex(sites->at, &whole, fault) &&
                check_edges(&surface, fault) && check_all_used(sites, &whole, fault) &&
                surface.found == cdt->segments.count;
        valid = (valid || FAULT(fault, "segments", WHOLE_SECTION,
                                "no triangulation with these segments was found")) &&
                check_among(&cdt->dt, &whole, fault);
        triangulation_release(&whole);
    }
    site_mesh_release(&mesh);
    return valid;
}
