/* In: well-separated pairs. Out: the minimum spanning tree. Most pairs are dropped as they arrive,
 * by sieve.c. The rest go through Kruskal's algorithm, a bucket of lengths at a time, as in Löffler
 * and Mulzer's Lemma 4.16.
 *
 * Both sides of a pair are smaller than their distance, so only its closest edge can be in the tree
 * (Lemma 4.6), and not even that if shorter edges already join a point of one side to a point of
 * the other. A large pair is solved only if it passes this test. An edge then waits for its own
 * bucket.
 */
#include "emst/from_pairs.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "emst/closest_pair.h"
#include "emst/sieve.h"
#include "wspd/coverage.h"

/* What the sieve leaves is kept in small runs, cut from slabs, so that none is copied and little
 * room is idle. */
enum {
    RUN_EDGES = SIZED(128, 4),
    SLAB_RUNS = SIZED(2047, 3),
    TASK_EDGES = SIZED(2048, 8),
    TASK_POINTS = SIZED(1 << 13, 4)
};

typedef struct {
    KeyedEdge *edges;
} PairRun;

typedef struct {
    PairRun *runs;
    KeyedEdge *last_run;
    size_t count;
} Bucket;

struct PairFile {
    const Cells *cells;
    Coverage start;    /* each share of the pairs counts as if it came first */
    Index *first_leaf; /* of each Ref */
    Lock lock;         /* for what follows */
    Coverage coverage;
    bool covers_too_much;
    Fault misfit; /* the first pair that is wrong by itself, or WHOLE_SECTION */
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
    atomic_size_t solution_count, unsolved_points;
    size_t solvers; /* tasks */
} Kruskal;

PairFile *pair_file_new(const Cells *cells) {
    PairFile *file = NEW_ZEROED(PairFile, 1);
    file->cells = cells;
    file->coverage = file->start = coverage_new(cells);
    file->lock = (Lock)NEW_LOCK;
    file->misfit.row = WHOLE_SECTION;
    file->first_leaf = first_leaves(cells->tree);
    return file;
}

static void add_run(PairFile *file, Bucket *bucket) {
    if (file->run_count % SLAB_RUNS == 0)
        PUSH(file->slabs, file->slab_count,
             (PairRun){NEW(KeyedEdge, (size_t)SLAB_RUNS * RUN_EDGES)});
    bucket->last_run =
        file->slabs[file->slab_count - 1].edges + file->run_count++ % SLAB_RUNS * RUN_EDGES;
    size_t count = bucket->count / RUN_EDGES;
    PUSH(bucket->runs, count, (PairRun){bucket->last_run});
}

static HOT_INLINE void file_edge(PairFile *file, size_t index, KeyedEdge edge) {
    Bucket *bucket = &file->buckets[index];
    if (bucket->count % RUN_EDGES == 0)
        add_run(file, bucket);
    bucket->last_run[bucket->count++ % RUN_EDGES] = edge;
}

static bool grade_pairs(Coverage *coverage, const Cells *cells, const Pair *pairs, size_t count,
                        BucketNumber *buckets) {
    PairTests tests = {0};
    for (size_t lo = 0; lo < count; lo += PAIR_BATCH) {
        if (!cover_batch(coverage, cells, pairs + lo, MIN(PAIR_BATCH, count - lo), &tests))
            return false;
        for (size_t i = 0; i < PAIR_BATCH; i++) /* a loop of fixed length becomes vector code */
            buckets[lo + i] = lowest_bucket_of(tests.gaps[i]);
    }
    return true;
}

/* Goes through an unsound share in order, to name a pair. */
static void note_misfit(PairFile *file, const Pair *pairs, size_t count, size_t first) {
    Coverage own = file->start;
    Fault fault;
    own.seen = first;
    const bool is_sound = cover_pairs(&own, file->cells, pairs, count, &fault);
    lock_acquire(&file->lock);
    if (!is_sound && fault.row < file->misfit.row)
        file->misfit = fault;
    lock_release(&file->lock);
}

/* False if a pair is not separated, or if these alone cover too much. */
static bool take_share(PairFile *file, const Pair *pairs, size_t count) {
    BucketNumber *buckets = NEW(BucketNumber, count + PAIR_BATCH);
    Coverage own = file->start;
    const bool is_sound = grade_pairs(&own, file->cells, pairs, count, buckets);
    const KeyedGraph left = is_sound
                                ? sieve_pairs(file->cells, file->first_leaf, pairs, buckets, count)
                                : (KeyedGraph){0};
    lock_acquire(&file->lock);
    file->covers_too_much |= !add_coverage(&file->coverage, &file->start, &own);
    for (size_t i = 0; i < left.count; i++)
        file_edge(file, lowest_bucket_of(left.edges[i].key), left.edges[i]);
    lock_release(&file->lock);
    RELEASE_ALL(buckets, left.edges);
    return is_sound;
}

void pair_file_add(PairFile *file, const Pair *pairs, size_t count, size_t first) {
    for (size_t lo = 0; lo < count; lo += SIEVE_PAIRS) {
        const size_t size = MIN(count - lo, SIEVE_PAIRS);
        if (!take_share(file, pairs + lo, size))
            note_misfit(file, pairs + lo, size, first + lo);
    }
}

bool pair_file_check(const PairFile *file, Fault *fault) {
    if (file->misfit.row != WHOLE_SECTION) {
        *fault = file->misfit;
        return false;
    }
    return (!file->covers_too_much && covers_exactly(&file->coverage)) ||
           FAULT(fault, "pairs", WHOLE_SECTION,
                 "the pairs do not cover all points exactly once; make them again with qt2wspd");
}

static HOT_INLINE KeyedEdge filed_edge(const Bucket *bucket, size_t place) {
    return bucket->runs[place / RUN_EDGES].edges[place % RUN_EDGES];
}

/* Keeps those of one task whose sides are still apart. */
static void filter_task(void *context, size_t task) {
    Kruskal *run = context;
    const Cells *cells = run->file->cells;
    const size_t lo = task * TASK_EDGES, hi = MIN(lo + TASK_EDGES, run->bucket->count);
    KeyedEdge edges[TASK_EDGES];
    size_t open = 0;
    for (size_t i = lo; i < hi; i++) {
        const KeyedEdge soon = filed_edge(run->bucket, MIN(i + PREFETCH_DISTANCE, hi - 1)),
                        edge = filed_edge(run->bucket, i);
        edges[open] = edge;
        PREFETCH(&run->sets[soon.a]);
        PREFETCH(&run->sets[soon.b]);
        open += sets_find(run->sets, edge.a) != sets_find(run->sets, edge.b);
    }
    size_t points = 0;
    for (const KeyedEdge *edge = edges; edge < edges + open; edge++)
        if (!is_solved(cells, *edge))
            points += cells->cells[edge->a].size + cells->cells[edge->b].size;
    run->unsolved_points += points;
    memcpy(run->solutions + atomic_fetch_add(&run->solution_count, open), edges,
           open * sizeof *edges);
}

static void solve_task(void *context, size_t task) {
    const Kruskal *run = context;
    const Cells *cells = run->file->cells;
    const uint64_t count = run->solution_count;
    for (KeyedEdge *edge = run->solutions + count * task / run->solvers,
                   *end = run->solutions + count * (task + 1) / run->solvers;
         edge < end; edge++)
        if (!is_solved(cells, *edge))
            *edge = closest_pair(cells, edge->a, edge->b);
}

/* Leaves a bucket's edges that join two trees in `solutions`, and returns how many. */
static size_t open_edges(Kruskal *run, size_t index) {
    run->bucket = &run->file->buckets[index];
    run->solution_count = run->unsolved_points = 0;
    RESERVE(run->solutions, run->bucket->count);
    parallel_for((run->bucket->count + TASK_EDGES - 1) / TASK_EDGES, filter_task, run);
    run->solvers = MIN((run->unsolved_points + TASK_POINTS - 1) / TASK_POINTS, run->solution_count);
    parallel_for(run->solvers, solve_task, run);
    count_steps(run->bucket->count);
    return run->solution_count;
}

/* Takes edges in exact order while they are surely shorter than all that later buckets hold. */
static void take_edges(Kruskal *run, size_t index, size_t count) {
    KeyedEdge *edges = run->solutions;
    size_t i = 0;
    sort_edges(&run->metric, edges, count);
    for (; i < count && bucket_of(edges[i].key + KEY_ERROR) <= index; i++) {
        PREFETCH(&run->sets[edges[MIN(i + PREFETCH_DISTANCE, count - 1)].a]);
        PREFETCH(&run->sets[edges[MIN(i + PREFETCH_DISTANCE, count - 1)].b]);
        if (sets_join(run->sets, edges[i].a, edges[i].b))
            run->taken[run->taken_count++] = edges[i];
    }
    for (; i < count; i++)
        file_edge(run->file, MAX(lowest_bucket_of(edges[i].key), index + 1), edges[i]);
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
        if (run.taken_count + 1 < leaves && bucket->count)
            take_edges(&run, index, open_edges(&run, index));
        release(bucket->runs);
    }
    release(run.sets);
    release(run.solutions);
    for (size_t i = 0; i < file->slab_count; i++)
        release(file->slabs[i].edges);
    release(file->slabs);
    release(file);
    *tree = numbered_graph(&run.metric, run.taken, run.taken_count);
    if (tree->count + 1 >= leaves)
        return true;
    release(tree->edges);
    return FAULT(fault, "pairs", WHOLE_SECTION, "the pairs do not connect all vertices");
}
