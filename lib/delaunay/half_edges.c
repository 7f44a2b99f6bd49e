/* Making a mesh, and reading it off. */
#include "delaunay/half_edges.h"

#include "base/memory.h"
#include "base/threads.h"
#include "delaunay/twins.h"
#include "exact/predicates.h"

Mesh mesh_new(const Point *at, Index count) {
    Mesh mesh = {
        .at = NEW(Point, count), .leaving = new_unset_indices(count), .vertex_count = count};
    if (count)
        memcpy(mesh.at, at, count * sizeof *at);
    mesh.faces = NEW(Face, 2 * (size_t)count);
    return mesh;
}

void mesh_release(Mesh *mesh) {
    release(mesh->at);
    release(mesh->leaving);
    release(mesh->faces);
    release(mesh->suspects);
    *mesh = (Mesh){0};
}

typedef struct {
    Face *faces;
    const Triangle *triangles;
    const HalfEdge *twins;
} FaceFilling;

static void fill_faces(void *context, Slice slice) {
    const FaceFilling *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Triangle t = job->triangles[i];
        const HalfEdge *twins = job->twins + 4 * i;
        job->faces[i] = (Face){{t.a, t.b, t.c}, 0, {twins[0], twins[1], twins[2]}, 0};
    }
}

/* Gives each side without a twin its ghost face. False unless those sides are the hull. */
static bool close_hull(Mesh *mesh, const Triangulation *dt) {
    HalfEdge *open_sides = NULL;
    Index open = 0;
    for (FaceNumber face = 0; face < dt->triangle_count; face++) {
        UNROLLED
        for (HalfEdge k = 0; k < 3; k++) {
            mesh->leaving[mesh->faces[face].corners[k]] = side_of(face, k);
            if (mesh->faces[face].twins[k] == NO_INDEX)
                PUSH(open_sides, open, side_of(face, k));
        }
    }
    for (Index i = 0; i < open; i++)
        mesh->leaving[origin_of(mesh, open_sides[i])] = open_sides[i];
    release(open_sides);
    for (Index i = 0; i < dt->hull_count; i++) {
        const Index from = dt->hull[i], to = dt->hull[(i + 1) % dt->hull_count];
        const HalfEdge edge = mesh->leaving[from];
        if (edge == NO_INDEX || twin_of(mesh, edge) != NO_INDEX || target_of(mesh, edge) != to)
            return false;
        const FaceNumber ghost = dt->triangle_count + i,
                         before = dt->triangle_count + (i ? i : dt->hull_count) - 1,
                         after = dt->triangle_count + (i + 1) % dt->hull_count;
        mesh->faces[ghost] =
            (Face){{to, from, OUTSIDE}, 0, {edge, side_of(before, 2), side_of(after, 1)}, 0};
        mesh_pair(mesh, edge, side_of(ghost, 0));
    }
    return open == dt->hull_count;
}

bool mesh_link_faces(Mesh *mesh, const Triangulation *dt) {
    HalfEdge *twins = find_twins(dt->triangles, dt->triangle_count, mesh->vertex_count);
    if (!twins)
        return false;
    mesh->face_count = dt->triangle_count + dt->hull_count;
    RESERVE(mesh->faces, mesh->face_count);
    parallel_slices(dt->triangle_count, fill_faces,
                    &(FaceFilling){mesh->faces, dt->triangles, twins});
    release(twins);
    return close_hull(mesh, dt);
}

void mesh_set_triangle(Mesh *mesh, Index a, Index b, Index c) {
    if (!is_left_of(&mesh->at[a], &mesh->at[b], &mesh->at[c]))
        SWAP(Index, b, c);
    Triangle t = least_first(a, b, c);
    mesh_link_faces(mesh, &(Triangulation){&t, 1, (Index[]){a, b, c}, 3});
}

Triangulation mesh_triangulation(const Mesh *mesh, const Index *number) {
    Triangulation dt = {.triangles = NEW(Triangle, mesh->face_count)};
    HalfEdge first = NO_INDEX;
    for (FaceNumber face = 0; face < mesh->face_count; face++) {
        const Index *c = mesh->faces[face].corners;
        if (!is_ghost(mesh, face))
            dt.triangles[dt.triangle_count++] =
                number ? least_first(number[c[0]], number[c[1]], number[c[2]])
                       : least_first(c[0], c[1], c[2]);
        else if (first == NO_INDEX ||
                 point_precedes(mesh->at[origin_of(mesh, hull_side(mesh, face))],
                                mesh->at[origin_of(mesh, first)]))
            first = hull_side(mesh, face);
    }
    HalfEdge edge = first;
    do
        PUSH(dt.hull, dt.hull_count,
             number ? number[origin_of(mesh, edge)] : origin_of(mesh, edge));
    while ((edge = hull_side_before(mesh, edge)) != first);
    sort_triangles(&dt);
    return dt;
}
