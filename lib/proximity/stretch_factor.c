#include "proximity/stretch_factor.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/sites.h"
#include "base/threads.h"
#include "exact/edge_order.h"
#include "proximity/paths.h"

#include <math.h>

/* Each task pays once for a search's arrays. */
enum { MOST_TASKS = 16 };

typedef struct {
    const Sites *sites;
    Network network;
    Index *vertices, sources; /* the first are the sources */
    StretchFactor worst[MOST_TASKS];
} StretchSampling;

static void keep_worse(StretchFactor *worst, StretchFactor other) {
    if (other.ratio > worst->ratio ||
        (other.ratio == worst->ratio &&
         pair_key(other.witness.a, other.witness.b) < pair_key(worst->witness.a, worst->witness.b)))
        *worst = other;
}

static void survey_sources(void *context, size_t task) {
    StretchSampling *survey = context;
    Paths paths = {.network = &survey->network};
    StretchFactor worst = {0, {NO_INDEX, NO_INDEX}};
    for (size_t i = task; i < survey->sources; i += MOST_TASKS) {
        const Index from = survey->vertices[i];
        find_paths(&paths, from, INFINITY);
        for (Index k = 0; k < vertex_count(survey->sites); k++) {
            const Index to = survey->vertices[k];
            if (to != from)
                keep_worse(&worst, (StretchFactor){paths.distance[to] /
                                                       direct_length(survey->sites, from, to),
                                                   {MIN(from, to), MAX(from, to)}});
        }
    }
    survey->worst[task] = worst;
    paths_release(&paths);
}

StretchFactor measure_stretch_factor(const Sites *sites, const Graph *graph, Index sources) {
    const Index count = vertex_count(sites);
    StretchSampling survey = {.sites = sites,
                              .network = network_of(sites, graph, INFINITY),
                              .vertices = vertex_rows(sites),
                              .sources = MIN(sources, count)};
    Random random = {1};
    for (Index i = 0; sources < count && i < sources; i++) {
        const Index chosen = i + (Index)random_below(&random, count - i);
        SWAP(Index, survey.vertices[i], survey.vertices[chosen]);
    }
    parallel_for(MOST_TASKS, survey_sources, &survey);
    for (size_t task = 1; task < MOST_TASKS; task++)
        keep_worse(survey.worst, survey.worst[task]);
    network_release(&survey.network);
    release(survey.vertices);
    return (StretchFactor){MAX(survey.worst->ratio, 1), survey.worst->witness};
}

static void keep_shorter(const Metric *metric, KeyedEdge *least, Index a, Index b) {
    const KeyedEdge edge = keyed_edge(metric->at, a, b);
    if (edge_precedes(metric, &edge, least))
        *least = edge;
}

Edge closest_pair_in(const Sites *sites, const Graph *graph, double stretch) {
    const Metric metric = {sites->at, NULL, 0};
    KeyedEdge least = keyed_edge(sites->at, graph->edges->a, graph->edges->b);
    for (size_t i = 1; i < graph->count; i++)
        keep_shorter(&metric, &least, graph->edges[i].a, graph->edges[i].b);
    /* The margin outweighs all rounding. It only adds candidates, which are compared exactly. */
    const long double limit = direct_length(sites, least.a, least.b) * stretch * (1 + 0x1p-20);
    Network network = network_of(sites, graph, limit);
    Paths paths = {.network = &network};
    for (Index from = 0; from < sites->count; from++) {
        find_paths(&paths, from, limit);
        for (Index i = 0; i < paths.reached_count; i++)
            if (paths.reached[i] > from)
                keep_shorter(&metric, &least, from, paths.reached[i]);
    }
    paths_release(&paths);
    network_release(&network);
    return (Edge){MIN(least.a, least.b), MAX(least.a, least.b)};
}
