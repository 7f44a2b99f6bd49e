/* Boruvka's algorithm: in each round every component takes a lightest edge out of it. The basins
 * are the first components.
 *
 * Let pq be over four times as long as both core distances, and not a Delaunay edge. Its diametral
 * disc has another point r, within 0.71 |pq| of one end. Core distances differ by no more than
 * their points do, so that of r is below |pq|, and the way through r is lighter. Hence the Delaunay
 * edges give each component a bound, and the quadtree is searched only for short edges that beat
 * it. */
#include "density/reachability.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "delaunay/divide.h"
#include "quadtree/surroundings.h"

enum { FEW_LEAVES = SIZED(16, 4), LARGE_NODE = SIZED(96, 6), MOST_PARTS = 8 };

/* Added to a key, makes its length four times as long. */
#define FOURFOLD ((LengthKey)4 << KEY_MANTISSA_BITS)

/* The core distances under a node. */
typedef struct {
    LengthKey greatest, least;
    LengthKey horizon; /* no edge that is surely longer beats a bound here; 0 if none can */
    Index lowest;      /* the leaf with the least */
    Index component;   /* of all its leaves, or NO_INDEX */
} CoreRange;

typedef struct {
    WeightedEdge *tree_edges;
    size_t count;
} FoundEdges;

typedef struct {
    const Cells *cells;
    const KeyedEdge *cores;
    CoreRange *nodes;
    Index *component; /* of each leaf, numbered from 0 */
    Index component_count, parts;
    Edge *edges; /* the Delaunay edges between components; they stay at the front of their slices */
    size_t edge_slices, *slice_sizes;
    Index *number; /* for each component, the one that it becomes */
    WeightedEdge *lightest;
    FoundEdges *findings; /* of each slice: edges that beat the lightest */
} Components;

typedef struct {
    const Components *forest;
    Slice slice;
    Surroundings near;
    FoundEdges found;
    Index component;
    WeightedEdge best;
} EdgeSearch;

static HOT_INLINE bool is_below(const Components *forest, KeyedEdge left, KeyedEdge right) {
    return compare_heights(forest->cells, left, right) < 0;
}

static HOT_INLINE CoreRange range_of(const Components *forest, Ref ref) {
    const Index leaves = forest->cells->tree->leaf_count;
    return ref >= leaves ? forest->nodes[ref - leaves]
                         : (CoreRange){forest->cores[ref].key, forest->cores[ref].key, 0, ref,
                                       forest->component[ref]};
}

static HOT_INLINE WeightedEdge edge_between(const Components *forest, Index a, Index b) {
    const KeyedEdge length = keyed_edge(forest->cells->leaves, a, b),
                    core =
                        forest->cores[is_below(forest, forest->cores[a], forest->cores[b]) ? b : a];
    return (WeightedEdge){is_below(forest, core, length) ? length : core, a, b};
}

static void find_core_range(void *context, Index node) {
    const Components *forest = context;
    const Cells *cells = forest->cells;
    const Cell *cell = &cells->cells[cells->tree->leaf_count + node];
    CoreRange all = range_of(forest, cells->children[cell->first_child]);
    for (Index k = 1; k < child_count(cell); k++) {
        const CoreRange one = range_of(forest, cells->children[cell->first_child + k]);
        all.greatest = MAX(all.greatest, one.greatest);
        all.lowest = is_below(forest, forest->cores[one.lowest], forest->cores[all.lowest])
                         ? one.lowest
                         : all.lowest;
    }
    all.least = forest->cores[all.lowest].key;
    all.component = NO_INDEX;
    forest->nodes[node] = all;
}

static HOT_INLINE bool cannot_beat(const EdgeSearch *search, CoreRange range) {
    const KeyedEdge best = search->best.height;
    return LIKELY(keys_differ_by(range.least, best.key, 2 * KEY_ERROR))
               ? range.least > best.key
               : !is_below(search->forest, search->forest->cores[range.lowest], best);
}

/* The leaves of a small node that may be dense enough to beat the best, outside a component. */
static HOT_INLINE size_t list_candidates(const EdgeSearch *search, Node span, Index component,
                                         Index *leaves) {
    size_t count = 0;
    for (Index leaf = span.lo; leaf < span.hi; leaf++) {
        leaves[count] = leaf;
        count += (size_t)(search->forest->component[leaf] != component) &
                 (size_t)!surely_shorter(search->best.height.key, search->forest->cores[leaf].key);
    }
    return count;
}

static void try_pairs(EdgeSearch *search, Node own, Node other) {
    const Components *forest = search->forest;
    const Point *at = forest->cells->leaves;
    Index ours[FEW_LEAVES] = {0}, theirs[FEW_LEAVES] = {0};
    const size_t their_count = list_candidates(search, other, search->component, theirs),
                 our_count = their_count ? list_candidates(search, own, NO_INDEX, ours) : 0;
    for (const Index *a = ours; a < ours + our_count; a++)
        for (const Index *b = theirs; b < theirs + their_count; b++) {
            if (LIKELY(surely_shorter(search->best.height.key, length_key(at[*a], at[*b]))))
                continue;
            const WeightedEdge edge = edge_between(forest, *a, *b);
            if (is_below(forest, edge.height, search->best.height))
                search->best = edge;
        }
}

/* All of `own` is in the search's component. */
static void search_between(EdgeSearch *search, Ref own, Ref other) {
    const Cells *cells = search->forest->cells;
    const Cell *u = &cells->cells[own], *v = &cells->cells[other];
    const CoreRange theirs = range_of(search->forest, other);
    if (theirs.component == search->component || cannot_beat(search, theirs))
        return;
    const CoreRange ours = range_of(search->forest, own);
    const LengthKey gap = gap_key(&u->box, &v->box);
    count_steps(1);
    if (surely_shorter(search->best.height.key, gap) ||
        gap > MAX(ours.greatest, theirs.greatest) + FOURFOLD || cannot_beat(search, ours))
        return;
    if (u->size < FEW_LEAVES && v->size < FEW_LEAVES) {
        try_pairs(search, tree_span(cells->tree, own), tree_span(cells->tree, other));
        return;
    }
    const bool split_own = v->size < FEW_LEAVES || (u->size >= FEW_LEAVES && u->reach > v->reach);
    const Cell *split = split_own ? u : v;
    for (Index k = 0; k < child_count(split); k++) {
        const Ref child = cells->children[split->first_child + k];
        search_between(search, split_own ? child : own, split_own ? other : child);
    }
}

/* Searches from each largest part of `own` that is in one component. */
static void search_from(EdgeSearch *search, Ref own, Ref around, size_t start) {
    const Components *forest = search->forest;
    const Cell *cell = &forest->cells->cells[own];
    const CoreRange range = range_of(forest, own);
    if (range.component == NO_INDEX) {
        for (Index k = 0; k < child_count(cell); k++)
            search_from(search, forest->cells->children[cell->first_child + k], around, start);
        return;
    }
    const WeightedEdge known = search->best = forest->lightest[search->component = range.component];
    if (cannot_beat(search, range))
        return;
    search_between(search, own, around);
    for (size_t i = start; i < search->near.count; i++)
        if (!surely_shorter(search->best.height.key,
                            gap_key(&cell->box, &forest->cells->cells[search->near.refs[i]].box)))
            search_between(search, own, search->near.refs[i]);
    if (search->best.a != known.a || search->best.b != known.b)
        PUSH(search->found.tree_edges, search->found.count, search->best);
}

static HOT_INLINE LengthKey horizon_of_leaf(const Components *forest, Index leaf) {
    const KeyedEdge bound = forest->lightest[forest->component[leaf]].height;
    return bound.key & (0 - (LengthKey)is_below(forest, forest->cores[leaf], bound));
}

static HOT_INLINE LengthKey horizon_of(const Components *forest, Ref ref) {
    const Index leaves = forest->cells->tree->leaf_count;
    return ref < leaves ? horizon_of_leaf(forest, ref) : forest->nodes[ref - leaves].horizon;
}

/* Sets a node's component and horizon. Once it is in one component, it stays so. */
static void survey_node(void *context, Index node) {
    const Components *forest = context;
    const Cells *cells = forest->cells;
    const Cell *cell = &cells->cells[cells->tree->leaf_count + node];
    CoreRange *range = &forest->nodes[node];
    Index component = forest->component[range->lowest];
    LengthKey horizon = horizon_of_leaf(forest, range->lowest);
    for (Index k = 0; range->component == NO_INDEX && k < child_count(cell); k++) {
        const Ref child = cells->children[cell->first_child + k];
        component |= 0 - (Index)(range_of(forest, child).component != component);
        horizon = MAX(horizon, horizon_of(forest, child));
    }
    range->component = component;
    range->horizon = horizon;
}

static void search_below(EdgeSearch *search, Ref node, size_t start) {
    const Components *forest = search->forest;
    const Cells *cells = forest->cells;
    const Cell *cell = &cells->cells[node];
    const size_t end = search->near.count;
    for (Index k = 0; k < child_count(cell); k++) {
        const Ref child = cells->children[cell->first_child + k];
        const Node span = tree_span(cells->tree, child);
        const Index component = range_of(forest, child).component;
        const bool goes_on = component == NO_INDEX && cells->cells[child].size >= LARGE_NODE;
        if ((goes_on ? span.hi - 1 : span.lo) < search->slice.lo || span.lo >= search->slice.hi)
            continue;
        const LengthKey horizon = horizon_of(forest, child);
        if (!horizon)
            continue;
        surround_child(&search->near, start, node, child,
                       (Scope){horizon, MAX(horizon, cells->cells[child].reach)});
        if (goes_on)
            search_below(search, child, end);
        else
            search_from(search, child, child, end);
        search->near.count = end;
    }
}

static void search_slice(void *context, Slice slice) {
    const Components *forest = context;
    EdgeSearch search = {.forest = forest, .slice = slice, .near = {.cells = forest->cells}};
    search_below(&search, root_cell(forest->cells), 0);
    forest->findings[slice.index] = search.found;
    release(search.near.refs);
}

static HOT_INLINE void offer_edge(const Components *forest, Index component, WeightedEdge edge) {
    WeightedEdge *lightest = &forest->lightest[component];
    if (lightest->a == NO_INDEX || is_below(forest, edge.height, lightest->height))
        *lightest = edge;
}

static void drop_inner_edges(void *context, size_t slice) {
    const Components *forest = context;
    Edge *edges = forest->edges + slice * SLICE_ITEMS;
    size_t kept = 0;
    for (size_t i = 0, size = forest->slice_sizes[slice]; i < size; i++) {
        const Edge edge = edges[i];
        edges[kept] = edge;
        kept += forest->component[edge.a] != forest->component[edge.b];
    }
    count_steps(forest->slice_sizes[slice]);
    forest->slice_sizes[slice] = kept;
}

/* Each part looks at all the edges, for its own share of the components. */
static void offer_delaunay_edges(void *context, size_t part) {
    const Components *forest = context;
    const Index share = forest->component_count / forest->parts + 1, first = share * (Index)part;
    for (size_t slice = 0; slice < forest->edge_slices; slice++)
        for (size_t i = 0; i < 2 * forest->slice_sizes[slice]; i++) {
            const Edge edge = forest->edges[slice * SLICE_ITEMS + i / 2];
            const Index component = forest->component[i % 2 ? edge.b : edge.a];
            if (component - first < share &&
                !surely_shorter(MIN(forest->lightest[component].height.key, NO_BOUND),
                                MAX(forest->cores[edge.a].key, forest->cores[edge.b].key)))
                offer_edge(forest, component, edge_between(forest, edge.a, edge.b));
        }
}

static void find_lightest(Components *forest) {
    const Index leaves = forest->cells->tree->leaf_count;
    memset(forest->lightest, 0xff, forest->component_count * sizeof(WeightedEdge));
    parallel_for(forest->edge_slices, drop_inner_edges, forest);
    parallel_for(forest->parts, offer_delaunay_edges, forest);
    tree_upward(forest->cells->tree, survey_node, forest);
    parallel_slices(leaves, search_slice, forest);
    for (const FoundEdges *found = forest->findings; found < forest->findings + slice_count(leaves);
         found++) {
        for (size_t i = 0; i < found->count; i++)
            offer_edge(forest, forest->component[found->tree_edges[i].a], found->tree_edges[i]);
        release(found->tree_edges);
    }
}

static void renumber_leaves(void *context, Slice slice) {
    const Components *forest = context;
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        forest->component[leaf] = forest->number[forest->component[leaf]];
}

/* Keeps the lightest edges where they are, and moves past them. Edges of equal weight may close a
 * cycle, of which any one can be left out. */
static void join_components(Components *forest) {
    SetLink *sets = sets_new(forest->component_count);
    for (const WeightedEdge *edge = forest->lightest, *end = edge + forest->component_count;
         edge < end; edge++)
        if (sets_join(sets, forest->component[edge->a], forest->component[edge->b]))
            *forest->lightest++ = *edge;
    Index *number = forest->number = NEW(Index, forest->component_count), left = 0;
    for (Index i = 0; i < forest->component_count; i++)
        number[i] = sets_get(sets, i) < 0 ? left++ : 0;
    for (Index i = 0; i < forest->component_count; i++)
        number[i] = number[sets_find(sets, i)];
    parallel_slices(forest->cells->tree->leaf_count, renumber_leaves, forest);
    forest->component_count = left;
    RELEASE_ALL(number, sets);
}

WeightedEdge *reachability_tree(const Cells *cells, const Densities *densities) {
    const Index leaves = cells->tree->leaf_count;
    const Graph graph = delaunay_edges(cells->leaves, densities->basin_count > 1 ? leaves : 0);
    WeightedEdge *tree = NEW(WeightedEdge, densities->basin_count);
    Components forest = {.cells = cells,
                         .cores = densities->cores,
                         .nodes = NEW(CoreRange, cells->tree->node_count),
                         .component =
                             memcpy(NEW(Index, leaves), densities->basins, leaves * sizeof(Index)),
                         .component_count = densities->basin_count,
                         .parts = MIN(threads_count(), MOST_PARTS),
                         .edges = graph.edges,
                         .edge_slices = slice_count(graph.count),
                         .slice_sizes = NEW(size_t, slice_count(graph.count)),
                         .lightest = tree,
                         .findings = NEW(FoundEdges, slice_count(leaves))};
    for (size_t slice = 0; slice < forest.edge_slices; slice++)
        forest.slice_sizes[slice] = MIN(SLICE_ITEMS, graph.count - slice * SLICE_ITEMS);
    tree_upward(cells->tree, find_core_range, &forest);
    for (; forest.component_count > 1; join_components(&forest))
        find_lightest(&forest);
    RELEASE_ALL(forest.nodes, forest.component, forest.edges, forest.slice_sizes, forest.findings);
    return tree;
}
