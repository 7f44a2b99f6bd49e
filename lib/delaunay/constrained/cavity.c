/* The faces that the new edge crosses leave a polygon on either side of it, whose corners all see
 * it. A corner may come twice, where an edge dangles into the cavity.
 *
 * A polygon is filled by adding ears to its base. Meanwhile a post, a spare face beyond the mesh's
 * own, stands outside the open side that starts at each corner, and so keeps track of it. */
#include "delaunay/constrained/cavity.h"

#include "base/memory.h"
#include "base/steps.h"
#include "exact/predicates.h"

enum { SHORT_CHAIN = SIZED(12, 4) };

/* Corners 0 to `last` run counterclockwise; the base leads back from the last to the first. */
typedef struct {
    Mesh *mesh;
    Wall *walls;
    Index last;
    const FaceNumber *faces; /* corner k's ear takes faces[k - 1] */
    FaceNumber posts;
} Chain;

static const Point *corner_point(const Chain *chain, Index k) {
    return &chain->mesh->at[chain->walls[k].origin];
}

static HalfEdge post_at(const Chain *chain, Index k) {
    return side_of(chain->posts + k, 0);
}

/* Adds the triangle ikj to the open side ij, and returns its half-edge along that. */
static HalfEdge add_ear(const Chain *chain, Index i, Index k, Index j) {
    Mesh *mesh = chain->mesh;
    const FaceNumber face = chain->faces[k - 1];
    mesh->faces[face] =
        (Face){.corners = {chain->walls[i].origin, chain->walls[k].origin, chain->walls[j].origin}};
    mesh_pair(mesh, side_of(face, 2), twin_of(mesh, post_at(chain, i)));
    mesh_pair(mesh, side_of(face, 0), post_at(chain, i));
    mesh_pair(mesh, side_of(face, 1), post_at(chain, k));
    return side_of(face, 2);
}

/* Each open side gets the corner that sees it under the widest angle. */
static void fill_by_search(const Chain *chain) {
    mesh_pair(chain->mesh, post_at(chain, 0), post_at(chain, chain->last));
    chain->walls[0].after = chain->last;
    for (Index i = 0; i < chain->last;) {
        const Index j = chain->walls[i].after;
        Index best = i + 1;
        if (best == j) {
            i++;
            continue;
        }
        for (Index k = i + 2; k < j; k++)
            if (chain->walls[k].origin != chain->walls[best].origin &&
                in_circle(corner_point(chain, i), corner_point(chain, best), corner_point(chain, j),
                          corner_point(chain, k)))
                best = k;
        count_steps(j - i);
        add_ear(chain, i, best, j);
        chain->walls[i].after = best;
        chain->walls[best].after = j;
    }
}

static double base_distance(const Chain *chain, Index k) {
    return view_from(*corner_point(chain, 0), *corner_point(chain, k),
                     *corner_point(chain, chain->last))
        .cross;
}

/* Takes the corners out in random order, but none while it is nearer to the base than both its
 * neighbours. Each remembers those, and the orders list the corners from the last that went. */
static void draw_order(const Chain *chain, Random *random) {
    Wall *walls = chain->walls;
    for (Index k = 0; k <= chain->last; k++) {
        walls[k].before = k - 1;
        walls[k].after = k + 1;
        walls[k].order = k;
    }
    for (Index left = chain->last - 1; left; left--) {
        Index place, k;
        do {
            place = 1 + (Index)random_below(random, left);
            k = walls[place].order;
        } while (left > 1 && base_distance(chain, k) < base_distance(chain, walls[k].before) &&
                 base_distance(chain, k) < base_distance(chain, walls[k].after) &&
                 walls[k].before && walls[k].after < chain->last);
        walls[walls[k].before].after = walls[k].after;
        walls[walls[k].after].before = walls[k].before;
        SWAP(Index, walls[place].order, walls[left].order);
    }
}

static bool is_upright(const Mesh *mesh, HalfEdge edge) {
    return is_left_of(&mesh->at[origin_of(mesh, edge)], &mesh->at[target_of(mesh, edge)],
                      &mesh->at[apex_of(mesh, edge)]);
}

/* Shewchuk and Brown (2015): each ear flips its way in, also where it is turned over. Their repair
 * of fans is left to later flips. False if a face is still turned over in the end. */
static bool fill_at_random(const Chain *chain, Random *random) {
    Mesh *mesh = chain->mesh;
    draw_order(chain, random);
    mesh_pair(mesh, post_at(chain, 0), post_at(chain, chain->last));
    for (Index i = 1; i < chain->last; i++) {
        const Index k = chain->walls[i].order;
        size_t count = 0;
        PUSH(mesh->suspects, count,
             add_ear(chain, chain->walls[k].before, k, chain->walls[k].after));
        while (count) {
            const HalfEdge edge = mesh->suspects[--count];
            if (face_of(twin_of(mesh, edge)) >= mesh->face_count ||
                (is_upright(mesh, edge) && !wants_flip(mesh, edge)))
                continue;
            const HalfEdge spoke = mesh_flip(mesh, edge);
            mesh->suspects[count++] = next_side(spoke);
            PUSH(mesh->suspects, count, previous_side(twin_of(mesh, spoke)));
        }
    }
    for (Index k = 1; k < chain->last; k++)
        if (!is_upright(mesh, side_of(chain->faces[k - 1], 0)))
            return false;
    return true;
}

static void fill_chain(const Chain *chain, Random *random) {
    enum { ATTEMPTS = 4 };
    bool filled = false;
    for (int i = 0; i < ATTEMPTS && !filled && chain->last > SHORT_CHAIN; i++)
        filled = fill_at_random(chain, random);
    if (!filled)
        fill_by_search(chain);
    for (Index k = 0; k <= chain->last; k++)
        chain->walls[k].inside = twin_of(chain->mesh, post_at(chain, k));
}

static void add_wall(Cavity *cavity, const Mesh *mesh, HalfEdge edge) {
    PUSH(cavity->walls, cavity->wall_count,
         (Wall){.origin = origin_of(mesh, edge),
                .inside = edge,
                .across = twin_of(mesh, edge),
                .fixed = is_fixed(mesh, edge)});
}

/* The new edge is a wall of each polygon. */
static void add_base(Cavity *cavity, Index origin) {
    PUSH(cavity->walls, cavity->wall_count,
         (Wall){.origin = origin, .inside = NO_INDEX, .across = NO_INDEX, .fixed = true});
}

/* Lists the crossed faces, the walls on the right and the edges on the left. Returns NO_INDEX, or
 * a fixed edge in the way. */
static HalfEdge trace(const Mesh *mesh, Cavity *cavity, HalfEdge edge, Index goal) {
    const Point *from = &mesh->at[origin_of(mesh, edge)];
    cavity->wall_count = cavity->left_count = cavity->face_count = 0;
    PUSH(cavity->faces, cavity->face_count, face_of(edge));
    add_wall(cavity, mesh, edge);
    PUSH(cavity->left, cavity->left_count, previous_side(edge));
    HalfEdge crossed = next_side(edge);
    while (!is_fixed(mesh, crossed)) {
        const HalfEdge entered = twin_of(mesh, crossed);
        const Index apex = apex_of(mesh, entered);
        const int side = apex == goal ? 0 : orientation(from, &mesh->at[goal], &mesh->at[apex]);
        count_steps(1);
        PUSH(cavity->faces, cavity->face_count, face_of(entered));
        if (side <= 0)
            add_wall(cavity, mesh, next_side(entered));
        if (side >= 0)
            PUSH(cavity->left, cavity->left_count, previous_side(entered));
        if (!side)
            return NO_INDEX;
        crossed = side < 0 ? previous_side(entered) : next_side(entered);
    }
    return crossed;
}

/* Where a wall's twin is a wall too, `across` becomes side 3, which no face has, of its number. */
static void link_dangling(Mesh *mesh, Cavity *cavity) {
    for (Index i = 0; i < cavity->wall_count; i++)
        if (cavity->walls[i].inside != NO_INDEX)
            mesh->faces[face_of(cavity->walls[i].inside)].twins[cavity->walls[i].inside % 4] =
                side_of(i, 3);
    for (Wall *wall = cavity->walls; wall < cavity->walls + cavity->wall_count; wall++)
        if (wall->across != NO_INDEX && twin_of(mesh, wall->across) % 4 == 3)
            wall->across = twin_of(mesh, wall->across);
}

static void join_walls(Mesh *mesh, const Cavity *cavity) {
    for (const Wall *wall = cavity->walls; wall < cavity->walls + cavity->wall_count; wall++) {
        mesh_pair(mesh, wall->inside,
                  wall->across % 4 == 3 ? cavity->walls[wall->across / 4].inside : wall->across);
        mesh->faces[face_of(wall->inside)].fixed |= (uint32_t)wall->fixed << wall->inside % 4;
        mesh->leaving[wall->origin] = wall->inside;
    }
}

HalfEdge force_edge(Mesh *mesh, Cavity *cavity, HalfEdge edge, Index goal, bool *blocked) {
    INVARIANT(!is_ghost(mesh, face_of(edge)) && goal != origin_of(mesh, edge));
    const Index start = origin_of(mesh, edge);
    const HalfEdge obstacle = trace(mesh, cavity, edge, goal);
    *blocked = obstacle != NO_INDEX;
    if (*blocked)
        return obstacle;
    const Index right = cavity->wall_count, left = cavity->left_count,
                end = origin_of(mesh, cavity->left[left - 1]);
    add_base(cavity, end);
    for (Index i = left; i-- > 0;)
        add_wall(cavity, mesh, cavity->left[i]);
    add_base(cavity, start);
    link_dangling(mesh, cavity);
    Wall *walls = cavity->walls;
    walls[right].across = side_of(right + 1 + left, 3);
    walls[right + 1 + left].across = side_of(right, 3);
    RESERVE(mesh->faces, (size_t)mesh->face_count + cavity->wall_count);
    fill_chain(&(Chain){mesh, walls, right, cavity->faces, mesh->face_count}, &cavity->random);
    fill_chain(&(Chain){mesh, walls + right + 1, left, cavity->faces + right - 1, mesh->face_count},
               &cavity->random);
    join_walls(mesh, cavity);
    if (MAX(left, right) <= SHORT_CHAIN)
        return walls[right + 1 + left].inside;
    for (Index i = 0; i < 3 * cavity->face_count; i++)
        mesh_relax(mesh, side_of(cavity->faces[i / 3], i % 3));
    return mesh_find_edge(mesh, start, end);
}

void cavity_release(Cavity *cavity) {
    release(cavity->walls);
    release(cavity->left);
    release(cavity->faces);
}
