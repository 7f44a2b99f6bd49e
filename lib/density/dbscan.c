/* A clump is a node no wider than the distance. One with enough rows is all core, unseen. Only the
 * points of other clumps search their surroundings, and each clump has O(min_samples) of those near
 * it. So no step depends on how many points are within the distance. */
#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "density/clustering.h"
#include "density/joined_cores.h"
#include "quadtree/disc_walk.h"
#include "quadtree/surroundings.h"

enum { FEW_LEAVES = SIZED(32, 4), REFS_AT_A_TIME = SIZED(16, 2) };

typedef struct {
    const Cells *cells;
    Length distance;
    double surely_in, surely_out; /* rounded squares below the first, or above the second */
    Index min_samples;
    Index *before;       /* rows */
    Index *cores_before; /* core leaves; NULL while they are being found */
    Index *anchor;       /* for each leaf the nearest core leaf in reach, or NO_INDEX */
} Density;

typedef struct {
    const Density *job;
    Slice slice;
    Surroundings near;
    DiscWalk walk;
    Index count, nearest;
    Length reach; /* the distance, or that of the nearest core point so far */
} DensitySweep;

static void meet_leaf(DensitySweep *sweep, Index leaf) {
    const Density *job = sweep->job;
    const Point *at = job->cells->leaves;
    const Length length = length_between(sweep->walk.query.low, at[leaf]);
    const int order = compare_keyed_lengths(&length, &sweep->reach);
    if (!job->cores_before)
        sweep->count += order <= 0 ? job->before[leaf + 1] - job->before[leaf] : 0;
    else if (job->cores_before[leaf] < job->cores_before[leaf + 1] &&
             (order < 0 || (!order && (sweep->nearest == NO_INDEX ||
                                       point_precedes(at[leaf], at[sweep->nearest]))))) {
        sweep->nearest = leaf;
        sweep->reach = length;
    }
}

/* Nearly all are surely in reach or surely not, and those are counted without a branch. */
static HOT_INLINE void meet_few(DensitySweep *sweep, Node span) {
    const Density *job = sweep->job;
    const Point *at = job->cells->leaves, query = sweep->walk.query.low;
    const double surely_in = job->surely_in, surely_out = job->surely_out;
    uint32_t in_doubt = 0;
    Index count = 0;
    for (Index leaf = span.hi; !job->cores_before && leaf-- > span.lo;) {
        const double square = rounded_squared_length(query, at[leaf]);
        count += (job->before[leaf + 1] - job->before[leaf]) & (0U - (square < surely_in));
        in_doubt = 2 * in_doubt + (uint32_t)((square >= surely_in) & (square <= surely_out));
    }
    for (Index leaf = span.hi; job->cores_before && leaf-- > span.lo;)
        in_doubt = 2 * in_doubt + ((job->cores_before[leaf + 1] - job->cores_before[leaf]) &
                                   (rounded_squared_length(query, at[leaf]) <= surely_out));
    sweep->count += count;
    for (; in_doubt; in_doubt &= in_doubt - 1)
        meet_leaf(sweep, span.lo + (Index)lowest_bit(in_doubt));
}

/* Meets what waits, unless that is seen to be needless. */
static void meet_waiting(DensitySweep *sweep) {
    const Density *job = sweep->job;
    DiscWalk *walk = &sweep->walk;
    for (Ref ref; sweep->count < job->min_samples && (ref = next_in_reach(walk)) != NO_INDEX;) {
        const Node span = tree_span(job->cells->tree, ref);
        const Index size = span.hi - span.lo;
        if (job->cores_before && job->cores_before[span.lo] == job->cores_before[span.hi])
            continue;
        count_steps(size < FEW_LEAVES ? size : 1);
        if (!job->cores_before && size >= FEW_LEAVES / 2 && is_all_in_reach(walk, ref))
            sweep->count += job->before[span.hi] - job->before[span.lo];
        else if (size < FEW_LEAVES)
            meet_few(sweep, span);
        else
            open_node(walk, ref);
    }
}

static void settle_leaf(DensitySweep *sweep, Index leaf, Ref own, size_t start) {
    const Density *job = sweep->job;

    sweep->count = 0;
    sweep->nearest = NO_INDEX;
    sweep->reach = job->distance;
    sweep->walk =
        walk_around(job->cells, job->cells->leaves[leaf], &sweep->reach, sweep->walk.waiting);
    walk_toward(&sweep->walk, own);
    meet_waiting(sweep);
    for (size_t i = start; i < sweep->near.count && sweep->count < job->min_samples;
         i += REFS_AT_A_TIME) {
        for (size_t k = MIN(i + REFS_AT_A_TIME, sweep->near.count); k-- > i;)
            walk_toward(&sweep->walk, sweep->near.refs[k]);
        meet_waiting(sweep);
    }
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
        const Ref child = children_of(job->cells, cell)[k];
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
    Ref room[MOST_WAITING];
    DensitySweep sweep = {
        .job = job, .slice = slice, .walk = {.waiting = room}, .near = {.cells = job->cells}};
    sweep_under(&sweep, root_cell(job->cells), 0);
    release(sweep.near.refs);
}

Clustering dbscan(const Sites *sites, const Cells *cells, double distance, Index min_samples) {
    const Index leaves = cells->tree->leaf_count;
    const double square = distance * distance;
    Density job = {.cells = cells,
                   .distance = length_of(distance),
                   .surely_in = is_trusty_square(square) ? square * (1 - 0x1p-48) : 0,
                   .surely_out = is_trusty_square(square) ? square * (1 + 0x1p-48)
                                 : square < 1             ? 0x1p-899
                                                          : INFINITY,
                   .min_samples = min_samples,
                   .before = rows_before(sites, cells->tree),
                   .anchor = new_unset_indices(leaves)};
    parallel_slices(leaves, sweep_slice, &job);
    double *is_core = NEW(double, leaves);
    job.cores_before = NEW_ZEROED(Index, leaves + 1U);
    for (Index leaf = 0; leaf < leaves; leaf++) {
        is_core[leaf] = job.anchor[leaf] == leaf;
        job.cores_before[leaf + 1] = job.cores_before[leaf] + (job.anchor[leaf] == leaf);
    }
    parallel_slices(leaves, sweep_slice, &job);
    SetLink *sets = join_cores(cells, job.cores_before, job.distance);
    for (Index *anchor = job.anchor; anchor < job.anchor + leaves; anchor++)
        *anchor = *anchor == NO_INDEX ? NO_INDEX : sets_find(sets, *anchor);
    release(sets);
    release(job.before);
    release(job.cores_before);
    return clustering_of_leaves(sites, cells->tree, job.anchor, is_core);
}
