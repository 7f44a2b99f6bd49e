/* The forest of a dense graph's shortest edges joins most of it. A longer edge within one of those
 * trees is the longest of a cycle, and goes (as in Osipov, Sanders and Singler, 2009). */
#include "base/adjacency.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "emst/boruvka.h"
#include "exact/lengths.h"

enum { DENSE_DEGREE = SIZED(12, 5), SHORT_DEGREE = 4, SAMPLES = 1 << 12 }; /* in edges a row */

typedef struct {
    const Point *at;
    const Edge *edges;
    LengthKey limit;
    SetLink *trees;
    Graph *short_edges, *others; /* of each slice; the others stay whatever the trees are */
} Thinning;

static LengthKey choose_limit(const Sites *sites, const Graph *graph) {
    Keyed *sample = NEW(Keyed, SAMPLES);
    for (size_t i = 0; i < SAMPLES; i++) {
        const Edge edge = graph->edges[scramble(i) % graph->count];
        sample[i] = (Keyed){.key = length_key(sites->at[edge.a], sites->at[edge.b])};
    }
    sort_keyed(sample, SAMPLES);
    const LengthKey limit =
        sample[(uint64_t)SAMPLES * SHORT_DEGREE * sites->count / graph->count].key;
    release(sample);
    return limit;
}

/* The limit lies just beyond a sample, so that its ties are short. */
static void find_short_edges(void *context, Slice slice) {
    const Thinning *job = context;
    Edge found[SLICE_ITEMS];
    size_t count = 0;
    Graph *others = &job->others[slice.index];
    for (size_t i = slice.lo; i < slice.hi; i++) {
        PREFETCH(&job->at[job->edges[MIN(i + 3 * PREFETCH_DISTANCE, slice.hi - 1)].b]);
        const Edge edge = job->edges[i];
        found[count] = edge;
        const LengthKey key = length_key(job->at[edge.a], job->at[edge.b]);
        count += surely_shorter(key, job->limit);
        if (!LIKELY(keys_differ_by(key, job->limit, 2 * KEY_ERROR)))
            PUSH(others->edges, others->count, edge);
    }
    job->short_edges[slice.index] =
        (Graph){memcpy(NEW(Edge, count), found, count * sizeof *found), count};
}

static void find_bridges(void *context, Slice slice) {
    const Thinning *job = context;
    Graph *others = &job->others[slice.index];
    for (size_t i = slice.lo; i < slice.hi; i++) {
        PREFETCH(&job->trees[job->edges[MIN(i + 2 * PREFETCH_DISTANCE, slice.hi - 1)].b]);
        if (sets_find(job->trees, job->edges[i].a) != sets_find(job->trees, job->edges[i].b))
            PUSH(others->edges, others->count, job->edges[i]);
    }
}

Graph spanning_forest(const Sites *sites, const Graph *graph) {
    if (graph->count <= (uint64_t)DENSE_DEGREE * sites->count)
        return boruvka_forest(sites, graph);
    const size_t slices = slice_count(graph->count);
    Thinning job = {.at = sites->at,
                    .edges = graph->edges,
                    .limit = choose_limit(sites, graph) + 16 * KEY_ERROR,
                    .trees = sets_new(sites->count),
                    .short_edges = NEW(Graph, slices),
                    .others = NEW_ZEROED(Graph, slices + 1)};
    parallel_slices(graph->count, find_short_edges, &job);
    Graph edges = joined_graphs(job.short_edges, slices);
    const Graph first = boruvka_forest(sites, &edges);
    job.others[slices] = first;
    release(edges.edges);
    for (size_t i = 0; i < first.count; i++)
        sets_join(job.trees, first.edges[i].a, first.edges[i].b);
    parallel_slices(graph->count, find_bridges, &job);
    edges = joined_graphs(job.others, slices + 1);
    const Graph forest = boruvka_forest(sites, &edges);
    RELEASE_ALL(job.trees, edges.edges);
    return forest;
}
