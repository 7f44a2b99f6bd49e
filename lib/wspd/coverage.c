#include "wspd/coverage.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/sites.h"
#include "base/threads.h"

#include <stdatomic.h>

typedef struct {
    const Tree *tree;
    uint64_t seed, *weights;
    atomic_uint_least64_t products;
} RefWeighing;

/* The weights of the leaves before a place. Drawing these sums is as good as drawing the weights.
 */
static HOT_INLINE uint64_t weight_before(const RefWeighing *job, Index place) {
    return place ? scramble(job->seed + place * 0x9e3779b97f4a7c15U) : 0;
}

static void weigh_slice(void *context, Slice slice) {
    RefWeighing *job = context;
    uint64_t products = 0;
    for (Ref ref = (Ref)slice.lo; ref < slice.hi; ref++) {
        const Node span = tree_span(job->tree, ref);
        const uint64_t before = weight_before(job, span.lo);
        job->weights[ref] = weight_before(job, span.hi) - before;
        products += ref < job->tree->leaf_count ? before * job->weights[ref] : 0;
    }
    job->products += products;
}

Coverage coverage_new(const Cells *cells) {
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    RefWeighing job = {cells->tree, seed_of_points(cells->leaves, leaves), NEW(uint64_t, refs), 0};
    parallel_slices(refs, weigh_slice, &job);
    return (Coverage){(uint64_t)leaves * (leaves - 1U) / 2, 0, job.weights, job.products};
}

bool cover_batch(Coverage *coverage, const Cells *cells, const Pair *pairs, size_t count,
                 PairTests *tests) {
    test_pairs(cells, pairs, count, tests);
    if (memchr(tests->separated, false, count) || tests->covered > coverage->uncovered)
        return false;
    uint64_t products = 0;
    UNROLLED
    for (size_t i = 0; i < count; i++)
        products += coverage->weights[pairs[i].a] * coverage->weights[pairs[i].b];
    coverage->uncovered -= tests->covered;
    coverage->unweighed -= products;
    coverage->seen += count;
    return true;
}

/* Within a batch that fails, the pairs go one at a time. */
bool cover_pairs(Coverage *coverage, const Cells *cells, const Pair *pairs, size_t count,
                 Fault *fault) {
    PairTests tests;
    for (size_t done = 0, most = PAIR_BATCH; done < count;) {
        const size_t size = MIN(most, count - done);
        if (cover_batch(coverage, cells, pairs + done, size, &tests))
            done += size;
        else if (size > 1)
            most = 1;
        else if (tests.separated[0])
            return FAULT(fault, "pairs", coverage->seen,
                         "by here, the pairs cover some points twice");
        else
            return FAULT(fault, "pairs", coverage->seen, "pair %u %u is not well separated",
                         pairs[done].a, pairs[done].b);
    }
    return true;
}

bool add_coverage(Coverage *coverage, const Coverage *before, const Coverage *after) {
    const uint64_t covered = before->uncovered - after->uncovered;
    if (covered > coverage->uncovered)
        return false;
    coverage->uncovered -= covered;
    coverage->unweighed -= before->unweighed - after->unweighed;
    coverage->seen += after->seen - before->seen;
    return true;
}

typedef struct {
    const Cells *cells;
    const Pair *pairs;
    Coverage start, *ends; /* of each slice, as if it came first */
    atomic_bool unsound;
} Covering;

static void cover_slice(void *context, Slice slice) {
    Covering *job = context;
    Coverage own = job->start;
    if (!cover_pairs(&own, job->cells, job->pairs + slice.lo, slice.hi - slice.lo, &(Fault){0}))
        job->unsound = true;
    job->ends[slice.index] = own;
}

/* If anything is amiss, the pairs are gone through in order to name one. */
bool check_coverage(const Cells *cells, const Graph *pairs, Fault *fault) {
    Coverage coverage = coverage_new(cells);
    Covering job = {cells, pairs->edges, coverage, NEW(Coverage, slice_count(pairs->count)), false};
    parallel_slices(pairs->count, cover_slice, &job);
    bool sound = !job.unsound;
    for (size_t i = 0; i < slice_count(pairs->count) && sound; i++)
        sound = add_coverage(&coverage, &job.start, &job.ends[i]);
    sound = sound || cover_pairs(&job.start, cells, pairs->edges, pairs->count, fault);
    release(job.ends);
    release(coverage.weights);
    return sound &&
           (covers_exactly(&coverage) ||
            FAULT(fault, "pairs", WHOLE_SECTION, "the pairs do not cover all points exactly once"));
}
