/* A balanced tree as a list of splits. Once the sizes of subtrees are known, each has its place. */
#include "base/memory.h"
#include "base/threads.h"
#include "quadtree/balanced.h"

enum { TASK_SQUARES = SIZED(1 << 14, 8) };

typedef struct {
    SquareId id;
    Split *place;
} PlacedSubtree;

typedef struct {
    const BalancedTree *tree;
    const Ref *refs;
    Index *sizes; /* of each square's subtree */
    PlacedSubtree *tasks;
    size_t task_count;
} SplitListing;

/* What a slot holds is an even bet, so this masks rather than branches. */
static HOT_INLINE Split split_of(const SplitSquare *square, const Ref *refs) {
    Split split;
    UNROLLED
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        const Index slot = square->slots[quadrant], is_split = !(slot & OCCUPIED),
                    is_mark = 0U - (is_split | (slot == EMPTY_SQUARE));
        split.quadrants[quadrant] = (refs[slot & ~OCCUPIED & ~is_mark] | is_mark) - is_split;
    }
    return split;
}

static void list_subtree(const SplitListing *job, PlacedSubtree subtree) {
    SquareId waiting[3 * (ACROSS_AXIS - LOWEST_LEVEL) + 8];
    waiting[0] = subtree.id;
    for (size_t count = 1; count;) {
        const SplitSquare *square = &job->tree->squares[waiting[--count]];
        *subtree.place++ = split_of(square, job->refs);
        UNROLLED
        for (int quadrant = 3; quadrant >= 0; quadrant--) {
            waiting[count] = square->slots[quadrant];
            count += !(square->slots[quadrant] & OCCUPIED);
        }
    }
}

static void list_task(void *context, size_t index) {
    const SplitListing *job = context;
    list_subtree(job, job->tasks[index]);
}

/* Lists the large squares, and leaves the others to tasks. */
static void list_top(SplitListing *job, PlacedSubtree subtree) {
    if (job->sizes[subtree.id] <= TASK_SQUARES) {
        PUSH(job->tasks, job->task_count, subtree);
        return;
    }
    const SplitSquare *square = &job->tree->squares[subtree.id];
    *subtree.place++ = split_of(square, job->refs);
    for (int quadrant = 0; quadrant < 4; quadrant++)
        if (!(square->slots[quadrant] & OCCUPIED)) {
            list_top(job, (PlacedSubtree){square->slots[quadrant], subtree.place});
            subtree.place += job->sizes[square->slots[quadrant]];
        }
}

void balanced_append(const BalancedTree *tree, const Ref *refs, ClusterSquares *squares) {
    RESERVE(squares->splits, squares->split_count + tree->count);
    const PlacedSubtree whole = {0, squares->splits + squares->split_count};
    SplitListing job = {.tree = tree, .refs = refs};
    squares->split_count += tree->count;
    if (tree->count <= TASK_SQUARES) {
        list_subtree(&job, whole);
        return;
    }
    job.sizes = NEW_ZEROED(Index, tree->count);
    for (SquareId id = tree->count - 1; id; id--) {
        INVARIANT(tree->squares[id].parent < id);
        job.sizes[tree->squares[id].parent] += ++job.sizes[id];
    }
    job.sizes[0]++;
    list_top(&job, whole);
    parallel_for(job.task_count, list_task, &job);
    RELEASE_ALL(job.sizes, job.tasks);
}
