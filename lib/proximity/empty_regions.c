/* A Delaunay edge has another vertex in its closed disc only if one of its two apexes is there.
 *
 * A vertex in an edge's lune is also in the lunes of a chain of edges that leads there from one of
 * its own faces (Jaromczyk and Kowaluk, 1987). Of the two further sides of the next face, that can
 * only be the longer. So all chains run in one forest, and they skip what is struck out already:
 * each test either strikes out a half-edge or ends a chain. */
#include "proximity/empty_regions.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/threads.h"
#include "delaunay/local_mesh.h"
#include "exact/bisectors.h"
#include "exact/lengths.h"

typedef struct {
    const Mesh *mesh;
    RegionRule rule;
    HalfEdge *onward; /* a half-edge itself while it stands; else a later one, or NO_INDEX */
} Elimination;

static bool is_in_region(const Elimination *job, HalfEdge edge, Index vertex) {
    const Point *at = job->mesh->at, a = at[origin_of(job->mesh, edge)],
                b = at[target_of(job->mesh, edge)], p = at[vertex];
    return job->rule == RULE_GABRIEL
               ? dot_sign(p, a, p, b) <= 0
               : compare_lengths(p, a, a, b) < 0 && compare_lengths(p, b, a, b) < 0;
}

static void test_apexes(void *context, Slice slice) {
    const Elimination *job = context;
    for (FaceNumber face = (FaceNumber)slice.lo; face < slice.hi; face++)
        for (HalfEdge edge = side_of(face, 0); edge < side_of(face, 3); edge++)
            job->onward[edge] =
                !is_ghost(job->mesh, face) && is_in_region(job, edge, apex_of(job->mesh, edge))
                    ? NO_INDEX
                    : edge;
}

static HalfEdge next_in_chain(const Mesh *mesh, HalfEdge edge) {
    const HalfEdge twin = twin_of(mesh, edge);
    if (is_ghost(mesh, face_of(twin)))
        return NO_INDEX;
    const Point apex = mesh->at[apex_of(mesh, twin)];
    return compare_lengths(mesh->at[origin_of(mesh, edge)], apex, mesh->at[target_of(mesh, edge)],
                           apex) > 0
               ? next_side(twin)
               : previous_side(twin);
}

static HalfEdge first_standing(HalfEdge *onward, HalfEdge edge) {
    while (edge != NO_INDEX && onward[edge] != edge) {
        if (onward[edge] != NO_INDEX)
            onward[edge] = onward[onward[edge]];
        edge = onward[edge];
    }
    return edge;
}

/* Only a half-edge that its own apex strikes out starts a chain. */
static void follow_chains(Elimination *job) {
    const Mesh *mesh = job->mesh;
    const HalfEdge count = side_of(mesh->face_count, 0);
    HalfEdge *starts = job->onward;
    job->onward = new_identity(count);
    for (HalfEdge start = 0; start < count; start++) {
        if (start % 4 == 3 || starts[start] != NO_INDEX)
            continue;
        for (HalfEdge edge = first_standing(job->onward, start);
             edge != NO_INDEX && is_in_region(job, edge, apex_of(mesh, start));) {
            const HalfEdge next = first_standing(job->onward, next_in_chain(mesh, edge));
            job->onward[edge] = next == edge ? NO_INDEX : next;
            edge = job->onward[edge];
        }
    }
    release(starts);
}

bool empty_region_graph(const Sites *sites, const Triangulation *dt, RegionRule rule, Graph *graph,
                        Fault *fault) {
    if (!dt->triangle_count) {
        *graph = triangulation_edges(dt);
        sort_graph(graph);
        return true;
    }
    Mesh mesh;
    Index *row;
    if (!local_mesh(sites, dt, &mesh, &row, fault))
        return false;
    Elimination job = {&mesh, rule, NEW(HalfEdge, side_of(mesh.face_count, 0))};
    parallel_slices(mesh.face_count, test_apexes, &job);
    if (rule == RULE_RELATIVE)
        follow_chains(&job);
    *graph = (Graph){NEW(Edge, 3 * (size_t)sites->count), 0};
    for (FaceNumber face = 0; face < dt->triangle_count; face++)
        for (HalfEdge edge = side_of(face, 0); edge < side_of(face, 3); edge++) {
            const HalfEdge twin = twin_of(&mesh, edge);
            if (edge < twin && job.onward[edge] == edge && job.onward[twin] == twin)
                PUSH(graph->edges, graph->count,
                     (Edge){row[origin_of(&mesh, edge)], row[target_of(&mesh, edge)]});
        }
    sort_graph(graph);
    release(job.onward);
    release(row);
    mesh_release(&mesh);
    return true;
}
