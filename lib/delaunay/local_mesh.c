#include "delaunay/local_mesh.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "exact/morton_order.h"

enum { PROBES = 256, NEAR_ROWS = 1 << 15 };

typedef struct {
    const Triangle *triangles;
    const Index *vertex;
    Triangle *items;
} MeshRenumbering;

static bool is_scattered(const Triangulation *dt) {
    size_t far = 0;
    for (size_t i = 0; i < PROBES && dt->triangle_count; i++) {
        const Triangle t = dt->triangles[i * dt->triangle_count / PROBES];
        far += MAX(t.b, t.c) - t.a > NEAR_ROWS;
    }
    return far > PROBES / 4;
}

static void renumber_slice(void *context, Slice slice) {
    const MeshRenumbering job = *(const MeshRenumbering *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Triangle t = job.triangles[i], ahead = job.triangles[MIN(i + 16, slice.hi - 1)];
        PREFETCH(&job.vertex[ahead.b]);
        PREFETCH(&job.vertex[ahead.c]);
        job.items[i] = least_first(job.vertex[t.a], job.vertex[t.b], job.vertex[t.c]);
    }
}

static bool mesh_in_z_order(const Sites *sites, const Triangulation *dt, Mesh *mesh, Index **row) {
    Index *rows = sites->duplicate_count ? vertex_rows(sites) : NULL;
    const Sequence sorted = z_sort(sites->at, rows, vertex_count(sites));
    Index *vertex = NEW(Index, sites->count);
    for (Index i = 0; i < sorted.count; i++)
        vertex[sorted.number[i]] = i;
    Triangulation local = {NEW(Triangle, dt->triangle_count), dt->triangle_count,
                           NEW(Index, dt->hull_count), dt->hull_count};
    for (Index i = 0; i < dt->hull_count; i++)
        local.hull[i] = vertex[dt->hull[i]];
    MeshRenumbering job = {dt->triangles, vertex, local.triangles};
    parallel_slices(dt->triangle_count, renumber_slice, &job);
    sort_triangles(&local);
    *mesh = mesh_new(sorted.at, sorted.count);
    *row = sorted.number;
    release(sorted.at);
    release(vertex);
    release(rows);
    const bool valid = mesh_set_faces(mesh, &local, &(Fault){0});
    triangulation_release(&local);
    return valid;
}

/* A fault is found again by the stream's own numbers, so that it names the right row. */
bool local_mesh(const Sites *sites, const Triangulation *dt, Mesh *mesh, Index **row,
                Fault *fault) {
    if (is_scattered(dt) && mesh_in_z_order(sites, dt, mesh, row))
        return true;
    *mesh = mesh_new(sites->at, sites->count);
    *row = new_identity(sites->count);
    return !dt->triangle_count || mesh_set_faces(mesh, dt, fault);
}
