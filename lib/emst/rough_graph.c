#include "emst/rough_graph.h"

#include "base/memory.h"
#include "base/threads.h"

#include <stdatomic.h>

enum { BATCH = SIZED(1024, 4) };

typedef struct {
    const Point *at;
    RoughGraph graph;
    const Triangle *triangles;
    atomic_size_t count;
} Measuring;

static void measure_edges(void *context, Slice slice) {
    const Measuring *job = context;
    const Edge *edges = job->graph.edges;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        PREFETCH(&job->at[edges[MIN(i + 2 * PREFETCH_DISTANCE, slice.hi - 1)].b]);
        job->graph.keys[i] = rough_key(length_key(job->at[edges[i].a], job->at[edges[i].b]));
    }
}

RoughGraph rough_graph(const Sites *sites, const Graph *graph) {
    Measuring job = {.at = sites->at,
                     .graph = {NEW(Edge, graph->count), NEW(RoughKey, graph->count), graph->count}};
    if (graph->count)
        memcpy(job.graph.edges, graph->edges, graph->count * sizeof(Edge));
    parallel_slices(graph->count, measure_edges, &job);
    return job.graph;
}

/* An edge is taken from the triangle in which it ascends. The corners are fetched in a loop of
 * their own, where many loads overlap. */
static void prune_batch(Measuring *job, const Triangle *triangles, size_t size) {
    Point corners[BATCH][3];
    Edge edges[2 * BATCH];
    RoughKey keys[2 * BATCH];
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        corners[i][0] = job->at[triangles[i].a];
        corners[i][1] = job->at[triangles[i].b];
        corners[i][2] = job->at[triangles[i].c];
    }
    for (size_t i = 0; i < size; i++) {
        const Triangle t = triangles[i];
        const Point *p = corners[i];
        const LengthKey ab = length_key(p[0], p[1]), bc = length_key(p[1], p[2]),
                        ca = length_key(p[2], p[0]);
        edges[count] = (Edge){t.a, t.b};
        keys[count] = rough_key(ab);
        count += !surely_shorter(MAX(bc, ca), ab);
        edges[count] = (Edge){t.b, t.c};
        keys[count] = rough_key(bc);
        count += (size_t)(t.b < t.c) & (size_t)!surely_shorter(MAX(ab, ca), bc);
    }
    const size_t place = atomic_fetch_add(&job->count, count);
    memcpy(job->graph.edges + place, edges, count * sizeof *edges);
    memcpy(job->graph.keys + place, keys, count * sizeof *keys);
}

static void prune_slice(void *context, Slice slice) {
    Measuring *job = context;
    for (size_t lo = slice.lo; lo < slice.hi; lo += BATCH)
        prune_batch(job, job->triangles + lo, MIN(BATCH, slice.hi - lo));
}

RoughGraph short_sides(const Sites *sites, const Triangulation *dt) {
    const size_t room = 2 * (size_t)dt->triangle_count + dt->hull_count;
    const RoughGraph graph = {NEW(Edge, room), NEW(RoughKey, room), 0};
    Measuring job = {sites->at, graph, dt->triangles, hull_edges(dt, graph.edges)};
    parallel_slices(job.count, measure_edges, &job);
    parallel_slices(dt->triangle_count, prune_slice, &job);
    return (RoughGraph){graph.edges, graph.keys, job.count};
}

void rough_graph_release(RoughGraph *graph) {
    RELEASE_ALL(graph->edges, graph->keys);
    *graph = (RoughGraph){0};
}

bool fault_unconnected_triangles(Fault *fault) {
    return FAULT(fault, "triangles", WHOLE_SECTION, "the triangles do not connect all vertices");
}
