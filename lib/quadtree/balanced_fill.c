/* Points in Z order are inserted each from where its path leaves that of the one before. Many are
 * first divided among squares, whose trees grow apart and are grafted in; only along their rims is
 * balance then left to mend. */
#include "base/memory.h"
#include "base/threads.h"
#include "quadtree/balanced.h"

#include <stdatomic.h>

enum { BRANCH_POINTS = SIZED(1 << 14, 6) };

/* A square, and its occupants [lo, hi). */
typedef struct {
    SquareId id;
    Level level;
    Index lo, hi;
} FilledSquare;

typedef struct {
    BalancedTree *tree;
    const Point *at;
    double limit;
    FilledSquare *branches;
    size_t branch_count;
    Lock lock; /* for the tree and the rim */
    SquareList rim;
    atomic_bool is_too_large;
} Grafting;

static bool insert_in_order(BalancedTree *tree, const Box *box, Index lo, Index hi, double limit) {
    const Point *at = tree->occupants;
    SquareId id = 0;
    for (Index i = lo; i < hi && tree->count <= limit; i++) {
        const Level shared = i + 1 < hi ? square_level(at[i], at[i + 1]) : ACROSS_AXIS;
        id = balanced_settle(tree, box, id, i, shared);
        while (id && tree->squares[id].level < shared)
            id = tree->squares[id].parent;
    }
    return tree->count <= limit;
}

/* Each level of recursion is a level of the tree. */
static void divide(Grafting *job, const Box *box, FilledSquare square) {
    PUSH(job->rim.ids, job->rim.count, square.id);
    for (Index lo = square.lo, hi; lo < square.hi; lo = hi) {
        hi = end_of_square(job->at, lo, square.hi, square.level - 1 - LOWEST_LEVEL);
        const unsigned quadrant = balanced_quadrant(job->tree, box, square.id, job->at[lo]);
        if (hi - lo == 1) {
            balanced_put(job->tree, square.id, quadrant, lo);
            continue;
        }
        const FilledSquare part = {balanced_split_alone(job->tree, square.id, quadrant),
                                   square.level - 1, lo, hi};
        if (hi - lo > BRANCH_POINTS)
            divide(job, box, part);
        else
            PUSH(job->branches, job->branch_count, part);
    }
}

static void grow_branch(void *context, size_t index) {
    Grafting *job = context;
    const FilledSquare branch = job->branches[index];
    BalancedTree own = {0};
    balanced_reset(&own, job->at, branch.level);
    const bool fits =
        !job->is_too_large && insert_in_order(&own, NULL, branch.lo, branch.hi, job->limit);
    lock_acquire(&job->lock);
    if (fits && job->tree->count + (own.count - 1.0) <= job->limit)
        balanced_graft(job->tree, branch.id, &own, &job->rim);
    else
        job->is_too_large = true;
    lock_release(&job->lock);
    release(own.squares);
}

bool balanced_fill(BalancedTree *tree, const Box *box, Index count, double limit) {
    if (count <= BRANCH_POINTS)
        return insert_in_order(tree, box, 0, count, limit);
    Grafting job = {.tree = tree, .at = tree->occupants, .limit = limit, .lock = NEW_LOCK};
    RESERVE(tree->squares, count);
    divide(&job, box, (FilledSquare){0, tree->squares[0].level, 0, count});
    parallel_for(job.branch_count, grow_branch, &job);
    for (size_t i = 0; i < job.rim.count && !job.is_too_large && tree->count <= limit; i++)
        balanced_mend(tree, job.rim.ids[i]);
    RELEASE_ALL(job.branches, job.rim.ids);
    return !job.is_too_large && tree->count <= limit;
}
