/* In: a compressed quadtree. Out: O(n) well-separated pairs of its Refs, which part every two
 * points once (Theorem 2.1). It starts from each two siblings, and splits the wider side of a pair
 * until both are narrow beside their gap.
 *
 * This is Algorithm 1 of Löffler and Mulzer, with a stack in place of recursion. Whether a pair is
 * separated is too even a bet for a branch, so batches of pairs are sifted without one. */
#include "wspd/decompose.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"

enum {
    BLOCK_PAIRS = SIZED(1 << 16, 32),
    /* At epsilon 1 a node has about 21 pairs, so most tasks fill one block. */
    TASK_NODES = SIZED(1536, 6)
};

typedef struct {
    const Cells *cells;
    PairSink *sink;
    void *context;
    size_t task_nodes;
} Decomposition;

typedef struct {
    Pair *pending, *found;
    size_t pending_count, found_count;
} Lists;

static void push_sibling_pairs(const Cells *cells, const Cell *node, Lists *lists) {
    const Ref *children = children_of(cells, node);
    for (Index i = 1; i < child_count(node); i++)
        for (Index k = 0; k < i; k++)
            lists->pending[lists->pending_count++] = (Pair){children[k], children[i]};
}

/* The pair with its wider side first. */
static HOT_INLINE Pair wider_first(const Cells *cells, Pair pair) {
    const bool turns = cells->cells[pair.a].reach < cells->cells[pair.b].reach;
    return (Pair){select_without_branch(turns, pair.b, pair.a),
                  select_without_branch(turns, pair.a, pair.b)};
}

/* Pairs each child of the first side with the second, and returns the new top of the stack. Writing
 * four in any case spares a branch. */
static HOT_INLINE Pair *push_split(const Cells *cells, Pair pair, Pair *top) {
    const Cell *node = &cells->cells[pair.a];
    const Ref *children = children_of(cells, node);
    UNROLLED
    for (int k = 0; k < 4; k++)
        top[k] = (Pair){pair.b, children[k]};
    return top + child_count(node);
}

/* Takes a batch off the stack. Separated pairs are found, and the others are split. */
static void sift_batch(const Cells *cells, Lists *lists) {
    const size_t count = MIN(lists->pending_count, PAIR_BATCH);

    Pair *top = lists->pending + lists->pending_count - count,
         *found = lists->found + lists->found_count;
    Pair close[PAIR_BATCH] = {0};
    size_t close_count = 0;
    PairTests tests;
    test_pairs(cells, top, count, &tests);
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        const size_t separated = tests.separated[i];
        *found = top[i];
        close[close_count] = top[i];
        found += separated;
        close_count += 1 - separated;
    }
    for (size_t i = 0; i < close_count; i++)
        top = push_split(cells, wider_first(cells, close[i]), top);
    count_steps(count);
    lists->pending_count = (size_t)(top - lists->pending);
    lists->found_count = (size_t)(found - lists->found);
}

static void run_task(void *context, size_t task) {
    const Decomposition *job = context;
    const Tree *tree = job->cells->tree;
    const Cell *nodes = job->cells->cells + tree->leaf_count;
    const size_t end = MIN((task + 1) * job->task_nodes, tree->node_count);
    Lists lists = {.found = NEW(Pair, BLOCK_PAIRS + PAIR_BATCH)};
    for (size_t node = task * job->task_nodes; node < end || lists.pending_count;) {
        RESERVE(lists.pending, lists.pending_count + 8 * (size_t)PAIR_BATCH);
        while (node < end && lists.pending_count < PAIR_BATCH)
            push_sibling_pairs(job->cells, &nodes[node++], &lists);
        if (lists.found_count >= BLOCK_PAIRS) {
            job->sink(job->context, (PairBlock){lists.found, lists.found_count, task, false});
            lists.found_count = 0;
        }
        sift_batch(job->cells, &lists);
    }
    job->sink(job->context, (PairBlock){lists.found, lists.found_count, task, true});
    release(lists.pending);
    release(lists.found);
}

void decompose(const Cells *cells, PairSink *sink, void *context) {
    Decomposition job = {cells, sink, context,
                         (size_t)((double)TASK_NODES * cells->epsilon * cells->epsilon) + 1};
    /* A tree without nodes still gets one task, and so one empty block. */
    parallel_for(MAX((cells->tree->node_count + job.task_nodes - 1) / job.task_nodes, 1), run_task,
                 &job);
}

Scaled *pair_distances(const Sites *sites, const Tree *tree, const Graph *pairs) {
    Box *boxes = ref_boxes(sites, tree);
    Scaled *distances = NEW(Scaled, pairs->count);
    for (size_t i = 0; i < pairs->count; i++) {
        const Gap gap = gap_between(&boxes[pairs->edges[i].a], &boxes[pairs->edges[i].b]);
        distances[i] = distance_in(sites->space, gap.from, gap.to);
    }
    release(boxes);
    return distances;
}

#if WIDTH == 2
typedef struct {
    Ref limit; /* the lesser side of a pair that is kept is below this */
    Graph pairs;
    Turn turn;
} KeptPairs;

static void keep_pairs(void *context, PairBlock block) {
    KeptPairs *kept = context;
    turn_await(&kept->turn, block.task);
    RESERVE(kept->pairs.edges, kept->pairs.count + block.count);
    for (size_t i = 0; i < block.count; i++)
        if (MIN(block.pairs[i].a, block.pairs[i].b) < kept->limit)
            kept->pairs.edges[kept->pairs.count++] = block.pairs[i];
    if (block.ends_task)
        turn_end(&kept->turn);
}

Graph collect_pairs(const Cells *cells, bool with_a_leaf) {
    KeptPairs kept = {.limit = with_a_leaf ? cells->tree->leaf_count : NO_INDEX};
    decompose(cells, keep_pairs, &kept);
    return kept.pairs;
}
#endif
