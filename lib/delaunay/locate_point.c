/* The visibility walk: cross any side that has the point beyond it. In a Delaunay mesh any
 * choice between two such sides arrives. Elsewhere a fixed one can circle for ever, so it is
 * random. */
#include "base/steps.h"
#include "delaunay/half_edges.h"
#include "exact/predicates.h"

/* From the sides that p is on, of a face that holds it: bit k stands for side k. */
static Location location_in(FaceNumber face, unsigned touched) {
    static const struct {
        unsigned side;
        Incidence incidence;
    } cases[8] = {{0, IN_FACE}, {0, ON_EDGE},   {1, ON_EDGE},  {1, AT_VERTEX},
                  {2, ON_EDGE}, {0, AT_VERTEX}, {2, AT_VERTEX}};
    return (Location){side_of(face, cases[touched].side), cases[touched].incidence};
}

static HOT_INLINE int side_of_edge(const Mesh *mesh, HalfEdge edge, const Point *p) {
    return orientation(&mesh->at[origin_of(mesh, edge)], &mesh->at[target_of(mesh, edge)], p);
}

/* From a face inside the hull. With `from`, of two ways on it takes the one that the segment does.
 */
static HOT_INLINE Location walk(const Mesh *mesh, HalfEdge edge, const Point *from,
                                const Point *p) {
    Random random = {bits_of(p->x) ^ bits_of(p->y) << 1};
    for (HalfEdge entered = NO_INDEX; !is_ghost(mesh, face_of(edge)); edge = entered) {
        if (from && entered == NO_INDEX)
            for (int k = 0; k < 2 && side_of_edge(mesh, edge, p) <= 0; k++)
                edge = next_side(edge);
        const bool forward =
            from ? is_left_of(from, p, &mesh->at[apex_of(mesh, edge)]) : random_word(&random) & 1;
        unsigned touched = 0;
        int side = 1;
        count_steps(1);
        for (int k = entered != NO_INDEX; k < 3 && side >= 0; k++) {
            edge = forward ? next_side(edge) : previous_side(edge);
            side = side_of_edge(mesh, edge, p);
            touched |= (unsigned)(side == 0) << edge % 4;
        }
        if (side >= 0)
            return location_in(face_of(edge), touched);
        entered = twin_of(mesh, edge);
    }
    return (Location){edge, IN_FACE};
}

/* A few steps in rounded arithmetic, each chosen without a branch. True if they end in a face that
 * surely has p inside. */
static HOT_INLINE bool approach(const Mesh *mesh, HalfEdge *edge, Point p) {
    enum { MOST_STEPS = 12 };
    for (int step = 0; step < MOST_STEPS && !is_ghost(mesh, face_of(*edge)); step++) {
        const Face *face = &mesh->faces[face_of(*edge)];
        const Point a = mesh->at[face->corners[0]], b = mesh->at[face->corners[1]],
                    c = mesh->at[face->corners[2]];
        const View views[] = {view_from(p, a, b), view_from(p, b, c), view_from(p, c, a)};
        const double lesser = MIN(views[0].cross, views[1].cross),
                     least = MIN(lesser, views[2].cross);
        count_steps(1);
        if (!(least < 0))
            return least > CROSS_ERROR * (views[0].size + views[1].size + views[2].size);
        const unsigned last = views[2].cross < lesser, middle = views[1].cross < views[0].cross;
        *edge = face->twins[last << 1 | (middle & ~last)];
    }
    return false;
}

Location mesh_locate(const Mesh *mesh, HalfEdge start, Point p) {
    INVARIANT(face_of(start) < mesh->face_count);
    if (approach(mesh, &start, p))
        return (Location){side_of(face_of(start), 0), IN_FACE};
    if (!is_ghost(mesh, face_of(start)))
        return walk(mesh, start, NULL, &p);
    const HalfEdge edge = hull_side(mesh, face_of(start));
    return side_of_edge(mesh, edge, &p) > 0 ? (Location){edge, IN_FACE}
                                            : walk(mesh, twin_of(mesh, edge), NULL, &p);
}

Location mesh_follow(const Mesh *mesh, HalfEdge start, Point from, Point p) {
    if (!is_ghost(mesh, face_of(start)))
        return walk(mesh, start, &from, &p);
    HalfEdge edge = hull_side(mesh, face_of(start));
    const bool onward = orientation(&from, &p, &mesh->at[target_of(mesh, edge)]) < 0;
    while (side_of_edge(mesh, edge, &p) <= 0) {
        const HalfEdge next = onward ? hull_side_after(mesh, edge) : hull_side_before(mesh, edge);
        const int passed = orientation(
            &from, &p, &mesh->at[onward ? target_of(mesh, edge) : origin_of(mesh, edge)]);
        count_steps(1);
        if ((onward ? passed >= 0 : passed <= 0) ||
            (side_of_edge(mesh, next, &from) <= 0 && side_of_edge(mesh, next, &p) <= 0))
            return walk(mesh, twin_of(mesh, edge), &from, &p);
        edge = next;
    }
    return (Location){edge, IN_FACE};
}

HalfEdge mesh_find_edge(const Mesh *mesh, Index from, Index to) {
    INVARIANT(mesh->leaving[from] != NO_INDEX && mesh->leaving[to] != NO_INDEX);
    HalfEdge out = mesh->leaving[from], back = mesh->leaving[to];
    do {
        if (target_of(mesh, out) == to)
            return out;
        if (target_of(mesh, back) == from)
            return twin_of(mesh, back);
        out = turn_left(mesh, out);
        back = turn_left(mesh, back);
    } while (out != mesh->leaving[from] && back != mesh->leaving[to]);
    return NO_INDEX;
}
