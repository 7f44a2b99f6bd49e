/* In: points in Z order. Out: their Delaunay triangulation, by divide and conquer; merge.c has the
 * seam.
 *
 * In Z order every range that the quadtree makes is split by one axis-parallel line, its highest
 * cut. So the one sort does all the dividing, and the cuts alternate as Dwyer (1987) advises.
 *
 * But those cuts can be lopsided at each of thousands of levels, with a long seam at each. So the
 * seams get a budget of O(n log n) steps, and when it is spent the cuts at medians take over.
 * A large lopsided merge pays several times over, so that such input is found out early. */
#include "delaunay/divide.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "delaunay/medians.h"
#include "delaunay/merge.h"
#include "exact/squares.h"

#include <stdatomic.h>

enum {
    TASK_VERTICES = SIZED(1 << 12, 16), /* their darts fit the cache */
    LOPSIDED_RATIO = 16,
    LOPSIDED_PRICE = 6,
    CUT_VALUES = 2 * (ACROSS_AXIS - LOWEST_LEVEL + 1)
};

/* A range of vertices. The plan splits ranges down to the size of a task. */
typedef struct {
    Index lo, hi;
    Index parent, low_half; /* the high half follows the low one; NO_INDEX in a task */
    atomic_int halves_done;
    Portion portion;
    Pool pool;
} Range;

typedef struct {
    const Rings *rings;
    Range *ranges;
    Index range_count;
    atomic_int_least64_t budget;
} Plan;

static Axis axis_across(Cut cut) {
    return is_horizontal(cut) ? AXIS_Y : AXIS_X;
}

/* Goes from left to right. Portions wait on a stack, each below a lower cut than the one before. */
static void triangulate_task(const Rings *rings, Range *range, uint64_t last_step) {
    Portion portions[CUT_VALUES + 1];
    Cut cut_before[CUT_VALUES + 1];
    size_t top = 0;
    Pool pool = pool_of_range(rings, range->lo, range->hi);
    portions[0] = portion_of_vertex(range->lo);
    for (Index vertex = range->lo + 1;; vertex++) {
        const Cut cut =
            vertex < range->hi ? cut_between(rings->at[vertex - 1], rings->at[vertex]) : INT32_MAX;
        for (; top && cut_before[top] < cut; top--)
            merge_portions(rings, &pool, &portions[top - 1], &portions[top],
                           axis_across(cut_before[top]));
        if (vertex == range->hi || steps_taken > last_step)
            break;
        portions[++top] = portion_of_vertex(vertex);
        cut_before[top] = cut;
    }
    range->portion = portions[0];
    range->pool = pool;
}

static Cut highest_cut(const Point *at, const Range *range) {
    return cut_between(at[range->lo], at[range->hi - 1]);
}

/* The first vertex beyond the highest cut. */
static Index middle_of(const Point *at, const Range *range) {
    const Cut cut = highest_cut(at, range);
    Index before = range->lo, beyond = range->hi - 1;
    while (beyond - before > 1) {
        const Index probe = before + (beyond - before) / 2;
        if (cut_between(at[range->lo], at[probe]) == cut)
            beyond = probe;
        else
            before = probe;
    }
    return beyond;
}

static void add_range(Plan *plan, Index lo, Index hi, Index parent) {
    PUSH(plan->ranges, plan->range_count,
         (Range){.lo = lo, .hi = hi, .parent = parent, .low_half = NO_INDEX});
}

static void split_ranges(Plan *plan) {
    for (Index i = 0; i < plan->range_count; i++) {
        const Index lo = plan->ranges[i].lo, hi = plan->ranges[i].hi;
        if (hi - lo <= TASK_VERTICES)
            continue;
        const Index middle = middle_of(plan->rings->at, &plan->ranges[i]);
        plan->ranges[i].low_half = plan->range_count;
        add_range(plan, lo, middle, i);
        add_range(plan, middle, hi, i);
    }
}

/* Takes this thread's steps since `paid` from the budget; false if that is spent. */
static bool pay(Plan *plan, uint64_t *paid, int price) {
    const int64_t due = (int64_t)(steps_taken - *paid) * price;
    *paid = steps_taken;
    return atomic_fetch_sub(&plan->budget, due) >= due;
}

/* Runs a task, then each merge above it whose other half is already done. */
static void conquer(void *context, size_t index) {
    Plan *plan = context;
    Range *range = &plan->ranges[index];
    const int64_t budget = plan->budget;
    if (range->low_half != NO_INDEX || budget < 0)
        return;
    uint64_t paid = steps_taken;
    triangulate_task(plan->rings, range, paid + (uint64_t)budget);
    for (int price = 1; pay(plan, &paid, price) && range->parent != NO_INDEX;) {
        range = &plan->ranges[range->parent];
        if (atomic_fetch_add(&range->halves_done, 1) == 0)
            return;
        const Range *low = &plan->ranges[range->low_half], *high = low + 1;
        price =
            MIN(low->hi - low->lo, high->hi - high->lo) < (range->hi - range->lo) / LOPSIDED_RATIO
                ? LOPSIDED_PRICE
                : 1;
        range->portion = low->portion;
        range->pool = pool_union(plan->rings, low->pool, high->pool);
        merge_portions(plan->rings, &range->pool, &range->portion, &high->portion,
                       axis_across(highest_cut(plan->rings->at, range)));
    }
}

Dart triangulate_rings(const Rings *rings) {
    if (!rings->vertex_count)
        return NO_INDEX;
    Plan plan = {rings, NULL, 0,
                 (int64_t)rings->vertex_count * (4 + bit_length(rings->vertex_count))};
    add_range(&plan, 0, rings->vertex_count, NO_INDEX);
    split_ranges(&plan);
    parallel_for(plan.range_count, conquer, &plan);
    const Dart start = plan.ranges[0].portion.least[AXIS_X].dart;
    release(plan.ranges);
    return plan.budget < 0 ? triangulate_by_medians(rings) : start;
}

Triangulation delaunay_of_sorted(Sequence *vertices) {
    Rings rings = rings_new(vertices->at, vertices->count);
    const Dart start = triangulate_rings(&rings);
    release(vertices->at); /* before the peak */
    vertices->at = NULL;
    const Triangulation dt = rings_finish(&rings, start, vertices->number);
    sequence_release(vertices);
    return dt;
}

/* An edge is as large as `previous` of its two darts, so the list can take that place. */
Graph delaunay_edges(const Point *sorted, Index count) {
    const Rings rings = rings_new(sorted, count);
    triangulate_rings(&rings);
    Graph graph = {(Edge *)rings.links.previous, 0};
    for (Dart dart = 0; dart < DARTS_A_VERTEX * count; dart += 2)
        if (rings.links.of[dart].origin != NO_INDEX)
            graph.edges[graph.count++] =
                (Edge){rings.links.of[dart].origin, target(rings.links, dart)};
    release(rings.links.of);
    return graph;
}
