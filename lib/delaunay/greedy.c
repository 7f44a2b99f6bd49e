/* The mesh is the constrained Delaunay triangulation of the edges taken so far. The next edge pq is
 * in it, or else its diametral disc has a vertex r that both ends see. Then pr and rq are shorter,
 * and so have been taken: pq cuts off an ear. Edges and ears wait their turn, and are then checked.
 */
#include "delaunay/greedy.h"

#include "base/adjacency.h"
#include "base/heap.h"
#include "base/steps.h"
#include "base/word_map.h"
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
    /* A vertex is crowded once a turn around it was long. From then on each of its taken edges
     * knows the next on either side: the maps lead from the vertex and one far end to the next,
     * plus 1. */
    bool *is_crowded;
    WordMap beside[2];
} Greedy;

typedef enum { LEFTWARD, RIGHTWARD } Sense;

enum { LONG_TURN = SIZED(32, 3) };

static bool diagonal_precedes(const void *metric, const void *left, const void *right) {
    return edge_precedes(metric, &((const Diagonal *)left)->edge, &((const Diagonal *)right)->edge);
}

static void let_wait(Greedy *job, Index a, Index b, Index tip) {
    const Diagonal diagonal = {keyed_edge(job->mesh.at, a, b), tip};
    HEAP_PUSH(job->heap, job->heap_count, &diagonal, diagonal_precedes, &job->metric);
}

static HalfEdge turn_around(const Mesh *mesh, HalfEdge edge, Sense sense) {
    count_steps(1);
    return sense == LEFTWARD ? turn_left(mesh, edge) : turn_right(mesh, edge);
}

/* The way out of the hull counts as taken, since no ear reaches across it. */
static bool is_taken(const Mesh *mesh, HalfEdge edge) {
    return is_fixed(mesh, edge) || target_of(mesh, edge) == OUTSIDE;
}

static void note_beside(Greedy *job, Index tip, Index end, Sense sense, Index next) {
    word_map_put(&job->beside[sense], pair_key(tip, end), (uint64_t)next + 1);
    word_map_put(&job->beside[!sense], pair_key(tip, next), (uint64_t)end + 1);
}

/* Finds the far ends of the taken edges on both sides of a new one, by Sense. It turns both ways at
 * once. At a crowded vertex the first that is met knows the other, so only the narrower side costs.
 * At any other vertex it returns the edge on the right. */
static HalfEdge find_flanks(Greedy *job, HalfEdge edge, Index flanks[2]) {
    const Mesh *mesh = &job->mesh;
    const Index tip = origin_of(mesh, edge);
    HalfEdge reached[2] = {edge, edge};
    Sense first = RIGHTWARD;
    Index turns = 0;
    do {
        first = !first;
        reached[first] = turn_around(mesh, reached[first], first);
        turns++;
    } while (!is_taken(mesh, reached[first]));
    const Sense second = !first;
    flanks[first] = target_of(mesh, reached[first]);
    const uint64_t known =
        job->is_crowded[tip] ? word_map_get(&job->beside[second], pair_key(tip, flanks[first])) : 0;
    if (!known)
        do {
            reached[second] = turn_around(mesh, reached[second], second);
            turns++;
        } while (!is_taken(mesh, reached[second]));
    flanks[second] = known ? (Index)(known - 1) : target_of(mesh, reached[second]);
    job->is_crowded[tip] |= turns > LONG_TURN;
    for (Sense sense = LEFTWARD; job->is_crowded[tip] && sense <= RIGHTWARD; sense++)
        note_beside(job, tip, target_of(mesh, edge), sense, flanks[sense]);
    return reached[RIGHTWARD];
}

/* Whether the edges left of a taken one, up to that with the end q, are free and reach beyond the
 * ear. */
static bool is_open_ear(const Mesh *mesh, HalfEdge right, Index q) {
    const Point *p = &mesh->at[target_of(mesh, right)];
    for (HalfEdge edge = turn_around(mesh, right, LEFTWARD); target_of(mesh, edge) != q;
         edge = turn_around(mesh, edge, LEFTWARD))
        if (is_taken(mesh, edge) || !is_left_of(&mesh->at[q], p, &mesh->at[target_of(mesh, edge)]))
            return false;
    return true;
}

/* Two taken edges in turn, within half a turn, may make an ear. At a crowded vertex most such are
 * split before their turn comes, so they wait untested. Elsewhere `right` is the edge to p. */
static void consider_ear(Greedy *job, Index tip, Index p, Index q, HalfEdge right) {
    const Mesh *mesh = &job->mesh;
    if (p == OUTSIDE || q == OUTSIDE || !is_left_of(&mesh->at[tip], &mesh->at[p], &mesh->at[q]))
        return;
    if (job->is_crowded[tip] ||
        (target_of(mesh, turn_left(mesh, right)) != q && is_open_ear(mesh, right, q)))
        let_wait(job, p, q, tip);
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
    const uint64_t known = word_map_get(&job->beside[LEFTWARD], pair_key(ear.tip, ear.edge.a));
    if (known && known - 1 != ear.edge.b)
        return NO_INDEX;
    const HalfEdge first = mesh_find_edge(mesh, ear.tip, ear.edge.a);
    if (!is_open_ear(mesh, first, ear.edge.b))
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
    const Edge ends = {origin_of(mesh, edge), target_of(mesh, edge)};
    job->taken.edges[job->taken.count++] = ends;
    mesh_fix(mesh, edge, true);
    if (job->changed_count) {
        restore_delaunay(job);
        edge = mesh_find_edge(mesh, ends.a, ends.b);
    }
    for (int end = 0; end < 2; end++, edge = twin_of(mesh, edge)) {
        const Index tip = origin_of(mesh, edge), far = target_of(mesh, edge);
        Index flanks[2];
        const HalfEdge right = find_flanks(job, edge, flanks);
        consider_ear(job, tip, far, flanks[LEFTWARD], edge);
        consider_ear(job, tip, flanks[RIGHTWARD], far, right);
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
                      .taken = {graph->edges, 0},
                      .is_crowded = NEW_ZEROED(bool, sites->count)};
        const bool is_sound = mesh_set_faces(&job.mesh, dt, fault);
        if (is_sound)
            take_in_order(&job, &first);
        INVARIANT(!is_sound || job.taken.count == graph->count);
        mesh_release(&job.mesh);
        word_map_release(&job.beside[LEFTWARD]);
        word_map_release(&job.beside[RIGHTWARD]);
        RELEASE_ALL(first.edges, job.is_crowded, job.heap, job.changed,
                    is_sound ? NULL : graph->edges);
        if (!is_sound)
            return false;
    }
    sort_graph(graph);
    return true;
}
