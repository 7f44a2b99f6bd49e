/* Kruskal's algorithm, a bucket of lengths at a time, as in Löffler and Mulzer's Lemma 4.16.
 *
 * Both sides of a pair are smaller than their distance, so only its closest edge can be in the tree
 * (Lemma 4.6), and not even that if shorter edges already join a point of one side to a point of
 * the other. Only the pairs that pass this test are solved. An edge then waits for its own bucket.
 */
#include "emst/from_pairs.h"

#include "base/memory.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "emst/closest_pair.h"

/* Four buckets to each doubling of the squared length. */
enum { BUCKET_SHIFT = KEY_MANTISSA_BITS - 2, BUCKETS = 1 << (64 - BUCKET_SHIFT) };

enum { TASK_PAIRS = 4096 };

typedef struct {
    Pair *pairs;
    size_t pair_count, pair_room;
    KeyedEdge *edges;
    size_t edge_count;
} Bucket;

struct PairFile {
    const Cells *cells;
    uint64_t uncovered;
    size_t seen;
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

/* No length in a bucket is below its first key. The offset keeps round numbers off the borders. */
static size_t bucket_of(LengthKey key) {
    const LengthKey offset = ((LengthKey)1 << BUCKET_SHIFT) / 7;
    return (size_t)((key + offset) >> BUCKET_SHIFT);
}

static size_t lowest_bucket_of(LengthKey key) {
    return bucket_of(key - KEY_ERROR);
}

PairFile *pair_file_new(const Cells *cells) {
    PairFile *file = NEW_ZEROED(PairFile, 1);
    const uint64_t leaves = cells->tree->leaf_count;
    file->cells = cells;
    file->uncovered = leaves * (leaves - 1) / 2;
    return file;
}

static HOT_INLINE void file_pair(Bucket *bucket, Pair pair) {
    if (bucket->pair_count == bucket->pair_room) {
        bucket->pair_room = 2 * bucket->pair_room + 16;
        RESERVE(bucket->pairs, bucket->pair_room);
    }
    bucket->pairs[bucket->pair_count++] = pair;
}

bool pair_file_add(PairFile *file, const Pair *pairs, size_t count, Fault *fault) {
    const Cells *cells = file->cells;
    uint64_t uncovered = file->uncovered;
    for (size_t i = 0; i < count; i++) {
        const Cell *u = &cells->cells[pairs[i].a], *v = &cells->cells[pairs[i].b];
        const LengthKey gap = gap_key(&u->box, &v->box);
        const uint64_t covered = (uint64_t)u->size * v->size;
        if (!cells_separated(cells, u, v, gap))
            return FAULT(fault, "pairs", file->seen + i, "pair %u %u is not well separated",
                         pairs[i].a, pairs[i].b);
        if (covered > uncovered)
            return FAULT(fault, "pairs", file->seen + i,
                         "by here, the pairs cover some points twice");
        uncovered -= covered;
        file_pair(&file->buckets[lowest_bucket_of(gap)], pairs[i]);
    }
    file->uncovered = uncovered;
    file->seen += count;
    return true;
}

uint64_t pair_file_uncovered(const PairFile *file) {
    return file->uncovered;
}

/* Most problems are tiny, and read just this. */
static HOT_INLINE void prefetch_side(const Cells *cells, Ref ref) {
    PREFETCH(&cells->leaves[tree_span(cells->tree, ref).lo]);
}

/* Solves the pairs of one task whose sides are still apart. */
static void solve_task(void *context, size_t task) {
    Kruskal *run = context;
    const Cells *cells = run->file->cells;
    const size_t lo = task * TASK_PAIRS, count = MIN(TASK_PAIRS, run->bucket->pair_count - lo);
    Pair *pairs = run->bucket->pairs + lo;
    size_t open = 0;
    for (size_t i = 0; i < count; i++) {
        const Pair pair = pairs[i];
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

static size_t solve_pairs(Kruskal *run, size_t index) {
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
    return count;
}

/* Takes edges in exact order while they are surely shorter than all that later buckets hold. */
static void take_edges(Kruskal *run, size_t index) {
    Bucket *bucket = &run->file->buckets[index], *next = bucket + 1;
    KeyedEdge *edges = bucket->edges;
    size_t count = 0, i = 0;
    for (size_t k = 0; k < bucket->edge_count; k++) {
        edges[count] = edges[k];
        count += sets_find(run->sets, edges[k].a) != sets_find(run->sets, edges[k].b);
    }
    sort_edges(&run->metric, edges, count);
    for (; i < count && bucket_of(edges[i].key + KEY_ERROR) <= index; i++)
        if (sets_join(run->sets, edges[i].a, edges[i].b))
            run->taken[run->taken_count++] = edges[i];
    for (; i < count; i++)
        PUSH(next->edges, next->edge_count, edges[i]);
}

bool tree_from_pairs(PairFile *file, Graph *tree, uint64_t *solved, Fault *fault) {
    const Tree *quadtree = file->cells->tree;
    const Index leaves = quadtree->leaf_count;
    Kruskal run = {.file = file,
                   .metric = {file->cells->leaves, quadtree->order},
                   .sets = sets_new((size_t)leaves + quadtree->node_count),
                   .taken = NEW(KeyedEdge, leaves)};
    for (Index i = 0; i < quadtree->node_count; i++)
        sets_put(run.sets, leaves + i, (int32_t)quadtree->nodes[i].lo);
    *solved = 0;
    for (size_t index = 0; index < BUCKETS; index++) {
        Bucket *bucket = &file->buckets[index];
        if (run.taken_count + 1 < leaves && (bucket->pair_count || bucket->edge_count)) {
            *solved += solve_pairs(&run, index);
            take_edges(&run, index);
        }
        release(bucket->pairs);
        release(bucket->edges);
    }
    release(run.sets);
    release(run.solutions);
    release(file);
    *tree = numbered_graph(&run.metric, run.taken, run.taken_count);
    if (tree->count + 1 >= leaves)
        return true;
    release(tree->edges);
    return FAULT(fault, "pairs", WHOLE_SECTION, "the pairs do not connect all vertices");
}
