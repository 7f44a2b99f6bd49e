/* Changing a mesh: flips, and Lawson's insertion by them. */
#include "base/memory.h"
#include "base/steps.h"
#include "delaunay/half_edges.h"
#include "exact/predicates.h"

/* The side of a face that is about to be rewritten, as the face across knows it. */
typedef struct {
    Index origin;
    HalfEdge twin;
    uint32_t fixed;
} Rim;

static HOT_INLINE Rim rim_of(const Mesh *mesh, HalfEdge edge) {
    return (Rim){origin_of(mesh, edge), twin_of(mesh, edge), is_fixed(mesh, edge)};
}

/* Makes a face whose side 0 is the rim. Its other sides are free, and have no twins yet. */
static HOT_INLINE void set_face(Mesh *mesh, FaceNumber face, Rim rim, Index target, Index apex,
                                Index label) {
    mesh->faces[face] =
        (Face){.corners = {rim.origin, target, apex}, .label = label, .fixed = rim.fixed};
    mesh_pair(mesh, side_of(face, 0), rim.twin);
    if (rim.origin != OUTSIDE)
        mesh->leaving[rim.origin] = side_of(face, 0);
}

static HOT_INLINE void set_second_rim(Mesh *mesh, HalfEdge edge, Rim rim) {
    mesh_pair(mesh, edge, rim.twin);
    mesh->faces[face_of(edge)].fixed |= rim.fixed << edge % 4;
    if (rim.origin != OUTSIDE)
        mesh->leaving[rim.origin] = edge;
}

/*        d                 d
 *       / \               /|\        Both faces keep their numbers, and get the old apex c as
 *      b---a     ==>     b | a       corner 2. So their sides 0 are those that c faces.
 *       \ /               \|/
 *        c                 c
 */
HalfEdge mesh_flip(Mesh *mesh, HalfEdge edge) {
    INVARIANT(!is_fixed(mesh, edge) && twin_of(mesh, twin_of(mesh, edge)) == edge);
    const HalfEdge twin = twin_of(mesh, edge);
    const FaceNumber near = face_of(edge), far = face_of(twin);
    const Rim bc = rim_of(mesh, next_side(edge)), ca = rim_of(mesh, previous_side(edge)),
              ad = rim_of(mesh, next_side(twin)), db = rim_of(mesh, previous_side(twin));
    const Index label = mesh->faces[near].label;
    set_face(mesh, near, ad, db.origin, ca.origin, label);
    set_face(mesh, far, db, bc.origin, ca.origin, label);
    set_second_rim(mesh, side_of(near, 2), ca);
    set_second_rim(mesh, side_of(far, 1), bc);
    mesh_pair(mesh, side_of(near, 1), side_of(far, 2));
    count_steps(1);
    return side_of(far, 2);
}

/* The circle of a ghost face is the open half-plane beyond its hull edge. */
bool wants_flip(const Mesh *mesh, HalfEdge edge) {
    const Point *at = mesh->at;
    const Index a = origin_of(mesh, edge), b = target_of(mesh, edge), c = apex_of(mesh, edge),
                d = apex_of(mesh, twin_of(mesh, edge));
    if (c == OUTSIDE || d == OUTSIDE)
        return false;
    if (a == OUTSIDE)
        return is_left_of(&at[b], &at[c], &at[d]);
    if (b == OUTSIDE)
        return is_left_of(&at[c], &at[a], &at[d]);
    return in_circle(&at[a], &at[b], &at[c], &at[d]);
}

void mesh_fix(Mesh *mesh, HalfEdge edge, bool fixed) {
    const HalfEdge halves[] = {edge, twin_of(mesh, edge)};
    for (int i = 0; i < 2; i++) {
        uint32_t *bits = &mesh->faces[face_of(halves[i])].fixed;
        *bits = (*bits & ~(1U << halves[i] % 4)) | (uint32_t)fixed << halves[i] % 4;
    }
}

Index mesh_add_vertex(Mesh *mesh, Point p) {
    RESERVE(mesh->leaving, (size_t)mesh->vertex_count + 1);
    mesh->leaving[mesh->vertex_count] = NO_INDEX;
    return PUSH(mesh->at, mesh->vertex_count, p);
}

/* Replaces the faces inside three or four sides, which are in order, by a fan around the vertex.
 * Sets each side to its new half-edge. */
static void make_fan(Mesh *mesh, Index vertex, HalfEdge *sides, size_t count) {
    const FaceNumber fresh = mesh->face_count;
    const FaceNumber faces[] = {face_of(sides[0]), fresh, fresh + 1, face_of(sides[count - 1])};
    Rim rims[4];
    Index labels[4];
    for (size_t i = 0; i < count; i++) {
        rims[i] = rim_of(mesh, sides[i]);
        labels[i] = mesh->faces[face_of(sides[i])].label;
    }
    mesh->face_count += 2;
    RESERVE(mesh->faces, mesh->face_count);
    for (size_t i = 0; i < count; i++) {
        set_face(mesh, faces[i], rims[i], rims[(i + 1) % count].origin, vertex, labels[i]);
        sides[i] = side_of(faces[i], 0);
    }
    for (size_t i = 0; i < count; i++)
        mesh_pair(mesh, side_of(faces[i], 1), side_of(faces[(i + 1) % count], 2));
    mesh->leaving[vertex] = side_of(faces[0], 2);
}

void mesh_insert(Mesh *mesh, Index vertex, Location location) {
    INVARIANT(location.incidence != AT_VERTEX && mesh->leaving[vertex] == NO_INDEX);
    const HalfEdge edge = location.edge, twin = twin_of(mesh, edge);
    const bool on_edge = location.incidence == ON_EDGE,
               splits_fixed = on_edge && is_fixed(mesh, edge);
    HalfEdge sides[] = {next_side(edge), previous_side(edge), on_edge ? next_side(twin) : edge,
                        previous_side(twin)};
    size_t count = on_edge ? 4 : 3;
    make_fan(mesh, vertex, sides, count);
    if (splits_fixed) {
        mesh_fix(mesh, previous_side(sides[0]), true);
        mesh_fix(mesh, previous_side(sides[2]), true);
    }
    RESERVE(mesh->suspects, COUNT_OF(sides));
    memcpy(mesh->suspects, sides, sizeof sides);
    while (count) {
        const HalfEdge suspect = mesh->suspects[--count];
        if (is_fixed(mesh, suspect) || !wants_flip(mesh, suspect))
            continue;
        const HalfEdge spoke = mesh_flip(mesh, suspect);
        mesh->suspects[count++] = next_side(spoke);
        PUSH(mesh->suspects, count, previous_side(twin_of(mesh, spoke)));
    }
}

void mesh_relax(Mesh *mesh, HalfEdge edge) {
    size_t count = 0;
    PUSH(mesh->suspects, count, edge);
    while (count) {
        const HalfEdge suspect = mesh->suspects[--count];
        if (is_fixed(mesh, suspect) || !wants_flip(mesh, suspect))
            continue;
        const HalfEdge halves[] = {mesh_flip(mesh, suspect), side_of(face_of(suspect), 1)};
        for (int i = 0; i < 2; i++) {
            PUSH(mesh->suspects, count, next_side(halves[i]));
            PUSH(mesh->suspects, count, previous_side(halves[i]));
        }
    }
}
