/* In each round every component takes its least edge, and the graph is contracted. A planar graph
 * stays planar, so once parallel edges are gone its edges shrink as fast as its components. */
#include "emst/boruvka.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "exact/edge_order.h"

#include <stdatomic.h>

/* An edge of the contracted graph. Its key decides nearly every comparison. */
typedef struct {
    RoughKey key;
    Index id; /* in the first list of edges */
    Index from, to;
} Arc;

/* A component's least arc so far: its rough key, then its place in the list. */
typedef uint64_t Choice;
#define NO_CHOICE UINT64_MAX

typedef struct {
    Metric metric;
    const Edge *edges;
    Arc *arcs;
    size_t *slice_sizes; /* arcs stay in their slice, at its front */
    size_t slices, arc_count;
    Index rows, component_count;
    unsigned choosers;
    Choice *choices;      /* for each component, in one array for each chooser */
    _Atomic Index *label; /* for each component, the one it becomes */
    bool *is_root;        /* for each component */
    size_t *first_tree;   /* of each slice of components */
    atomic_bool *taken;   /* for each edge */
} Contraction;

enum { MAX_CHOOSERS = 4, PARALLEL_ARCS = SIZED(1 << 16, 16), CROWDED_DEGREE = SIZED(8, 2) };

static HOT_INLINE Index label_of(const Contraction *rounds, Index component) {
    return atomic_load_explicit(&rounds->label[component], memory_order_relaxed);
}

static HOT_INLINE void set_label(const Contraction *rounds, Index component, Index label) {
    atomic_store_explicit(&rounds->label[component], label, memory_order_relaxed);
}

static bool arc_precedes(const Contraction *rounds, const Arc *left, const Arc *right) {
    const Edge e = rounds->edges[left->id], f = rounds->edges[right->id];
    return compare_edges(&rounds->metric, &(KeyedEdge){0, e.a, e.b}, &(KeyedEdge){0, f.a, f.b}) < 0;
}

static HOT_INLINE Choice lesser(const Contraction *rounds, Choice held, Choice offered) {
    /* The upper halves are rough keys, which decide unless they are within 1 of each other. */
    const uint64_t held_key = held >> 32, offered_key = offered >> 32;
    if (LIKELY(keys_differ_by(held_key, offered_key, 2)))
        return MIN(held, offered);
    return held != offered &&
                   arc_precedes(rounds, &rounds->arcs[(Index)offered], &rounds->arcs[(Index)held])
               ? offered
               : held;
}

static HOT_INLINE Choice choice_of(const Arc *arcs, size_t place) {
    return (Choice)arcs[place].key << 32 | place;
}

static void choose(void *context, size_t chooser) {
    const Contraction *rounds = context;
    const Arc *arcs = rounds->arcs;
    Choice *choices = rounds->choices + chooser * rounds->component_count;
    memset(choices, 0xff, rounds->component_count * sizeof *choices);
    for (size_t slice = chooser; slice < rounds->slices; slice += rounds->choosers)
        for (size_t i = slice * SLICE_ITEMS, end = i + rounds->slice_sizes[slice]; i < end; i++) {
            if (i + PREFETCH_DISTANCE < end) {
                PREFETCH(&choices[arcs[i + PREFETCH_DISTANCE].from]);
                PREFETCH(&choices[arcs[i + PREFETCH_DISTANCE].to]);
            }
            choices[arcs[i].from] = lesser(rounds, choices[arcs[i].from], choice_of(arcs, i));
            choices[arcs[i].to] = lesser(rounds, choices[arcs[i].to], choice_of(arcs, i));
        }
}

/* Settles each component's choice. Its label becomes the component at the other end, or NO_INDEX
 * if it has no arcs. */
static void follow_choices(void *context, Slice slice) {
    const Contraction *rounds = context;
    Choice *choices = rounds->choices;
    for (size_t other = 1; other < rounds->choosers; other++)
        for (size_t i = slice.lo; i < slice.hi; i++)
            choices[i] = lesser(rounds, choices[i], choices[other * rounds->component_count + i]);
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Choice soon = choices[MIN(i + PREFETCH_DISTANCE, slice.hi - 1)];
        PREFETCH(&rounds->arcs[soon == NO_CHOICE ? 0 : (Index)soon]);
        set_label(rounds, (Index)i, NO_INDEX);
        if (choices[i] != NO_CHOICE) {
            const Arc arc = rounds->arcs[(Index)choices[i]];
            set_label(rounds, (Index)i, arc.from ^ arc.to ^ (Index)i);
            atomic_store_explicit(&rounds->taken[arc.id], true, memory_order_relaxed);
        }
    }
}

/* The choices form trees, each around one pair that chose each other. The lesser of the two is the
 * root, and its label becomes the flag ROOTED with the tree's number. */
#define ROOTED 0x80000000U

static void find_roots(void *context, Slice slice) {
    const Contraction *rounds = context;
    size_t roots = 0;
    for (Index i = (Index)slice.lo; i < slice.hi; i++) {
        const Index other = label_of(rounds, i);
        const bool is_root = other != NO_INDEX && (label_of(rounds, other) == i) & (i < other);
        rounds->is_root[i] = is_root;
        roots += is_root;
    }
    rounds->first_tree[slice.index] = roots;
}

static void number_roots(void *context, Slice slice) {
    const Contraction *rounds = context;
    Index tree = (Index)rounds->first_tree[slice.index];
    for (Index i = (Index)slice.lo; i < slice.hi; i++) {
        const Index labels[] = {label_of(rounds, i), ROOTED | tree};
        set_label(rounds, i, labels[rounds->is_root[i]]);
        tree += rounds->is_root[i];
    }
}

/* Threads may meet on a path, but all write the same. */
static void spread_labels(void *context, Slice slice) {
    const Contraction *rounds = context;
    for (Index i = (Index)slice.lo; i < slice.hi; i++) {
        PREFETCH(
            &rounds->label[MIN(label_of(rounds, (Index)MIN(i + PREFETCH_DISTANCE, slice.hi - 1)),
                               rounds->component_count)]);
        Index found = label_of(rounds, i);
        while (!(found & ROOTED))
            found = label_of(rounds, found);
        for (Index on_path = i, next; !((next = label_of(rounds, on_path)) & ROOTED);
             on_path = next)
            set_label(rounds, on_path, found);
    }
}

/* Returns how many trees there are. */
static Index label_trees(Contraction *rounds) {
    const Index count = rounds->component_count;
    rounds->first_tree = NEW(size_t, slice_count(count));
    parallel_slices(count, find_roots, rounds);
    const Index trees = (Index)counts_to_starts(rounds->first_tree, slice_count(count));
    parallel_slices(count, number_roots, rounds);
    parallel_slices(count, spread_labels, rounds);
    release(rounds->first_tree);
    return trees;
}

static void contract_slice(void *context, size_t slice) {
    const Contraction *rounds = context;
    const _Atomic Index *label = rounds->label;
    Arc *arcs = rounds->arcs + slice * SLICE_ITEMS;
    size_t kept = 0;
    for (size_t i = 0, size = rounds->slice_sizes[slice]; i < size; i++) {
        Arc arc = arcs[i];
        PREFETCH(&label[arcs[MIN(i + PREFETCH_DISTANCE, size - 1)].to]);
        arc.from = label_of(rounds, arc.from) & ~ROOTED;
        arc.to = label_of(rounds, arc.to) & ~ROOTED;
        arcs[kept] = arc;
        kept += arc.from != arc.to;
    }
    rounds->slice_sizes[slice] = kept;
}

static void count_arcs(Contraction *rounds) {
    rounds->arc_count = 0;
    for (size_t slice = 0; slice < rounds->slices; slice++)
        rounds->arc_count += rounds->slice_sizes[slice];
}

/* Cuts arcs that stand side by side into slices. */
static void fill_slices(Contraction *rounds, size_t count) {
    rounds->arc_count = count;
    rounds->slices = slice_count(count);
    RESERVE(rounds->slice_sizes, rounds->slices);
    for (size_t slice = 0; slice < rounds->slices; slice++)
        rounds->slice_sizes[slice] = MIN(SLICE_ITEMS, count - slice * SLICE_ITEMS);
}

/* Keeps only the least of the arcs between any two components. */
static void drop_parallel_arcs(Contraction *rounds) {
    Keyed *items = NEW(Keyed, rounds->arc_count);
    size_t count = 0, kept = 0;
    for (size_t slice = 0; slice < rounds->slices; slice++)
        for (size_t i = 0; i < rounds->slice_sizes[slice]; i++) {
            const Arc arc = rounds->arcs[slice * SLICE_ITEMS + i];
            items[count++] =
                (Keyed){pair_key(MIN(arc.from, arc.to), MAX(arc.from, arc.to)), arc.key, arc.id};
        }
    sort_keyed(items, count);
    for (size_t i = 0; i < count; i++) {
        rounds->arcs[kept] =
            (Arc){items[i].a, items[i].b, (Index)(items[i].key >> 32), (Index)items[i].key};
        if (i == 0 || items[i].key != items[i - 1].key)
            kept++;
        else if ((Index)lesser(rounds, choice_of(rounds->arcs, kept - 1),
                               choice_of(rounds->arcs, kept)) == kept)
            rounds->arcs[kept - 1] = rounds->arcs[kept];
    }
    release(items);
    fill_slices(rounds, kept);
}

static Graph taken_edges(const Contraction *rounds, size_t room, Index components) {
    Graph forest = {NEW(Edge, components + 1), 0};
    for (size_t id = 0; id < room; id++) {
        forest.edges[forest.count] = rounds->edges[id];
        forest.count += atomic_load_explicit(&rounds->taken[id], memory_order_relaxed);
    }
    return forest;
}

static Graph run_rounds(Contraction *rounds, size_t room) {
    const Index first_count = rounds->component_count;
    const unsigned choosers = MIN(threads_count(), MAX_CHOOSERS);
    rounds->choices = NEW(Choice, (size_t)choosers * rounds->component_count);
    rounds->label = NEW(_Atomic Index, rounds->component_count);
    rounds->is_root = NEW(bool, rounds->component_count);
    rounds->taken = NEW_ZEROED(atomic_bool, room);
    for (count_arcs(rounds); rounds->arc_count;) {
        count_steps(rounds->arc_count + rounds->component_count);
        rounds->choosers = rounds->arc_count > PARALLEL_ARCS ? choosers : 1;
        parallel_for(rounds->choosers, choose, rounds);
        parallel_slices(rounds->component_count, follow_choices, rounds);
        const Index trees = label_trees(rounds);
        rounds->component_count = trees;
        parallel_for(rounds->slices, contract_slice, rounds);
        count_arcs(rounds);
        /* Sorting more arcs than a planar graph has would cost more than it saves. */
        if (rounds->arc_count > (size_t)CROWDED_DEGREE * trees &&
            rounds->arc_count <= (size_t)3 * rounds->rows)
            drop_parallel_arcs(rounds);
    }
    RELEASE_ALL(rounds->choices, rounds->is_root);
    release(rounds->label);
    release(rounds->arcs);
    release(rounds->slice_sizes);
    const Graph forest = taken_edges(rounds, room, first_count);
    release(rounds->taken);
    return forest;
}

/* The arcs are yet to be set. */
static Contraction rounds_new(const Sites *sites, const Edge *edges, size_t room,
                              Index components) {
    Contraction rounds = {.metric = {sites->at, NULL, exact_key_limit(sites->at, sites->count)},
                          .edges = edges,
                          .arcs = NEW(Arc, room),
                          .rows = sites->count,
                          .component_count = components};
    fill_slices(&rounds, room);
    return rounds;
}

static void measure_slice(void *context, Slice slice) {
    const Contraction *rounds = context;
    const Point *at = rounds->metric.at;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Edge edge = rounds->edges[i];
        PREFETCH(&at[rounds->edges[MIN(i + 2 * PREFETCH_DISTANCE, slice.hi - 1)].b]);
        rounds->arcs[i] =
            (Arc){rough_key(length_key(at[edge.a], at[edge.b])), (Index)i, edge.a, edge.b};
    }
}

Graph boruvka_forest(const Sites *sites, const Graph *graph) {
    Contraction rounds = rounds_new(sites, graph->edges, graph->count, sites->count);
    parallel_slices(graph->count, measure_slice, &rounds);
    return run_rounds(&rounds, graph->count);
}

#if WIDTH == 2
typedef struct {
    const Contraction *rounds;
    const RoughKey *keys;
    const Index *part;
} ArcMaking;

static void make_arcs(void *context, Slice slice) {
    const ArcMaking *job = context;
    const Index *part = job->part;
    Arc *arcs = job->rounds->arcs + slice.lo;
    size_t kept = 0;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Edge edge = job->rounds->edges[i],
                   ends = part ? (Edge){part[edge.a], part[edge.b]} : edge;
        arcs[kept] = (Arc){job->keys[i], (Index)i, ends.a, ends.b};
        kept += ends.a != ends.b;
    }
    job->rounds->slice_sizes[slice.index] = kept;
}

Graph forest_between(const Sites *sites, RoughGraph *graph, const Index *part, Index part_count) {
    Contraction rounds = rounds_new(sites, graph->edges, graph->count, part_count);
    parallel_slices(graph->count, make_arcs, &(ArcMaking){&rounds, graph->keys, part});
    release(graph->keys);
    graph->keys = NULL;
    const Graph forest = run_rounds(&rounds, graph->count);
    rough_graph_release(graph);
    return forest;
}

bool triangulation_tree(const Sites *sites, const Triangulation *dt, Graph *tree, Fault *fault) {
    RoughGraph sides = short_sides(sites, dt);
    *tree = forest_between(sites, &sides, NULL, sites->count);
    if (tree->count + 1 >= vertex_count(sites))
        return true;
    release(tree->edges);
    return fault_unconnected_triangles(fault);
}
#endif
