/* Whether a mesh is sound. */
#include "base/threads.h"
#include "delaunay/half_edges.h"
#include "exact/predicates.h"

typedef struct {
    const Mesh *mesh;
    bool delaunay;
} Inspection;

static const char *side_fault(const Inspection *job, HalfEdge edge) {
    const Mesh *mesh = job->mesh;
    const HalfEdge twin = twin_of(mesh, edge);
    const Index origin = origin_of(mesh, edge);
    if (face_of(twin) >= mesh->face_count || twin % 4 == 3 || twin_of(mesh, twin) != edge ||
        target_of(mesh, twin) != origin || is_fixed(mesh, twin) != is_fixed(mesh, edge))
        return "disagrees with its neighbour";
    if (origin != OUTSIDE &&
        (mesh->leaving[origin] == NO_INDEX || origin_of(mesh, mesh->leaving[origin]) != origin))
        return "has a corner that does not know its edges";
    return job->delaunay && !is_fixed(mesh, edge) && wants_flip(mesh, edge) ? "is not Delaunay"
                                                                            : NULL;
}

static const char *face_fault(const Inspection *job, FaceNumber face) {
    const Mesh *mesh = job->mesh;
    const Index *c = mesh->faces[face].corners;
    const char *cause = NULL;
    for (unsigned k = 0; k < 3 && !cause; k++)
        cause = side_fault(job, side_of(face, k));
    if (cause || is_ghost(mesh, face))
        return cause;
    return is_left_of(&mesh->at[c[0]], &mesh->at[c[1]], &mesh->at[c[2]])
               ? NULL
               : "is not counterclockwise";
}

static bool is_faulty(const void *job, size_t face) {
    return face_fault(job, (FaceNumber)face) != NULL;
}

/* A convex hull never turns the wrong way, and has one corner that precedes both its neighbours. */
static bool has_convex_hull(const Mesh *mesh, FaceNumber first_ghost) {
    Index least_corners = 0;
    for (FaceNumber face = first_ghost; face < mesh->face_count; face++) {
        if (!is_ghost(mesh, face))
            continue;
        const HalfEdge edge = hull_side(mesh, face);
        const Point *before = &mesh->at[target_of(mesh, edge)],
                    *p = &mesh->at[origin_of(mesh, edge)],
                    *after = &mesh->at[origin_of(mesh, hull_side_before(mesh, edge))];
        if (orientation(before, p, after) <
            (point_precedes(*before, *p) != point_precedes(*p, *after)))
            return false;
        least_corners += point_precedes(*p, *before) && point_precedes(*p, *after);
    }
    return least_corners == 1;
}

bool mesh_check(const Mesh *mesh, bool delaunay, Fault *fault) {
    const Inspection job = {mesh, delaunay};
    const size_t face = parallel_find(mesh->face_count, is_faulty, &job);
    if (face < mesh->face_count)
        return FAULT(fault, "triangles", face, "this triangle %s",
                     face_fault(&job, (FaceNumber)face));
    return has_convex_hull(mesh, 0) ||
           FAULT(fault, "hull", WHOLE_SECTION, "the hull is not convex");
}

/* Twins agree by now, so only the geometry is left to check. */
static bool is_clockwise(const void *context, size_t face) {
    const Mesh *mesh = context;
    const Index *c = mesh->faces[face].corners,
                *ahead = mesh->faces[MIN(face + 16, mesh->face_count - 1U)].corners;
    PREFETCH(&mesh->at[ahead[1]]);
    PREFETCH(&mesh->at[ahead[2] == OUTSIDE ? 0 : ahead[2]]);
    return !is_left_of(&mesh->at[c[0]], &mesh->at[c[1]], &mesh->at[c[2]]);
}

bool mesh_set_faces(Mesh *mesh, const Triangulation *dt, Fault *fault) {
    if (!mesh_link_faces(mesh, dt))
        return FAULT(fault, "triangles", WHOLE_SECTION,
                     "the triangles and the hull do not fit together");
    return (parallel_find(dt->triangle_count, is_clockwise, mesh) == dt->triangle_count &&
            has_convex_hull(mesh, dt->triangle_count)) ||
           mesh_check(mesh, false, fault);
}
