/* Branch and bound on the boxes is quickest as a rule, but meets k^1.5 pairs of boxes between two
 * parallel lines. So it gets a linear budget, and when that runs out the staircases take over.
 * Those exist only in the plane. */
#include "emst/closest_pair.h"

#include "base/memory.h"
#include "base/steps.h"
#include "emst/staircase.h"

enum { LEAST_BRANCHES = SIZED(200, 1), POINTS_A_STEP = 4 };

typedef struct {
    const Cells *cells;
    Metric metric;
    KeyedEdge best;
    bool on_budget;
    int64_t budget;
} PairSearch;

typedef struct {
    const Cell *cells;
    const Box *box;
} Viewpoint;

/* From 2^30 times its size away, rounded keys no longer tell a cell's parts apart. */
#define BLURRING_RATIO ((LengthKey)60 << KEY_MANTISSA_BITS)

static void visit_pair(PairSearch *search, Ref u, Ref v, LengthKey gap);

static void offer(PairSearch *search, KeyedEdge edge) {
    if (edge_precedes(&search->metric, &edge, &search->best))
        search->best = edge;
}

/* Which edge is shorter is an even bet, so this selects rather than branches, unless keys are
 * close. */
KeyedEdge closest_of_few(const Cells *cells, Node u, Node v) {
    const Metric metric = {cells->leaves, cells->tree->order, cells->exact_below};
    const Index count = (u.hi - u.lo) * (v.hi - v.lo);
    KeyedEdge best = keyed_edge(metric.at, u.lo, v.lo);
    for (Index i = 1, a = u.lo, b = v.lo; i < count; i++) {
        b++;
        const Index wraps = 0U - (b == v.hi); /* all ones at the end of v, for the next a */
        a -= wraps;
        b -= wraps & (v.hi - v.lo);
        const KeyedEdge edges[] = {best, keyed_edge(metric.at, a, b)};
        best = edges[edge_precedes(&metric, &edges[1], &edges[0])];
    }
    count_steps(count);
    return best;
}

#if WIDTH == 2
static Stair *staircase_of(const Cells *cells, Ref ref, Heading heading, int side, size_t *count) {
    const Node span = tree_span(cells->tree, ref);
    Stair *items = NEW(Stair, span.hi - span.lo);
    for (Index leaf = span.lo; leaf < span.hi; leaf++)
        items[leaf - span.lo] = (Stair){.point = leaf};
    sort_across(cells->leaves, heading, items, span.hi - span.lo);
    *count = keep_staircase(cells->leaves, heading, side, items, span.hi - span.lo);
    return items;
}

static void search_staircases(PairSearch *search, Ref u, Ref v) {
    const Heading heading =
        heading_between(&search->cells->cells[u].box, &search->cells->cells[v].box);
    size_t row_count, column_count;
    Stair *rows = staircase_of(search->cells, u, heading, 1, &row_count);
    Stair *columns = staircase_of(search->cells, v, heading, -1, &column_count);
    offer(search, least_edge_between(&search->metric, rows, row_count, columns, column_count));
    release(rows);
    release(columns);
}
#endif

static int compare_gaps(const void *context, const Keyed *left, const Keyed *right) {
    const Viewpoint *view = context;
    const Length first = gap_length(&view->cells[((const NearRef *)left)->ref].box, view->box),
                 second = gap_length(&view->cells[((const NearRef *)right)->ref].box, view->box);
    return compare_keyed_lengths(&first, &second);
}

static bool is_beyond_best(const PairSearch *search, Length gap) {
    const Point *at = search->metric.at;
    return compare_keyed_lengths(
               &gap, &(Length){search->best.key, {at[search->best.a], at[search->best.b]}}) > 0;
}

/* Visits the children of `larger` with `other`, nearest first. */
static void branch(PairSearch *search, Ref larger, Ref other) {
    NearRef nearest[4];
    const Index count =
        children_by_gap(search->cells, larger, &search->cells->cells[other].box, nearest);
    const Cell *cells = search->cells->cells;
    const bool blurred = cells[larger].reach + BLURRING_RATIO < nearest[0].gap;
    count_steps(1);
    if (blurred)
        sort_compared(AS_KEYED(nearest), count, compare_gaps,
                      &(Viewpoint){cells, &cells[other].box});
    for (Index i = 0; i < count && !surely_shorter(search->best.key, nearest[i].gap); i++)
        if (!blurred ||
            !is_beyond_best(search, gap_length(&cells[nearest[i].ref].box, &cells[other].box)))
            visit_pair(search, nearest[i].ref, other, nearest[i].gap);
}

#if WIDTH == 2
static void branch_on_budget(PairSearch *search, Ref larger, Ref other) {
    const Cell *cells = search->cells->cells;
    search->budget = LEAST_BRANCHES + (cells[larger].size + cells[other].size) / POINTS_A_STEP;
    search->on_budget = true;
    branch(search, larger, other);
    search->on_budget = false;
    if (search->budget < 0)
        search_staircases(search, larger, other);
}
#endif

/* Each level of recursion is a level of the quadtree on one side. */
static void visit_pair(PairSearch *search, Ref u, Ref v, LengthKey gap) {
    const Cell *cells = search->cells->cells;
    if (cells[u].reach < cells[v].reach)
        SWAP(Ref, u, v);
    if (!cells[u].reach)
        offer(search, (KeyedEdge){gap, u, v});
#if WIDTH == 2
    else if (!search->on_budget && surely_shorter(cells[u].reach + FOURFOLD + KEY_ERROR, gap))
        branch_on_budget(search, u, v);
#endif
    else if (!search->on_budget || --search->budget >= 0)
        branch(search, u, v);
}

KeyedEdge closest_pair(const Cells *cells, Ref u, Ref v) {
    INVARIANT(u != v);
    const Node first = tree_span(cells->tree, u), second = tree_span(cells->tree, v);
    if ((uint64_t)(first.hi - first.lo) * (second.hi - second.lo) <= FEW_EDGES)
        return closest_of_few(cells, first, second);
    PairSearch search = {.cells = cells,
                         .metric = {cells->leaves, cells->tree->order, cells->exact_below},
                         .best = {.key = NO_BOUND}};
    visit_pair(&search, u, v, gap_key(&cells->cells[u].box, &cells->cells[v].box));
    return search.best;
}
