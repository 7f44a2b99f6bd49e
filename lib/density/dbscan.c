/* A clump is a node no wider than the distance. One with enough rows is all core, unseen. Only the
 * points of other clumps search their surroundings, and each clump has O(min_samples) of those near
 * it. The core points are then joined along their short Delaunay edges, which hold their minimum
 * spanning tree. So no step depends on how many points are within the distance. */
#include "base/memory.h"
#include "base/sites.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "delaunay/divide.h"
#include "density/clustering.h"
#include "quadtree/surroundings.h"

enum { FEW_LEAVES = SIZED(24, 4) };

typedef struct {
    const Cells *cells;
    Length distance;
    Index min_samples;
    Index *before;       /* rows */
    Index *cores_before; /* core leaves; NULL while they are being found */
    Index *anchor;       /* for each leaf the nearest core leaf in reach, or NO_INDEX */
} Density;

typedef struct {
    const Density *job;
    Slice slice;
    Surroundings near;
    Box query;
    Index count, nearest;
    Length reach; /* the distance, or that of the nearest core point so far */
} DensitySweep;

static void meet_leaf(DensitySweep *sweep, Index leaf) {
    const Density *job = sweep->job;
    const Point *at = job->cells->leaves;
    const Length length = length_between(sweep->query.low, at[leaf]);
    const int order = compare_keyed_lengths(&length, &sweep->reach);
    if (!job->cores_before)
        sweep->count += order <= 0 ? job->before[leaf + 1] - job->before[leaf] : 0;
    else if (job->cores_before[leaf] < job->cores_before[leaf + 1] &&
             (order < 0 || (!order && (sweep->nearest == NO_INDEX ||
                                       point_precedes(at[leaf], at[sweep->nearest])))))
        sweep->nearest = leaf, sweep->reach = length;
}

/* Most are surely out of reach, and are passed over without a branch. */
static void meet_few(DensitySweep *sweep, Node span) {
    const Point *at = sweep->job->cells->leaves, query = sweep->query.low;
    const LengthKey reach = sweep->reach.key;
    uint32_t in_doubt = 0;
    for (Index leaf = span.hi; leaf-- > span.lo;)
        in_doubt = 2 * in_doubt + !surely_shorter(reach, length_key(query, at[leaf]));
    for (; in_doubt; in_doubt &= in_doubt - 1)
        meet_leaf(sweep, span.lo + (Index)lowest_bit(in_doubt));
}

static void meet_under(DensitySweep *sweep, Ref ref) {
    const Density *job = sweep->job;
    const Cell *cell = &job->cells->cells[ref];
    if (sweep->count >= job->min_samples ||
        surely_shorter(sweep->reach.key, gap_key(&cell->box, &sweep->query)))
        return;
    const Node span = tree_span(job->cells->tree, ref);
    if (job->cores_before && job->cores_before[span.lo] == job->cores_before[span.hi])
        return;
    count_steps(cell->size < FEW_LEAVES ? cell->size : 1);
    if (!job->cores_before && cell->size >= FEW_LEAVES / 2 &&
        surely_shorter(farthest_key(&cell->box, sweep->query.low), sweep->reach.key)) {
        sweep->count += job->before[span.hi] - job->before[span.lo];
        return;
    }
    if (cell->size < FEW_LEAVES)
        meet_few(sweep, span);
    for (Index k = 0; cell->size >= FEW_LEAVES && k < child_count(cell); k++)
        meet_under(sweep, job->cells->children[cell->first_child + k]);
}

static void settle_leaf(DensitySweep *sweep, Index leaf, Ref own, size_t start) {
    const Density *job = sweep->job;
    sweep->query = box_of_point(job->cells->leaves[leaf]);
    sweep->count = 0;
    sweep->nearest = NO_INDEX;
    sweep->reach = job->distance;
    meet_under(sweep, own);
    for (size_t i = start; i < sweep->near.count && sweep->count < job->min_samples; i++)
        meet_under(sweep, sweep->near.refs[i]);
    job->anchor[leaf] = sweep->count >= job->min_samples ? leaf : sweep->nearest;
}

static void sweep_under(DensitySweep *sweep, Ref ref, size_t start) {
    const Density *job = sweep->job;
    const Cell *cell = &job->cells->cells[ref];
    const Node span = tree_span(job->cells->tree, ref);
    const bool is_clump = surely_shorter(cell->reach, job->distance.key);
    if (is_clump || cell->size < FEW_LEAVES) {
        const bool all_core =
            is_clump && job->before[span.hi] - job->before[span.lo] >= job->min_samples;
        for (size_t leaf = MAX(span.lo, sweep->slice.lo); leaf < MIN(span.hi, sweep->slice.hi);
             leaf++)
            if (all_core)
                job->anchor[leaf] = (Index)leaf;
            else if (job->anchor[leaf] == NO_INDEX)
                settle_leaf(sweep, (Index)leaf, ref, start);
        return;
    }
    const size_t end = sweep->near.count;
    for (Index k = 0; k < child_count(cell); k++) {
        const Ref child = job->cells->children[cell->first_child + k];
        const Node part = tree_span(job->cells->tree, child);
        if (part.hi <= sweep->slice.lo || part.lo >= sweep->slice.hi ||
            (job->cores_before &&
             job->cores_before[part.hi] - job->cores_before[part.lo] == part.hi - part.lo))
            continue;
        surround_child(
            &sweep->near, start, ref, child,
            (Scope){job->distance.key, MAX(job->distance.key, job->cells->cells[child].reach)});
        sweep_under(sweep, child, end);
        sweep->near.count = end;
    }
}

static void sweep_slice(void *context, Slice slice) {
    const Density *job = context;
    DensitySweep sweep = {.job = job, .slice = slice, .near = {.cells = job->cells}};
    sweep_under(&sweep, root_cell(job->cells), 0);
    release(sweep.near.refs);
}

static SetLink *join_cores(const Density *job, const Index *cores, Index count) {
    Point *at = gather_points(job->cells->leaves, cores, count);
    const Graph graph = delaunay_edges(at, count);
    SetLink *sets = sets_new(count);
    for (const Edge *edge = graph.edges; edge < graph.edges + graph.count; edge++) {
        const Length length = length_between(at[edge->a], at[edge->b]);
        if (compare_keyed_lengths(&length, &job->distance) <= 0)
            sets_join(sets, edge->a, edge->b);
    }
    release(at);
    release(graph.edges);
    return sets;
}

Clustering dbscan(const Sites *sites, const Cells *cells, double distance, Index min_samples) {
    const Index leaves = cells->tree->leaf_count;
    Density job = {cells, length_of(distance),      min_samples, rows_before(sites, cells->tree),
                   NULL,  new_unset_indices(leaves)};
    parallel_slices(leaves, sweep_slice, &job);
    Index *cores = NEW(Index, leaves), count = 0;
    double *is_core = NEW(double, leaves);
    job.cores_before = NEW_ZEROED(Index, leaves + 1U);
    for (Index leaf = 0; leaf < leaves; leaf++) {
        cores[count] = leaf;
        is_core[leaf] = job.anchor[leaf] == leaf;
        job.cores_before[leaf + 1] = count += job.anchor[leaf] == leaf;
    }
    parallel_slices(leaves, sweep_slice, &job);
    SetLink *sets = join_cores(&job, cores, count);
    for (Index *anchor = job.anchor; anchor < job.anchor + leaves; anchor++)
        *anchor = *anchor == NO_INDEX ? NO_INDEX : sets_find(sets, job.cores_before[*anchor]);
    release(sets);
    release(cores);
    release(job.before);
    release(job.cores_before);
    return clustering_of_leaves(sites, cells->tree, job.anchor, is_core);
}
