/* A patch is a set of faces that free edges join. MeshPatch 0 is the outside. A depth-first search
 * goes from patch to patch through fixed edges, and each ring along such an edge turns its polygon
 * on or off. */
#include "delaunay/constrained/patches.h"

#include "base/memory.h"
#include "base/threads.h"
#include "delaunay/quality.h"
#include "exact/constructions.h"
#include "exact/lengths.h"

typedef struct {
    HalfEdge gate; /* by which the search came in */
    Index parent;
} MeshPatch;

typedef struct {
    MeshPatch *items;
    Index count;
} Patches;

/* Labels each face with its patch. Patches come in the preorder of the search. */
static Patches find_patches(Mesh *mesh) {
    Patches patches = {0};
    MeshPatch *gates = NULL;
    FaceNumber *stack = NULL, ghost = 0;
    size_t gate_count = 0, top = 0;
    for (FaceNumber face = 0; face < mesh->face_count; face++) {
        mesh->faces[face].label = NO_INDEX;
        ghost = is_ghost(mesh, face) ? face : ghost;
    }
    if (mesh->face_count)
        PUSH(gates, gate_count, (MeshPatch){side_of(ghost, 0), NO_INDEX});
    while (gate_count) {
        const MeshPatch patch = gates[--gate_count];
        if (mesh->faces[face_of(patch.gate)].label != NO_INDEX)
            continue;
        const Index number = PUSH(patches.items, patches.count, patch);
        mesh->faces[face_of(patch.gate)].label = number;
        for (PUSH(stack, top, face_of(patch.gate)); top;) {
            const Face face = mesh->faces[stack[--top]];
            for (unsigned k = 0; k < 3; k++) {
                Index *label = &mesh->faces[face_of(face.twins[k])].label;
                if (*label == NO_INDEX && face.fixed >> k & 1)
                    PUSH(gates, gate_count, (MeshPatch){face.twins[k], number});
                else if (*label == NO_INDEX)
                    *label = number, PUSH(stack, top, face_of(face.twins[k]));
            }
        }
    }
    release(gates);
    release(stack);
    return patches;
}

typedef struct {
    const SiteMesh *sites;
    const Constraints *given;
    const Placement *placement;
    Index *least; /* a tournament: leaf polygon_count + p is p if that is on, and 1 is the root */
} Overlay;

static void toggle_polygon(const Overlay *overlay, Index polygon) {
    Index *least = overlay->least;
    size_t node = (size_t)overlay->given->polygon_count + polygon;
    least[node] = least[node] == NO_INDEX ? polygon : NO_INDEX;
    while (node /= 2)
        least[node] = MIN(least[2 * node], least[2 * node + 1]);
}

static void pass_gate(const Overlay *overlay, HalfEdge gate) {
    INVARIANT(is_fixed(&overlay->sites->mesh, gate));
    const Index a = overlay->sites->row[origin_of(&overlay->sites->mesh, gate)],
                b = overlay->sites->row[target_of(&overlay->sites->mesh, gate)];
    const uint64_t key = pair_key(MIN(a, b), MAX(a, b));
    const SegmentPiece *pieces = overlay->placement->pieces;
    size_t lo = 0;
    for (size_t hi = overlay->placement->count; lo < hi;) {
        const size_t i = lo + (hi - lo) / 2;
        if (pieces[i].ends < key)
            lo = i + 1;
        else
            hi = i;
    }
    for (; lo < overlay->placement->count && pieces[lo].ends == key; lo++)
        if (overlay->given->segments[pieces[lo].segment].polygon != NO_INDEX)
            toggle_polygon(overlay, overlay->given->segments[pieces[lo].segment].polygon);
}

static void label_by_polygons(Overlay overlay, const Patches *patches, Index *labels) {
    overlay.least = new_unset_indices(2 * (size_t)overlay.given->polygon_count);
    for (Index i = 1; i < patches->count; i++) {
        for (Index left = i - 1; left != patches->items[i].parent;
             left = patches->items[left].parent)
            pass_gate(&overlay, patches->items[left].gate);
        pass_gate(&overlay, patches->items[i].gate);
        if (overlay.least[1] != NO_INDEX)
            labels[i] = IN_REGION + overlay.given->polygon_rows[overlay.least[1]];
    }
    release(overlay.least);
}

static void label_by_holes(const Mesh *mesh, const Constraints *given, Index count, Index *labels) {
    for (Index i = 1; i < count; i++)
        labels[i] = IN_REGION;
    HalfEdge near = 0;
    for (Index i = 0; count && i < given->material_count; i++) {
        near = mesh_locate(mesh, near, given->material_seeds[i]).edge;
        if (mesh->faces[face_of(near)].label)
            labels[mesh->faces[face_of(near)].label] = IN_REGION + 1 + i;
    }
    for (Index i = 0; count && i < given->hole_count; i++) {
        near = mesh_locate(mesh, near, given->holes[i]).edge;
        labels[mesh->faces[face_of(near)].label] = NOT_IN_REGION;
    }
}

void label_region(SiteMesh *sites, const Constraints *given, const Placement *placement) {
    Mesh *mesh = &sites->mesh;
    if (!given->polygon_count && !given->enclosed) {
        label_whole_hull(sites);
        return;
    }
    const Patches patches = find_patches(mesh);
    Index *labels = NEW_ZEROED(Index, patches.count);
    if (given->enclosed)
        label_by_holes(mesh, given, patches.count, labels);
    else
        label_by_polygons((Overlay){sites, given, placement, NULL}, &patches, labels);
    for (FaceNumber face = 0; face < mesh->face_count; face++)
        mesh->faces[face].label = labels[mesh->faces[face].label];
    release(labels);
    release(patches.items);
}

typedef struct {
    const Mesh *mesh;
    double longest_edge, greatest_radius;
} Trimming;

static bool has_longer_side(const Point *at, const Index corners[3], double length) {
    for (int k = 0; k < 3; k++)
        if (compare_lengths(at[corners[k]], at[corners[(k + 1) % 3]], (Point){0, 0},
                            (Point){length, 0}) > 0)
            return true;
    return false;
}

void drop_long_triangles(const Point *at, double longest_edge, Cdt *cdt) {
    Triangulation *dt = &cdt->dt;
    Index kept = 0;
    for (Index i = 0; i < dt->triangle_count; i++) {
        const Triangle t = dt->triangles[i];
        if (has_longer_side(at, (Index[]){t.a, t.b, t.c}, longest_edge))
            continue;
        if (cdt->owners)
            cdt->owners[kept] = cdt->owners[i];
        if (cdt->fills)
            cdt->fills[kept] = cdt->fills[i];
        dt->triangles[kept++] = t;
    }
    release(dt->hull);
    *dt = (Triangulation){.triangles = dt->triangles, .triangle_count = kept};
}

static bool is_too_large(const Trimming *job, const Index *corners) {
    const Point *at = job->mesh->at;
    if (job->longest_edge > 0 && has_longer_side(at, corners, job->longest_edge))
        return true;
    return job->greatest_radius > 0 && circumradius_exceeds(at[corners[0]], at[corners[1]],
                                                            at[corners[2]], job->greatest_radius);
}

static void trim_faces(void *context, Slice slice) {
    const Trimming *job = context;
    for (Face *face = job->mesh->faces + slice.lo; face < job->mesh->faces + slice.hi; face++)
        if (face->label != NOT_IN_REGION && is_too_large(job, face->corners))
            face->label = NOT_IN_REGION;
}

void trim_region(SiteMesh *sites, double longest_edge, double greatest_radius) {
    if (longest_edge > 0 || greatest_radius > 0)
        parallel_slices(sites->mesh.face_count, trim_faces,
                        &(Trimming){&sites->mesh, longest_edge, greatest_radius});
}

static bool place_given_segments(SiteMesh *sites, const Graph *segments, Fault *fault) {
    Constraints given = {.segments = NEW(Constraint, segments->count),
                         .count = (Index)segments->count};
    for (Index i = 0; i < given.count; i++)
        given.segments[i] = (Constraint){segments->edges[i].a, segments->edges[i].b, NO_INDEX};
    Placement placement;
    bool valid =
        place_segments(sites, &given, 0, &placement) ||
        FAULT(fault, "segments", placement.conflict[1], "this segment crosses %u %u",
              segments->edges[placement.conflict[0]].a, segments->edges[placement.conflict[0]].b);
    for (size_t i = 0; valid && i < placement.count; i++) {
        const Edge whole = segments->edges[placement.pieces[i].segment];
        valid = placement.pieces[i].ends == pair_key(whole.a, whole.b) ||
                FAULT(fault, "segments", placement.pieces[i].segment,
                      "a vertex is inside this segment");
    }
    placement_release(&placement);
    constraints_release(&given);
    return valid;
}

typedef struct {
    const SiteMesh *sites;
    const Cdt *cdt;
} FaceMatching;

/* Labels the face of a triangle; true if there is none. No two triangles are the same. */
static bool lacks_face(const void *context, size_t i) {
    const FaceMatching *job = context;
    const Mesh *mesh = &job->sites->mesh;
    const Index *vertex = job->sites->vertex;
    const Triangle t = job->cdt->dt.triangles[i];
    const HalfEdge edge = mesh_find_edge(mesh, vertex[t.a], vertex[t.b]);
    if (edge == NO_INDEX || apex_of(mesh, edge) != vertex[t.c])
        return true;
    const Index *labels = job->cdt->fills ? job->cdt->fills : job->cdt->owners;
    mesh->faces[face_of(edge)].label = IN_REGION + (labels ? labels[i] : 0);
    return false;
}

bool mesh_of_cdt(const Sites *sites, const Cdt *cdt, SiteMesh *made, Fault *fault) {
    Sites own = {.at = sites->at, .count = sites->count};
    *made = mesh_of_sites(&own);
    release(own.duplicates);
    if (own.duplicate_count != sites->duplicate_count)
        return FAULT(fault, "duplicates", WHOLE_SECTION, "not all duplicates are listed");
    if (!place_given_segments(made, &cdt->segments, fault))
        return false;
    const size_t i = parallel_find(cdt->dt.triangle_count, lacks_face, &(FaceMatching){made, cdt});
    return i == cdt->dt.triangle_count ||
           FAULT(fault, "triangles", i, "this triangle is not constrained Delaunay");
}

void fix_borders(Mesh *mesh) {
    for (Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (unsigned k = 0; k < 3; k++)
            face->fixed |= (uint32_t)(face->label != mesh->faces[face_of(face->twins[k])].label)
                           << k;
}

/* The centroid of a patch's largest face is the likeliest to stay inside when it is rounded. */
PatchSeed *find_patch_seeds(SiteMesh *sites, Index *count) {
    Mesh *mesh = &sites->mesh;
    Index *labels = NEW(Index, mesh->face_count);
    for (FaceNumber face = 0; face < mesh->face_count; face++)
        labels[face] = mesh->faces[face].label;
    const Patches patches = find_patches(mesh);
    PatchSeed *seeds = NEW(PatchSeed, patches.count);
    Scaled *largest = NEW_ZEROED(Scaled, patches.count);
    for (FaceNumber face = 0; face < mesh->face_count; face++) {
        const Index patch = mesh->faces[face].label, *corners = mesh->faces[face].corners;
        if (!patch)
            continue;
        const Point a = mesh->at[corners[0]], b = mesh->at[corners[1]], c = mesh->at[corners[2]];
        const Scaled area = doubled_area(a, b, c);
        if (scaled_ratio(largest[patch], area) >= 1)
            continue;
        largest[patch] = area;
        seeds[patch] = (PatchSeed){centroid_of(a, b, c), labels[face]};
    }
    *count = 0;
    for (Index patch = 1; patch < patches.count; patch++)
        if (largest[patch].mantissa != 0)
            seeds[(*count)++] = seeds[patch];
    RELEASE_ALL(largest, labels, patches.items);
    return seeds;
}

Index first_hidden_polygon(const SiteMesh *sites, const Constraints *given, Index *count) {
    bool *owns = NEW_ZEROED(bool, IN_REGION + sites->row_count);
    Index first = NO_INDEX;
    *count = 0;
    for (FaceNumber face = 0; face < sites->mesh.face_count; face++)
        owns[sites->mesh.faces[face].label] = true;
    for (Index i = given->polygon_count; i--;)
        if (!owns[IN_REGION + given->polygon_rows[i]])
            first = i, ++*count;
    release(owns);
    return first;
}
