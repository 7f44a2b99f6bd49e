/* Lemma 4.16: the edges fall into sets E_i by the exponent of their length, and Borůvka phases use
 * up one set before the next. */
#include "base/memory.h"
#include "base/steps.h"
#include "base/union_find.h"
#include "emst/paper/supergraph.h"

typedef struct {
    const Metric *metric;
    const KeyedEdge *edges;
    SetLink *sets;
    Index *least; /* for each component, its least edge in this phase */
    KeyedGraph tree;
} Extraction;

/* An edge of the supergraph that may yet join the tree. */
typedef union {
    struct {
        uint64_t key; /* its set E_i at first, and after a clean-up its two components */
        Index edge;
    };
    Keyed keyed;
} OpenEdge;

/* Drops edges inside a component, and all but the least between two. */
static size_t clean_up(const Extraction *run, OpenEdge *items, size_t count) {
    size_t open = 0, kept = 0;
    for (size_t i = 0; i < count; i++) {
        const Index u = sets_find(run->sets, run->edges[items[i].edge].a),
                    v = sets_find(run->sets, run->edges[items[i].edge].b);
        if (u != v)
            items[open++] =
                (OpenEdge){.key = pair_key(MIN(u, v), MAX(u, v)), .edge = items[i].edge};
    }
    sort_keyed(AS_KEYED(items), open);
    for (size_t i = 0; i < open; i++)
        if (!kept || items[i].key != items[kept - 1].key)
            items[kept++] = items[i];
        else if (edge_precedes(run->metric, &run->edges[items[i].edge],
                               &run->edges[items[kept - 1].edge]))
            items[kept - 1] = items[i];
    return kept;
}

static Index component_at(OpenEdge item, size_t end) {
    return (Index)(item.key >> 32 * end);
}

static void boruvka_phase(Extraction *run, const OpenEdge *items, size_t count) {
    for (size_t i = 0; i < 2 * count; i++) {
        Index *least = &run->least[component_at(items[i / 2], i % 2)];
        if (*least == NO_INDEX ||
            edge_precedes(run->metric, &run->edges[items[i / 2].edge], &run->edges[*least]))
            *least = items[i / 2].edge;
    }
    for (size_t i = 0; i < 2 * count; i++) {
        Index *least = &run->least[component_at(items[i / 2], i % 2)];
        if (*least != NO_INDEX && sets_join(run->sets, run->edges[*least].a, run->edges[*least].b))
            run->tree.edges[run->tree.count++] = run->edges[*least];
        *least = NO_INDEX;
    }
}

KeyedGraph extract_tree(const Metric *metric, Index vertices, KeyedGraph supergraph) {
    Extraction run = {metric,
                      supergraph.edges,
                      sets_new(vertices),
                      new_unset_indices(vertices),
                      {NEW(KeyedEdge, vertices), 0}};
    OpenEdge *items = NEW(OpenEdge, supergraph.count);
    for (Index i = 0; i < supergraph.count; i++)
        items[i] = (OpenEdge){
            .key = order_key(length_level(metric->at[run.edges[i].a], metric->at[run.edges[i].b])),
            .edge = i};
    sort_keyed(AS_KEYED(items), supergraph.count);
    for (size_t lo = 0, hi; lo < supergraph.count; lo = hi) {
        hi = end_of_equal_keys(AS_KEYED(items), lo, supergraph.count);
        for (size_t count = hi - lo; count; boruvka_phase(&run, items + lo, count)) {
            count_steps(count);
            count = clean_up(&run, items + lo, count);
        }
    }
    release(items);
    release(run.sets);
    release(run.least);
    release(supergraph.edges);
    return run.tree;
}

Graph paper_spanning_tree(Cells *cells) {
    const Graph pairs = collect_pairs(cells, false);
    if (!cells->parent)
        cells_find_parents(cells);
    const KeyedGraph supergraph =
        build_supergraph(cells, &pairs, ALL_CONES, &(SupergraphCounts){0});
    release(pairs.edges);
    const Metric metric = {cells->leaves, cells->tree->order, cells->exact_below};
    const KeyedGraph keyed = extract_tree(&metric, cells->tree->leaf_count, supergraph);
    const Graph tree = {NEW(Edge, keyed.count), keyed.count};
    for (size_t i = 0; i < tree.count; i++)
        tree.edges[i] = (Edge){keyed.edges[i].a, keyed.edges[i].b};
    release(keyed.edges);
    return tree;
}
