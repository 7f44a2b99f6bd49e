/* An edge that is no link is no lighter than the floors of both its ends. So only leaves whose
 * floors are below their component's bound take part, and those are few. Each largest node that
 * lies in one component searches its surroundings by branch and bound. */
#include "emst/quadtree/lightest_edges.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "quadtree/capsules.h"
#include "quadtree/surroundings.h"

#include <stdatomic.h>

enum { SMALL_NODE = SIZED(16, 4), LARGE_NODE = SIZED(96, 6) };

typedef struct {
    WeightedEdge *edges;
    size_t count;
} FoundEdges;

typedef struct {
    const Components *forest;
    FoundEdges *findings; /* of each slice */
    atomic_int_least64_t budget;
} SearchRound;

typedef struct {
    const Components *forest;
    Slice slice;
    Surroundings near;
    FoundEdges found;
    Index component;
    WeightedEdge best;
    int64_t budget;
} EdgeSearch;

static HOT_INLINE bool is_below(const Components *forest, KeyedEdge left, KeyedEdge right) {
    return is_lighter(&forest->basins->metric, left, right);
}

static HOT_INLINE NodeBounds bounds_at(const Components *forest, Ref ref) {
    const Index leaves = forest->cells->tree->leaf_count;
    return ref >= leaves
               ? forest->nodes[ref - leaves]
               : (NodeBounds){forest->basins->floors[ref].key, 0, ref, forest->component[ref]};
}

static void find_least_floor(void *context, Index node) {
    const Components *forest = context;
    const Index leaves = forest->cells->tree->leaf_count;
    const Cell *cell = &forest->cells->cells[leaves + node];
    const KeyedEdge *floors = forest->basins->floors;
    Index lowest = NO_INDEX;
    for (Index k = 0; k < child_count(cell); k++) {
        const Ref child = children_of(forest->cells, cell)[k];
        const Index own = child < leaves ? child : forest->nodes[child - leaves].lowest;
        lowest = !k || is_below(forest, floors[own], floors[lowest]) ? own : lowest;
    }
    forest->nodes[node] = (NodeBounds){floors[lowest].key, 0, lowest, NO_INDEX};
}

NodeBounds *new_node_bounds(const Cells *cells, const Basins *basins) {
    Components forest = {
        .cells = cells, .basins = basins, .nodes = NEW(NodeBounds, cells->tree->node_count)};
    tree_upward(cells->tree, find_least_floor, &forest);
    return forest.nodes;
}

static HOT_INLINE bool cannot_beat(const EdgeSearch *search, NodeBounds bounds) {
    const KeyedEdge best = search->best.height;
    return LIKELY(keys_differ_by(bounds.least, best.key, 2 * KEY_ERROR))
               ? bounds.least > best.key
               : !is_below(search->forest, search->forest->basins->floors[bounds.lowest], best);
}

/* Let pq be over four times as long as both core distances, and not a Delaunay edge. Its diametral
 * disc has another point r, within 0.71 |pq| of one end. Core distances differ by no more than
 * their points do, so that of r is below |pq|, and the way through r is lighter. */
static HOT_INLINE bool is_left_to_delaunay(const Components *forest, Ref u, Ref v, LengthKey gap) {
    const LengthKey *widest = forest->widest_core;
    return widest && gap > MAX(widest[u], widest[v]) + FOURFOLD;
}

/* The leaves of a small node whose floors may be below the best, outside a component. */
static HOT_INLINE size_t list_candidates(const EdgeSearch *search, Node span, Index component,
                                         Index *leaves) {
    const KeyedEdge *floors = search->forest->basins->floors;
    size_t count = 0;
    for (Index leaf = span.lo; leaf < span.hi; leaf++) {
        leaves[count] = leaf;
        count += (size_t)(search->forest->component[leaf] != component) &
                 (size_t)!surely_shorter(search->best.height.key, floors[leaf].key);
    }
    return count;
}

static void try_pairs(EdgeSearch *search, Node own, Node other) {
    const Components *forest = search->forest;
    const Point *at = forest->cells->leaves;
    Index ours[SMALL_NODE] = {0}, theirs[SMALL_NODE] = {0};
    const size_t their_count = list_candidates(search, other, search->component, theirs),
                 our_count = their_count ? list_candidates(search, own, NO_INDEX, ours) : 0;
    search->budget -= (int64_t)(our_count * their_count / 8);
    for (const Index *a = ours; a < ours + our_count; a++)
        for (const Index *b = theirs; b < theirs + their_count; b++) {
            if (LIKELY(surely_shorter(search->best.height.key, length_key(at[*a], at[*b]))))
                continue;
            const WeightedEdge edge = weighted_edge(forest->basins, *a, *b);
            if (is_below(forest, edge.height, search->best.height))
                search->best = edge;
        }
}

/* Where keys cannot tell, as between things that are tiny for their distance, the boxes can. */
static bool is_beyond_reach(const EdgeSearch *search, const Cell *u, const Cell *v) {
    const Gap gap = gap_between(&u->box, &v->box);
    const Point *at = search->forest->cells->leaves;
    const KeyedEdge best = search->best.height;
    return compare_lengths(gap.from, gap.to, at[best.a], at[best.b]) >=
           (int)!search->forest->basins->cores;
}

static HOT_INLINE bool may_beat(const EdgeSearch *search, Ref other) {
    const NodeBounds theirs = bounds_at(search->forest, other);
    return theirs.component != search->component && !cannot_beat(search, theirs);
}

/* The wider node is split, but a small one only if it is far wider. Then its box is what keeps the
 * other from being pruned, as with a shell around a tight core. */
static HOT_INLINE bool splits_first(const Cell *u, const Cell *v) {
    if (u->size < SMALL_NODE)
        return u->size > 1 && u->reach > v->reach + FOURFOLD;
    if (v->size < SMALL_NODE)
        return v->size == 1 || v->reach <= u->reach + FOURFOLD;
    return u->reach > v->reach;
}

static bool are_capsules_apart(const EdgeSearch *search, Ref own, Ref other) {
    const Components *forest = search->forest;
    const Capsule u = capsule_of(forest->cells, forest->capsules, own),
                  v = capsule_of(forest->cells, forest->capsules, other);
    const double square = gap_between_capsules(&u, &v);
    return square > 0 && surely_shorter(search->best.height.key, key_of_square(square));
}

/* All of `own` is in the search's component. Both may beat the best, and have the given gap. */
static void search_between(EdgeSearch *search, Ref own, Ref other, LengthKey gap) {
    const Cells *cells = search->forest->cells;
    const Cell *u = &cells->cells[own], *v = &cells->cells[other];
    if (--search->budget < 0 || is_left_to_delaunay(search->forest, own, other, gap) ||
        (!surely_shorter(gap, search->best.height.key) && is_beyond_reach(search, u, v)))
        return;
    if (search->forest->capsules && are_capsules_apart(search, own, other))
        return;
    if (u->size < SMALL_NODE && v->size < SMALL_NODE) {
        try_pairs(search, tree_span(cells->tree, own), tree_span(cells->tree, other));
        return;
    }
    const bool split_own = splits_first(u, v);
    const Cell *split = split_own ? u : v;
    NearRef nearest[4];
    Index count = 0;
    for (Index k = 0; k < child_count(split); k++) {
        const Ref child = children_of(cells, split)[k];
        if (split_own ? cannot_beat(search, bounds_at(search->forest, child))
                      : !may_beat(search, child))
            continue;
        const Box *whole = split_own ? &v->box : &u->box;
        const NearRef item = {.gap = gap_key(&cells->cells[child].box, whole), .ref = child};
        if (!surely_shorter(search->best.height.key, item.gap))
            insert_keyed(AS_KEYED(nearest), count++, item.keyed);
    }
    for (Index k = 0; k < count && !surely_shorter(search->best.height.key, nearest[k].gap); k++)
        search_between(search, split_own ? nearest[k].ref : own, split_own ? other : nearest[k].ref,
                       nearest[k].gap);
}

static HOT_INLINE void search_toward(EdgeSearch *search, Ref own, Ref other) {
    const Cell *cells = search->forest->cells->cells;
    const LengthKey gap = gap_key(&cells[own].box, &cells[other].box);
    if (!surely_shorter(search->best.height.key, gap) && may_beat(search, other))
        search_between(search, own, other, gap);
}

static HOT_INLINE LengthKey horizon_of_leaf(const Components *forest, Index leaf) {
    const Index component = forest->component[leaf];
    const KeyedEdge bound = forest->lightest[component].height;
    return component != forest->resting && is_below(forest, forest->basins->floors[leaf], bound)
               ? bound.key
               : 0;
}

static HOT_INLINE LengthKey horizon_of(const Components *forest, Ref ref) {
    const Index leaves = forest->cells->tree->leaf_count;
    return ref < leaves ? horizon_of_leaf(forest, ref) : forest->nodes[ref - leaves].horizon;
}

/* Searches from each largest part of `own` that is in one component. */
static void search_from(EdgeSearch *search, Ref own, Ref around, size_t start) {
    const Components *forest = search->forest;
    const Cell *cell = &forest->cells->cells[own];
    const NodeBounds bounds = bounds_at(forest, own);
    if (!horizon_of(forest, own))
        return;
    if (bounds.component == NO_INDEX) {
        for (Index k = 0; k < child_count(cell); k++)
            search_from(search, children_of(forest->cells, cell)[k], around, start);
        return;
    }
    if (search->component != bounds.component) {
        search->component = bounds.component;
        search->best = forest->lightest[bounds.component];
    }
    const WeightedEdge known = search->best;
    if (cannot_beat(search, bounds))
        return;
    search_toward(search, own, around);
    for (size_t i = start; i < search->near.count; i++)
        search_toward(search, own, search->near.refs[i]);
    if (search->best.a != known.a || search->best.b != known.b)
        PUSH(search->found.edges, search->found.count, search->best);
}

/* Sets a node's component and horizon. Once it is in one component, it stays so. */
static void survey_node(void *context, Index node) {
    const Components *forest = context;
    const Cells *cells = forest->cells;
    const Cell *cell = &cells->cells[cells->tree->leaf_count + node];
    NodeBounds *bounds = &forest->nodes[node];
    Index component = forest->component[bounds->lowest];
    LengthKey horizon = horizon_of_leaf(forest, bounds->lowest);
    for (Index k = 0; bounds->component == NO_INDEX && k < child_count(cell); k++) {
        const Ref child = children_of(cells, cell)[k];
        const LengthKey own = horizon_of(forest, child);
        component |= 0 - (Index)(bounds_at(forest, child).component != component);
        horizon = MAX(horizon, own);
    }
    bounds->component = component;
    bounds->horizon = horizon;
}

/* A node that searches belongs to the slice of its first leaf. */
static void search_below(EdgeSearch *search, Ref node, size_t start) {
    const Components *forest = search->forest;
    const Cells *cells = forest->cells;
    const Cell *cell = &cells->cells[node];
    const size_t end = search->near.count;
    for (Index k = 0; k < child_count(cell); k++) {
        const Ref child = children_of(cells, cell)[k];
        const Node span = tree_span(cells->tree, child);
        const Index component = bounds_at(forest, child).component;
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

static void improve_slice(void *context, Slice slice) {
    SearchRound *round = context;
    const Components *forest = round->forest;
    const int64_t granted = round->budget;
    EdgeSearch search = {.forest = forest,
                         .slice = slice,
                         .near = {.cells = forest->cells},
                         .component = NO_INDEX,
                         .budget = granted};
    search_below(&search, root_cell(forest->cells), 0);
    round->findings[slice.index] = search.found;
    round->budget -= granted - search.budget;
    count_steps((uint64_t)(granted - search.budget));
    release(search.near.refs);
}

bool improve_edges(const Components *forest, int64_t *budget) {
    const Index leaves = forest->cells->tree->leaf_count;
    Components surveyed = *forest;
    SearchRound round = {forest, NEW(FoundEdges, slice_count(leaves)), *budget};
    tree_upward(forest->cells->tree, survey_node, &surveyed);
    parallel_slices(leaves, improve_slice, &round);
    for (const FoundEdges *found = round.findings; found < round.findings + slice_count(leaves);
         found++) {
        for (size_t i = 0; i < found->count; i++)
            offer_edge(forest, forest->component[found->edges[i].a], found->edges[i]);
        release(found->edges);
    }
    release(round.findings);
    *budget = round.budget;
    return *budget >= 0;
}
