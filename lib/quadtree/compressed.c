/* Two neighbours in Z order part in the smallest square that holds both. So the nodes are the
 * Cartesian tree of those squares' levels (Chan 2008, step 2). */
#include "quadtree/compressed.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "exact/squares.h"

#include <assert.h>

enum { TASK_LEAVES = SIZED(1 << 14, 8) };

/* Leaves [lo, hi) of one square. A large square gives just its own node, a small one its subtree.
 * Those go to `place` in the preorder. */
typedef struct {
    Index lo, hi, node_count, place;
} LeafSquare;

typedef struct {
    const Point *at;
    LeafSquare *squares; /* in preorder */
    size_t count;
    Node *drafts, *nodes; /* a small square's drafts end where its leaves do */
} NodeSearch;

static Node node_of(const Point *at, Index lo, Index hi, SplitRank rank) {
    if (level_of_rank(rank) != ACROSS_AXIS)
        return (Node){lo, hi, level_of_rank(rank)};
    const Box box = bounding_box(at + lo, hi - lo);
    return (Node){lo, hi, enclosing_level(&box)};
}

/* Going from the last leaf to the first, nodes are completed in the reverse of preorder. While one
 * is open, its `level` is the rank of its split. */
static void find_nodes(void *context, size_t index) {
    const NodeSearch *job = context;
    LeafSquare *square = &job->squares[index];
    const Point *at = job->at;
    if (square->node_count)
        return;
    Node open[SPLIT_RANKS + 1], *top = open, *done = job->drafts + square->hi;
    *top = (Node){.level = INT32_MAX};
    for (Index lo = square->lo, leaf = square->hi; leaf-- > lo;) {
        const SplitRank rank = leaf > lo ? split_rank(at[leaf - 1], at[leaf]) : INT32_MAX;
        Index hi = leaf + 1;
        for (; top->level < rank; top--) {
            hi = top->hi;
            *--done = node_of(at, leaf, hi, top->level);
        }
        if (top->level > rank)
            *++top = (Node){.hi = hi, .level = rank};
    }
    square->node_count = (Index)(job->drafts + square->hi - done);
}

static void place_nodes(void *context, size_t index) {
    const NodeSearch *job = context;
    const LeafSquare square = job->squares[index];
    const Point *at = job->at;
    if (square.hi - square.lo > TASK_LEAVES)
        job->nodes[square.place] =
            node_of(at, square.lo, square.hi, split_rank(at[square.lo], at[square.hi - 1]));
    else
        memcpy(job->nodes + square.place, job->drafts + square.hi - square.node_count,
               square.node_count * sizeof(Node));
}

/* Each level of recursion is a rank. */
static void list_squares(NodeSearch *job, Index lo, Index hi) {
    PUSH(job->squares, job->count, (LeafSquare){lo, hi, hi - lo > TASK_LEAVES, 0});
    if (hi - lo <= TASK_LEAVES)
        return;
    const SplitRank rank = split_rank(job->at[lo], job->at[hi - 1]);
    for (Index end; lo < hi; lo = end) {
        end = end_of_square(job->at, lo, hi, rank - 1);
        list_squares(job, lo, end);
    }
}

Tree quadtree_of_sorted(Sequence *leaves) {
    INVARIANT(first_out_of_order(leaves) == leaves->count);
    Tree tree = {leaves->number, leaves->count, NULL, 0};
    NodeSearch job = {.at = leaves->at, .drafts = NEW(Node, leaves->count)};
    list_squares(&job, 0, leaves->count);
    parallel_for(job.count, find_nodes, &job);
    for (size_t i = 0; i < job.count; tree.node_count += job.squares[i++].node_count)
        job.squares[i].place = tree.node_count;
    tree.nodes = job.nodes = NEW(Node, tree.node_count);
    parallel_for(job.count, place_nodes, &job);
    RELEASE_ALL(job.squares, job.drafts);
    leaves->number = NULL;
    sequence_release(leaves);
    return tree;
}

#if WIDTH == 2
Cells cells_of_subset(const Point *at, const Index *which, Index count, double epsilon,
                      Tree *tree) {
    const Sites subset = {.at = gather_points(at, which, count), .count = count};
    *tree = quadtree_of_sorted(
        &(Sequence){gather_points(at, which, count), new_identity(count), count});
    Cells cells;
    const bool is_quadtree = cells_of_quadtree(&subset, tree, epsilon, &cells, &(Fault){0});
    assert(is_quadtree);
    release(subset.at);
    return cells;
}
#endif
