/* The mesh is the constrained Delaunay triangulation of the edges taken so far. The next edge pq is
 * in it, or else its diametral disc has a vertex r that both ends see. Then pr and rq are shorter,
 * and so have been taken: pq cuts off an ear. Edges and ears wait their turn, and are then checked.
 */
#include "proximity/greedy.h"

#include "base/adjacency.h"
#include "base/heap.h"
#include "base/steps.h"
#include "delaunay/half_edges.h"
#include "exact/edge_order.h"
#include "exact/predicates.h"

typedef struct {
    KeyedEdge edge;
    Index tip; /* of an ear, which sees `a` before `b` counterclockwise; or NO_INDEX */
} Diagonal;

typedef struct {
    Mesh mesh;
    Metric metric;
    Diagonal *heap; /* of those that were no edges at the start */
    size_t heap_count;
    Edge *changed;
    size_t changed_count;
    Graph taken;
} Greedy;

static bool diagonal_precedes(const void *metric, const void *left, const void *right) {
    return edge_precedes(metric, &((const Diagonal *)left)->edge, &((const Diagonal *)right)->edge);
}

static void let_wait(Greedy *job, Index a, Index b, Index tip) {
    const Diagonal diagonal = {keyed_edge(job->mesh.at, a, b), tip};
    HEAP_PUSH(job->heap, job->heap_count, &diagonal, diagonal_precedes, &job->metric);
}

/* The next taken edge around the origin, within half a turn and inside the hull; or NO_INDEX. */
static HalfEdge next_taken(const Mesh *mesh, HalfEdge start, bool to_left) {
    const Point *tip = &mesh->at[origin_of(mesh, start)],
                *first = &mesh->at[target_of(mesh, start)];
    HalfEdge edge = start;
    do {
        edge = to_left ? turn_left(mesh, edge) : turn_right(mesh, edge);
        count_steps(1);
        if (target_of(mesh, edge) == OUTSIDE ||
            orientation(tip, first, &mesh->at[target_of(mesh, edge)]) != (to_left ? 1 : -1))
            return NO_INDEX;
    } while (!is_fixed(mesh, edge));
    return edge;
}

/* Two taken edges in turn make an ear if there are free ones between, and all those reach beyond
 * it. */
static void consider_ear(Greedy *job, HalfEdge right, HalfEdge left) {
    const Mesh *mesh = &job->mesh;
    if (right == NO_INDEX || left == NO_INDEX || turn_left(mesh, right) == left)
        return;
    const Index p = target_of(mesh, right), q = target_of(mesh, left);
    for (HalfEdge edge = turn_left(mesh, right); edge != left; edge = turn_left(mesh, edge))
        if (!is_left_of(&mesh->at[q], &mesh->at[p], &mesh->at[target_of(mesh, edge)]))
            return;
    let_wait(job, p, q, origin_of(mesh, right));
}

/* A flip renumbers half-edges, so the five edges that it affects are noted by their ends. */
static void flip(Greedy *job, HalfEdge edge) {
    Mesh *mesh = &job->mesh;
    const Index a = origin_of(mesh, edge), b = target_of(mesh, edge), c = apex_of(mesh, edge),
                d = apex_of(mesh, twin_of(mesh, edge));
    const Edge affected[] = {{a, c}, {c, b}, {b, d}, {d, a}, {c, d}};
    mesh_flip(mesh, edge);
    for (size_t i = 0; i < COUNT_OF(affected); i++)
        PUSH(job->changed, job->changed_count, affected[i]);
    let_wait(job, c, d, NO_INDEX);
}

static bool can_flip(const Mesh *mesh, HalfEdge edge) {
    const Point *c = &mesh->at[apex_of(mesh, edge)],
                *d = &mesh->at[apex_of(mesh, twin_of(mesh, edge))];
    return is_left_of(d, c, &mesh->at[origin_of(mesh, edge)]) &&
           is_left_of(c, d, &mesh->at[target_of(mesh, edge)]);
}

static void restore_delaunay(Greedy *job) {
    while (job->changed_count) {
        const Edge ends = job->changed[--job->changed_count];
        const HalfEdge edge = mesh_find_edge(&job->mesh, ends.a, ends.b);
        if (edge != NO_INDEX && !is_fixed(&job->mesh, edge) && wants_flip(&job->mesh, edge))
            flip(job, edge);
    }
}

/* Flips away the edges that leave the tip into the ear, unless one of them has been taken since.
 * Their ends form a chain beyond the ear, which always has a convex corner. */
static HalfEdge clear_ear(Greedy *job, Diagonal ear) {
    const Mesh *mesh = &job->mesh;
    const HalfEdge first = mesh_find_edge(mesh, ear.tip, ear.edge.a);
    if (target_of(mesh, next_taken(mesh, first, true)) != ear.edge.b)
        return NO_INDEX;
    HalfEdge edge = turn_left(mesh, first);
    while (target_of(mesh, edge) != ear.edge.b)
        if (can_flip(mesh, edge)) {
            const Index before = apex_of(mesh, twin_of(mesh, edge));
            flip(job, edge);
            edge = mesh_find_edge(mesh, ear.tip, before);
            edge = before == ear.edge.a ? turn_left(mesh, edge) : edge;
        } else {
            edge = turn_left(mesh, edge);
        }
    return mesh_find_edge(mesh, ear.edge.a, ear.edge.b);
}

/* Ears are looked for in the finished mesh, since one that is an edge of it is not noted again. */
static void take(Greedy *job, HalfEdge edge) {
    Mesh *mesh = &job->mesh;
    const Edge ends = job->taken.edges[job->taken.count++] =
        (Edge){origin_of(mesh, edge), target_of(mesh, edge)};
    mesh_fix(mesh, edge, true);
    if (job->changed_count) {
        restore_delaunay(job);
        edge = mesh_find_edge(mesh, ends.a, ends.b);
    }
    for (int end = 0; end < 2; end++, edge = twin_of(mesh, edge)) {
        consider_ear(job, edge, next_taken(mesh, edge, true));
        consider_ear(job, next_taken(mesh, edge, false), edge);
    }
}

static void try_diagonal(Greedy *job, Diagonal diagonal) {
    HalfEdge edge = mesh_find_edge(&job->mesh, diagonal.edge.a, diagonal.edge.b);
    if (edge == NO_INDEX && diagonal.tip != NO_INDEX)
        edge = clear_ear(job, diagonal);
    if (edge != NO_INDEX && !is_fixed(&job->mesh, edge))
        take(job, edge);
}

static void take_in_order(Greedy *job, const KeyedGraph *first) {
    const Mesh *mesh = &job->mesh;
    for (size_t next = 0; next < first->count || job->heap_count;) {
        if (next < first->count &&
            (!job->heap_count ||
             edge_precedes(&job->metric, &first->edges[next], &job->heap->edge))) {
            const KeyedEdge later = first->edges[MIN(next + 8, first->count - 1)],
                            soon = first->edges[MIN(next + 4, first->count - 1)];
            PREFETCH(&mesh->leaving[later.a]);
            PREFETCH(&mesh->leaving[later.b]);
            PREFETCH(&mesh->faces[face_of(mesh->leaving[soon.a])]);
            PREFETCH(&mesh->faces[face_of(mesh->leaving[soon.b])]);
            try_diagonal(job, (Diagonal){first->edges[next++], NO_INDEX});
        } else {
            const Diagonal least = job->heap[0];
            HEAP_POP(job->heap, job->heap_count, diagonal_precedes, &job->metric);
            try_diagonal(job, least);
        }
    }
}

bool greedy_triangulation(const Sites *sites, const Triangulation *dt, Graph *graph, Fault *fault) {
    *graph = triangulation_edges(dt);
    if (dt->triangle_count) {
        const KeyedGraph first = sorted_by_length(sites, graph);
        Greedy job = {.mesh = mesh_new(sites->at, sites->count),
                      .metric = {sites->at, NULL, exact_key_limit(sites->at, sites->count)},
                      .taken = {graph->edges, 0}};
        const bool is_sound = mesh_set_faces(&job.mesh, dt, fault);
        if (is_sound)
            take_in_order(&job, &first);
        INVARIANT(!is_sound || job.taken.count == graph->count);
        mesh_release(&job.mesh);
        RELEASE_ALL(first.edges, job.heap, job.changed, is_sound ? NULL : graph->edges);
        if (!is_sound)
            return false;
    }
    sort_graph(graph);
    return true;
}
