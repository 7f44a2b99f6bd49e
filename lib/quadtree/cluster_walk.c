#include "quadtree/cluster_walk.h"

#include "base/memory.h"
#include "base/threads.h"
#include "exact/squares.h"

#include <stdatomic.h>

enum { TASK_SPLITS = SIZED(1 << 14, 4) };

/* A quadrant that a walk has yet to visit. */
typedef struct {
    Ref content;
    Level level;
} Quadrant;

/* A quadrant, its first split if it has one, and where its Refs go. */
typedef struct {
    Quadrant square;
    size_t split;
    Ref *refs;
} SquareWalk;

typedef struct {
    const SplitIndex *index;
    SquareWalk *tasks;
    size_t task_count;
    bool is_large; /* enough for tasks */
    atomic_bool is_too_deep;
} BlockWalk;

/* Backwards, a stack has the ends of the subtrees that await their parent. The last of a split's
 * subtrees ends where the split's own does, so that entry stays. */
bool index_splits(const Tree *clusters, const ClusterSquares *squares, SplitIndex *index) {
    const Split *splits = squares->splits;
    size_t left = squares->split_count, *stack = NEW(size_t, left + 2), depth = 0, refs = 0;
    *index = (SplitIndex){splits, NEW(size_t, left), NEW(Index, left + 1), clusters->leaf_count,
                          NEW(Level, clusters->node_count)};
    for (index->refs_from[left] = 0; left; left--) {
        Index subtrees = 0, own_refs = 0;
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            subtrees += splits[left - 1].quadrants[quadrant] == SPLIT_SQUARE;
            own_refs += splits[left - 1].quadrants[quadrant] < SPLIT_SQUARE;
        }
        if (subtrees > depth)
            break;
        stack[depth + 1] = left;
        depth = depth + 1 - subtrees;
        index->end[left - 1] = stack[depth];
        refs += own_refs;
        index->refs_from[left - 1] = (Index)refs;
    }
    release(stack);
    return !left && depth == clusters->node_count &&
           refs + 1 == MAX(clusters->leaf_count + clusters->node_count, 1);
}

void split_index_release(SplitIndex *index) {
    RELEASE_ALL(index->end, index->refs_from, index->leaf_level);
}

static bool walk_square(const SplitIndex *index, SquareWalk walk) {
    Quadrant waiting[3 * (ACROSS_AXIS - LOWEST_LEVEL) + 4];
    const Split *split = index->splits + walk.split;
    waiting[0] = walk.square;
    for (size_t count = walk.square.content != EMPTY_SQUARE; count;) {
        const Quadrant square = waiting[--count];
        if (square.content != SPLIT_SQUARE) {
            *walk.refs++ = square.content;
            if (square.content >= index->leaf_count)
                index->leaf_level[square.content - index->leaf_count] = square.level;
            continue;
        }
        if (square.level <= LOWEST_LEVEL)
            return false;
        UNROLLED
        for (int quadrant = 3; quadrant >= 0; quadrant--) {
            waiting[count] = (Quadrant){split->quadrants[quadrant], square.level - 1};
            count += split->quadrants[quadrant] != EMPTY_SQUARE;
        }
        split++;
    }
    return true;
}

static void walk_task(void *context, size_t task) {
    BlockWalk *job = context;
    if (!walk_square(job->index, job->tasks[task]))
        job->is_too_deep = true;
}

/* Walks the quadrants of a split, or leaves them to tasks. Each level of recursion is a level. */
static void walk_quadrants(BlockWalk *job, size_t split, Level level, Ref *refs, Index start[5]) {
    const SplitIndex *index = job->index;
    size_t next = split + 1;
    start[0] = 0;
    for (int k = 0; k < 4; k++) {
        const SquareWalk walk = {{index->splits[split].quadrants[k], level}, next, refs + start[k]};
        next = walk.square.content == SPLIT_SQUARE ? index->end[next] : next;
        start[k + 1] = start[k] + (walk.square.content < SPLIT_SQUARE) +
                       index->refs_from[walk.split] - index->refs_from[next];
        if (next - walk.split > TASK_SPLITS && level > LOWEST_LEVEL)
            walk_quadrants(job, walk.split, level - 1, walk.refs, (Index[5]){0});
        else if (job->is_large)
            PUSH(job->tasks, job->task_count, walk);
        else if (!walk_square(index, walk))
            job->is_too_deep = true;
    }
}

bool walk_block(const SplitIndex *index, size_t block, Level level, Ref *refs, Index start[5]) {
    BlockWalk job = {.index = index, .is_large = index->end[block] - block > TASK_SPLITS};
    walk_quadrants(&job, block, level, refs, start);
    parallel_for(job.task_count, walk_task, &job);
    release(job.tasks);
    return !job.is_too_deep;
}
