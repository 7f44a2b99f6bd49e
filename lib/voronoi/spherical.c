/* The stereographic projection takes circles to circles, and the antipode of its centre to
 * infinity. So the planar triangulation with its ghost faces is the sphere's for the sites and that
 * antipode, and each face's corner is the middle of its circle on the sphere. */
#include "voronoi/spherical.h"

#include "base/memory.h"
#include "delaunay/local_mesh.h"
#include "exact/bisectors.h"
#include "geodesy/projection.h"

#define MOST_SAG 1.0                 /* metres */
#define LONGEST_PIECE (0.5 * DEGREE) /* so that a piece is nearly straight in degrees too */

static const Direction antipode = {0, 0, -1};

static Direction place_of(const Point *at, Index vertex) {
    return vertex == OUTSIDE ? antipode : lift_to_sphere(at[vertex]);
}

static Point in_diameters(Point p) {
    return (Point){p.x / (2 * EARTH_RADIUS), p.y / (2 * EARTH_RADIUS)};
}

/* The middle of the cap on the left of a, b and c. All three faces' cells get the same bits for it.
 * It comes from the plane's circle, whose centre is rounded only once. */
static Direction middle_of_cap(const Point *at, Index a, Index b, Index c) {
    while (MAX(a, b) > c) { /* the greatest comes last, and so does the antipode */
        SWAP(Index, a, b);
        SWAP(Index, b, c);
    }
    const Point on = in_diameters(at[a]);
    if (c == OUTSIDE) {
        const Point left = {at[a].y - at[b].y, at[b].x - at[a].x};
        return normalized((Direction){left.x, left.y, -(left.x * on.x + left.y * on.y)});
    }
    Point centre;
    rounded_circumcentres((Point[]){at[a], at[b], at[c]}, 1, &centre);
    centre = in_diameters(centre);
    const double power = (2 * centre.x - on.x) * on.x + (2 * centre.y - on.y) * on.y;
    return normalized((Direction){centre.x, centre.y, (1 - power) / 2});
}

typedef struct {
    Point **points;
    Index *count;
} Trail;

/* Halving gives the same points from either end. Only half a turn needs to be told its middle. */
static void add_between(Trail trail, Direction from, Direction middle, Direction to) {
    const Point a = flatten_to_plane(from), b = flatten_to_plane(to),
                bend = flatten_to_plane(middle);
    const Point half = {a.x / 2 - b.x / 2, a.y / 2 - b.y / 2},
                off = {bend.x - (a.x / 2 + b.x / 2), bend.y - (a.y / 2 + b.y / 2)};
    if (dot_of(from, to) > cos(LONGEST_PIECE) &&
        !(fabs(half.x * off.y - half.y * off.x) > MOST_SAG * hypot(half.x, half.y)))
        return;
    add_between(trail, from, normalized(mix_of(1, from, 1, middle)), middle);
    PUSH(*trail.points, *trail.count, bend);
    add_between(trail, middle, normalized(mix_of(1, middle, 1, to)), to);
}

void add_great_circle(Point a, Point b, Point **points, Index *count) {
    const Direction from = lift_to_sphere(a), to = lift_to_sphere(b);
    add_between((Trail){points, count}, from, normalized(mix_of(1, from, 1, to)), to);
}

/* A side runs counterclockwise around the axis from the neighbour to the site. */
static void add_cell(Diagram *diagram, const Point *at, Index vertex, const Index *around,
                     size_t count) {
    const Direction site = place_of(at, vertex);
    for (size_t i = 0; i < count; i++) {
        const Direction from =
            middle_of_cap(at, vertex, around[(i + count - 1) % count], around[i]);
        const Direction to = middle_of_cap(at, vertex, around[i], around[(i + 1) % count]);
        const Direction axis = mix_of(1, site, -1, place_of(at, around[i]));
        const Direction middle =
            dot_of(from, to) > 0 ? mix_of(1, from, 1, to) : cross_of(axis, mix_of(1, from, -1, to));
        PUSH(diagram->corners, diagram->corner_count, flatten_to_plane(from));
        add_between((Trail){&diagram->corners, &diagram->corner_count}, from, normalized(middle),
                    to);
    }
}

/* Counterclockwise. On a line, the antipode is a neighbour on both sides. */
static size_t list_neighbours(const Mesh *mesh, const Triangulation *dt, Index vertex, Index place,
                              Index **around) {
    size_t count = 0;
    for (int way = -1; !dt->triangle_count && way <= 1; way += 2)
        if (place + (Index)way < dt->hull_count) {
            PUSH(*around, count, dt->hull[place + (Index)way]);
            PUSH(*around, count, OUTSIDE);
        }
    for (HalfEdge edge = mesh->leaving[vertex]; edge != NO_INDEX;) {
        PUSH(*around, count, target_of(mesh, edge));
        edge = turn_left(mesh, edge) == mesh->leaving[vertex] ? NO_INDEX : turn_left(mesh, edge);
    }
    return count;
}

bool spherical_diagram(const Sites *sites, const Triangulation *dt, Window window, Diagram *diagram,
                       Fault *fault) {
    Mesh mesh;
    Index *row_of, *around = NULL;
    if (!local_mesh(sites, dt, &mesh, &row_of, fault))
        return false;
    Index *vertex_of = new_unset_indices(sites->count),
          *place_on_line = new_unset_indices(sites->count);
    for (Index vertex = 0; vertex < mesh.vertex_count; vertex++)
        vertex_of[row_of[vertex]] = vertex;
    for (Index i = 0; i < dt->hull_count; i++)
        place_on_line[dt->hull[i]] = i;
    *diagram = (Diagram){.window = window,
                         .starts = NEW_ZEROED(size_t, sites->count + 1U),
                         .row_count = sites->count};
    for (Index row = 0; row < sites->count; row++) {
        if (dt->triangle_count ? vertex_of[row] != NO_INDEX : place_on_line[row] != NO_INDEX) {
            const size_t count =
                list_neighbours(&mesh, dt, vertex_of[row], place_on_line[row], &around);
            add_cell(diagram, mesh.at, vertex_of[row], around, count);
        }
        diagram->starts[row + 1] = diagram->corner_count;
    }
    diagram->cells = new_identity(diagram->corner_count);
    mesh_release(&mesh);
    RELEASE_ALL(row_of, around, vertex_of, place_on_line);
    return true;
}

/* Only the sites of the hull are neighbours of the antipode. */
bool cells_reach(const Point *at, const Triangulation *dt, Point p) {
    const Direction place = lift_to_sphere(p);
    for (Index i = 0; i < dt->hull_count; i++)
        if (dot_of(place, lift_to_sphere(at[dt->hull[i]])) > dot_of(place, antipode))
            return true;
    return false;
}

static bool turns_left(const Point *at, Index a, Index b, Index c) {
    return spherical_excess(lift_to_sphere(at[a]), lift_to_sphere(at[b]), lift_to_sphere(at[c])) >
           0;
}

/* Graham's scan, from the corner that is farthest from the centre, which surely stays. */
Index *spherical_hull(const Point *at, const Index *hull, Index *count) {
    Index start = 0, kept = 0, *ring = NEW(Index, *count + 1U);
    for (Index i = 0; i < *count; i++)
        start = lift_to_sphere(at[hull[i]]).z < lift_to_sphere(at[hull[start]]).z ? i : start;
    for (Index i = 0; i <= *count; i++) {
        const Index next = hull[start + i - (start + i < *count ? 0 : *count)];
        while (kept >= 2 && !turns_left(at, ring[kept - 2], ring[kept - 1], next))
            kept--;
        ring[kept++] = next;
    }
    *count = kept - 1;
    return ring;
}
