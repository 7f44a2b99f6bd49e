/* Kruskal's algorithm, a bucket of lengths at a time, as in Löffler and Mulzer's Lemma 4.16.
 *
 * Both sides of a pair are smaller than their distance, so only its closest edge can be in the tree
 * (Lemma 4.6), and not even that if shorter edges already join a point of one side to a point of
 * the other. Only the pairs that pass this test are solved. An edge then waits for its own bucket.
 */
#include "emst/from_pairs.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "emst/closest_pair.h"
#include "emst/sieve.h"
#include "wspd/coverage.h"

/* Pairs are kept in small runs, cut from slabs, so that none is copied and little room is idle. */
enum { RUN_PAIRS = SIZED(256, 4), SLAB_RUNS = SIZED(2047, 3), TASK_PAIRS = SIZED(4096, 8) };

typedef struct {
    Pair *pairs;
} PairRun;

typedef struct {
    PairRun *runs;
    Pair *last_run;
    size_t pair_count;
    KeyedEdge *edges;
    size_t edge_count;
} Bucket;

struct PairFile {
    const Cells *cells;
    Coverage coverage;
    Index *first_leaf; /* of each Ref */
    PairRun *slabs;
    size_t slab_count, run_count;
    Bucket buckets[BUCKETS];
};

typedef struct {
    PairFile *file;
    Metric metric;
    SetLink *sets; /* of Refs: a node is in the set of its first leaf */
    KeyedEdge *taken, *solutions;
    const Bucket *bucket;
    size_t taken_count;
    atomic_size_t solution_count;
} Kruskal;

/* What one task makes of SIEVE_PAIRS new pairs. */
typedef struct {
    bool is_sound;
    Coverage coverage; /* as if they came first */
    GradedPairs left;
} SievedBatch;

typedef struct {
    const PairFile *file;
    const Pair *pairs;
    size_t count;
    SievedBatch *shares;
} Intake;

PairFile *pair_file_new(const Cells *cells) {
    PairFile *file = NEW_ZEROED(PairFile, 1);
    file->cells = cells;
    file->coverage = coverage_new(cells);
    file->first_leaf = first_leaves(cells->tree);
    return file;
}

static void add_run(PairFile *file, Bucket *bucket) {
    if (file->run_count % SLAB_RUNS == 0)
        PUSH(file->slabs, file->slab_count, (PairRun){NEW(Pair, (size_t)SLAB_RUNS * RUN_PAIRS)});
    bucket->last_run =
        file->slabs[file->slab_count - 1].pairs + file->run_count++ % SLAB_RUNS * RUN_PAIRS;
    size_t count = bucket->pair_count / RUN_PAIRS;
    PUSH(bucket->runs, count, (PairRun){bucket->last_run});
}

static HOT_INLINE void file_pair(PairFile *file, Bucket *bucket, Pair pair) {
    if (bucket->pair_count % RUN_PAIRS == 0)
        add_run(file, bucket);
    bucket->last_run[bucket->pair_count++ % RUN_PAIRS] = pair;
}

static bool grade_pairs(Coverage *coverage, const Cells *cells, const Pair *pairs, size_t count,
                        BucketNumber *buckets) {
    Coverage own = *coverage;
    Fault unused;
    for (size_t i = 0; i < count; i++) {
        const LengthKey gap = pair_gap(cells, pairs[i]);
        if (!cover_pair(&own, cells, pairs[i], gap, &unused))
            return false;
        buckets[i] = lowest_bucket_of(gap);
    }
    *coverage = own;
    return true;
}

static void take_share(void *context, size_t task) {
    const Intake *job = context;
    const Cells *cells = job->file->cells;
    const Pair *pairs = job->pairs + task * SIEVE_PAIRS;
    const size_t count = MIN(job->count - task * SIEVE_PAIRS, SIEVE_PAIRS);
    BucketNumber *buckets = NEW(BucketNumber, count);
    SievedBatch *share = &job->shares[task];
    *share = (SievedBatch){.coverage = job->file->coverage};
    share->is_sound = grade_pairs(&share->coverage, cells, pairs, count, buckets);
    if (share->is_sound)
        share->left = sieve_pairs(cells, job->file->first_leaf, pairs, buckets, count);
    release(buckets);
}

/* If a share is unsound, or covers too much, the pairs are gone through in order to name one. */
bool pair_file_add(PairFile *file, const Pair *pairs, size_t count, Fault *fault) {
    const size_t tasks = (count + SIEVE_PAIRS - 1) / SIEVE_PAIRS;
    Intake job = {file, pairs, count, NEW(SievedBatch, tasks)};
    parallel_for(tasks, take_share, &job);
    Coverage before = file->coverage;
    bool sound = true;
    for (const SievedBatch *share = job.shares; share < job.shares + tasks; share++) {
        sound =
            sound && share->is_sound && add_coverage(&file->coverage, &before, &share->coverage);
        for (size_t i = 0; i < share->left.count; i++)
            file_pair(file, &file->buckets[share->left.buckets[i]], share->left.pairs[i]);
        RELEASE_ALL(share->left.pairs, share->left.buckets);
    }
    release(job.shares);
    return sound || cover_pairs(&before, file->cells, pairs, count, fault);
}

bool pair_file_covers(const PairFile *file) {
    return covers_exactly(&file->coverage);
}

/* Most problems are tiny, and read just this. */
static HOT_INLINE void prefetch_side(const Cells *cells, Ref ref) {
    PREFETCH(&cells->leaves[tree_span(cells->tree, ref).lo]);
}

/* Solves the pairs of one task whose sides are still apart. */
static void solve_task(void *context, size_t task) {
    Kruskal *run = context;
    const Cells *cells = run->file->cells;
    const size_t lo = task * TASK_PAIRS, hi = MIN(lo + TASK_PAIRS, run->bucket->pair_count);
    Pair pairs[TASK_PAIRS];
    size_t open = 0;
    for (size_t i = lo; i < hi; i++) {
        const Pair pair = run->bucket->runs[i / RUN_PAIRS].pairs[i % RUN_PAIRS];
        pairs[open] = pair;
        open += sets_find(run->sets, pair.a) != sets_find(run->sets, pair.b);
    }
    KeyedEdge *solutions = run->solutions + atomic_fetch_add(&run->solution_count, open);
    for (size_t i = 0; i < open; i++) {
        if (i + PREFETCH_DISTANCE < open) {
            prefetch_side(cells, pairs[i + PREFETCH_DISTANCE].a);
            prefetch_side(cells, pairs[i + PREFETCH_DISTANCE].b);
        }
        solutions[i] = closest_pair(cells, pairs[i].a, pairs[i].b);
    }
}

static void solve_pairs(Kruskal *run, size_t index) {
    Bucket *buckets = run->file->buckets;
    run->bucket = &buckets[index];
    run->solution_count = 0;
    RESERVE(run->solutions, run->bucket->pair_count);
    parallel_for((run->bucket->pair_count + TASK_PAIRS - 1) / TASK_PAIRS, solve_task, run);
    const size_t count = run->solution_count;
    for (size_t i = 0; i < count; i++) {
        Bucket *own = &buckets[MAX(lowest_bucket_of(run->solutions[i].key), index)];
        PUSH(own->edges, own->edge_count, run->solutions[i]);
    }
    count_steps(run->bucket->pair_count);
}

/* Takes edges in exact order while they are surely shorter than all that later buckets hold. */
static void take_edges(Kruskal *run, size_t index) {
    Bucket *bucket = &run->file->buckets[index], *next = bucket + 1;
    KeyedEdge *edges = bucket->edges;
    size_t count = 0, i = 0;
    for (size_t k = 0; k < bucket->edge_count; k++) {
        const KeyedEdge soon = edges[MIN(k + PREFETCH_DISTANCE, bucket->edge_count - 1)];
        PREFETCH(&run->sets[soon.a]);
        PREFETCH(&run->sets[soon.b]);
        edges[count] = edges[k];
        count += sets_find(run->sets, edges[k].a) != sets_find(run->sets, edges[k].b);
    }
    sort_edges(&run->metric, edges, count);
    for (; i < count && bucket_of(edges[i].key + KEY_ERROR) <= index; i++) {
        PREFETCH(&run->sets[edges[MIN(i + PREFETCH_DISTANCE, count - 1)].a]);
        PREFETCH(&run->sets[edges[MIN(i + PREFETCH_DISTANCE, count - 1)].b]);
        if (sets_join(run->sets, edges[i].a, edges[i].b))
            run->taken[run->taken_count++] = edges[i];
    }
    for (; i < count; i++)
        PUSH(next->edges, next->edge_count, edges[i]);
}

bool tree_from_pairs(PairFile *file, Graph *tree, Fault *fault) {
    const Tree *quadtree = file->cells->tree;
    const Index leaves = quadtree->leaf_count;
    RELEASE_ALL(file->coverage.weights, file->first_leaf);
    Kruskal run = {.file = file,
                   .metric = {file->cells->leaves, quadtree->order, file->cells->exact_below},
                   .sets = sets_new((size_t)leaves + quadtree->node_count),
                   .taken = NEW(KeyedEdge, leaves)};
    for (Index i = 0; i < quadtree->node_count; i++)
        sets_put(run.sets, leaves + i, (int32_t)quadtree->nodes[i].lo);
    for (size_t index = 0; index < BUCKETS; index++) {
        Bucket *bucket = &file->buckets[index];
        if (run.taken_count + 1 < leaves && (bucket->pair_count || bucket->edge_count)) {
            solve_pairs(&run, index);
            take_edges(&run, index);
        }
        release(bucket->runs);
        release(bucket->edges);
    }
    release(run.sets);
    release(run.solutions);
    for (size_t i = 0; i < file->slab_count; i++)
        release(file->slabs[i].pairs);
    release(file->slabs);
    release(file);
    *tree = numbered_graph(&run.metric, run.taken, run.taken_count);
    if (tree->count + 1 >= leaves)
        return true;
    release(tree->edges);
    return FAULT(fault, "pairs", WHOLE_SECTION, "the pairs do not connect all vertices");
}
