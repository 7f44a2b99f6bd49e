/* The mesh is the constrained Delaunay triangulation of the edges taken so far. The next edge pq is
 * in it, or else its diametral disc has a vertex r that both ends see. Then pr and rq are shorter,
 * and so have been taken: pq cuts off an ear. Edges and ears wait their turn, and are then checked.
 */
#include "delaunay/greedy.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/steps.h"
#include "base/word_map.h"
#include "delaunay/diagonal_queue.h"
#include "delaunay/local_mesh.h"
#include "exact/edge_order.h"
#include "exact/predicates.h"

typedef struct {
    Mesh mesh;
    Metric metric;
    DiagonalQueue waiting; /* those that were no edges at the start */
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

static void let_wait(Greedy *job, Index a, Index b, Index tip) {
    queue_diagonal(&job->waiting, (Diagonal){keyed_edge(job->mesh.at, a, b), tip});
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

/* Edges come by length, and so from all over the mesh. In a local mesh a vertex's faces and
 * neighbours lie near its own, and are fetched with it. */
static HOT_INLINE void fetch_ahead(const Mesh *mesh, KeyedEdge later, KeyedEdge soon) {
    enum { LINE = 64, FACE_LINES = 3 };
    for (int end = 0; end < 2; end++) {
        const Index vertex = end ? later.b : later.a;
        PREFETCH(&mesh->leaving[vertex]);
        PREFETCH(&mesh->at[vertex]);
        PREFETCH(&mesh->at[MAX(vertex, 4) - 4]);
        PREFETCH(&mesh->at[MIN(vertex + 4, mesh->vertex_count - 1)]);
        const size_t place = face_of(mesh->leaving[end ? soon.b : soon.a]) * sizeof(Face),
                     last = (mesh->face_count - 1) * sizeof(Face),
                     reach = (size_t)FACE_LINES * LINE;
        for (size_t offset = 0; offset <= 2 * reach; offset += LINE)
            PREFETCH((const char *)mesh->faces + MIN(MAX(place, reach) - reach + offset, last));
    }
}

static void take_in_order(Greedy *job, const KeyedGraph *first) {
    const Diagonals *due = &job->waiting.due;
    for (size_t next = 0; next <= first->count; next++) {
        const KeyedEdge *edge = next < first->count ? &first->edges[next] : NULL;
        for (Diagonal diagonal; take_first_diagonal(&job->waiting, edge, &diagonal);) {
            const size_t coming = job->waiting.next_due;
            if (coming + 8 < due->count)
                fetch_ahead(&job->mesh, due->items[coming + 8].edge, due->items[coming + 3].edge);
            try_diagonal(job, diagonal);
        }
        if (next + 8 < first->count)
            fetch_ahead(&job->mesh, edge[8], edge[3]);
        if (edge)
            try_diagonal(job, (Diagonal){*edge, NO_INDEX});
    }
}

/* The triangulation's edges by length, between the vertices of the mesh. */
static KeyedGraph first_edges(const Sites *sites, const Graph *graph, const Mesh *mesh,
                              const Index *row) {
    const KeyedGraph first = sorted_by_length(sites, graph);
    Index *vertex = NEW(Index, sites->count);
    for (Index i = 0; i < mesh->vertex_count; i++)
        vertex[row[i]] = i;
    for (KeyedEdge *edge = first.edges; edge < first.edges + first.count; edge++)
        *edge = (KeyedEdge){edge->key, vertex[edge->a], vertex[edge->b]};
    release(vertex);
    return first;
}

/* Replaces the edges of the mesh, which the graph has by their rows. */
static void take_greedily(Greedy *job, const Sites *sites, const Index *row, const Graph *graph) {
    const KeyedGraph first = first_edges(sites, graph, &job->mesh, row);
    job->metric = (Metric){job->mesh.at, row, exact_key_limit(sites->at, sites->count)};
    job->waiting = diagonal_queue(&job->metric, first.edges->key, first.edges[first.count - 1].key);
    job->taken.edges = graph->edges;
    job->is_crowded = NEW_ZEROED(bool, sites->count);
    take_in_order(job, &first);
    INVARIANT(job->taken.count == graph->count);
    for (Edge *edge = graph->edges; edge < graph->edges + job->taken.count; edge++)
        *edge = (Edge){row[edge->a], row[edge->b]};
    diagonal_queue_release(&job->waiting);
    word_map_release(&job->beside[LEFTWARD]);
    word_map_release(&job->beside[RIGHTWARD]);
    RELEASE_ALL(first.edges, job->is_crowded, job->changed);
}

bool greedy_triangulation(const Sites *sites, const Triangulation *dt, Graph *graph, Fault *fault) {
    Greedy job = {0};
    Index *row;
    const bool is_sound = local_mesh(sites, dt, &job.mesh, &row, fault);
    if (is_sound) {
        *graph = triangulation_edges(dt);
        if (dt->triangle_count)
            take_greedily(&job, sites, row, graph);
        sort_graph(graph);
    }
    mesh_release(&job.mesh);
    release(row);
    return is_sound;
}
