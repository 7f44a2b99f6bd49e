/* Point location after Section 5 of Amir, Efrat, Indyk and Samet. Points and sides go down the same
 * halving boxes, until a box has few of either. Each box knows the polygons that hold its low
 * corner. From there an L-shaped path stays in the box, so only the box's sides can cross it.
 *
 *        +-------\----------+
 *        |        \     p   |     The path to p crosses one side,
 *        |         \    |   |     so p and the corner differ for that polygon.
 *     corner -------\---+---+
 *
 * Paths are moved by (e, e^2) for a tiny e. Then none passes the end of a side or runs along one.
 */
#include "region/polygon_sieve.h"

#include "base/memory.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"
#include "exact/predicates.h"

#include <float.h>

enum { FEW_POINTS = SIZED(8, 2), FEW_SIDES = SIZED(8, 2), TASK_POINTS = SIZED(1 << 13, 16) };

typedef struct {
    Point at;
    Index row;
} Query;

/* Some queries and their bounding box. Its two lists are ascending, and lie in a stack. */
typedef struct {
    Query *queries;
    Index count;
    Box box;
    size_t sides, sides_end;     /* that meet the box */
    size_t holders, holders_end; /* the polygons that hold its low corner */
} QueryBox;

/* The work on one box and all in it. */
typedef struct BoxSifting {
    const PolygonSet *polygons;
    Index *first;
    Graph further;
    QueryBox root;
    Index *stack;
    size_t height;
    struct BoxSifting *tasks; /* to which the first of all leaves its small boxes */
    size_t task_count;
    bool is_task;
} BoxSifting;

static HOT_INLINE bool is_left_once_moved(const PolygonSide *side, const Point *p) {
    const int turn = orientation(&side->from, &side->to, p);
    if (LIKELY(turn != 0))
        return turn > 0;
    return side->from.y != side->to.y ? side->from.y > side->to.y : side->from.x < side->to.x;
}

/* Whether the path that goes along x and then along y crosses a side an odd number of times. */
static HOT_INLINE bool separates(const PolygonSide *side, Point from, Point to) {
    const Point bend = {to.x, from.y};
    const bool spans_row = (side->from.y <= bend.y) != (side->to.y <= bend.y),
               spans_column = (side->from.x <= bend.x) != (side->to.x <= bend.x);
    if (!spans_row && !spans_column)
        return false;
    const bool at_bend = is_left_once_moved(side, &bend);
    return (spans_row && is_left_once_moved(side, &from) != at_bend) !=
           (spans_column && is_left_once_moved(side, &to) != at_bend);
}

static HOT_INLINE Box box_of_side(const PolygonSide *side) {
    return box_union(box_of_point(side->from), box_of_point(side->to));
}

static HOT_INLINE bool passes_through(const PolygonSide *side, Point p) {
    return box_holds(box_of_side(side), p) && !orientation(&side->from, &side->to, &p);
}

/* Two opposite corners of the box are furthest to the left and right of the side. */
static HOT_INLINE bool side_meets(const PolygonSide *side, Box box) {
    if (!boxes_meet(box_of_side(side), box))
        return false;
    if (box_holds(box, side->from))
        return true;
    const bool rises = (side->from.x < side->to.x) == (side->from.y < side->to.y);
    const Point a = {box.low.x, rises ? box.high.y : box.low.y},
                b = {box.high.x, rises ? box.low.y : box.high.y};
    return orientation(&side->from, &side->to, &a) * orientation(&side->from, &side->to, &b) <= 0;
}

/* Stacks the polygons that hold a point of the box once it is moved. If `touched` is given, those
 * with the point on a side are left out, and it gets the first of them. */
static HOT_INLINE void stack_holders(BoxSifting *job, const QueryBox *box, Point p,
                                     Index *touched) {
    const PolygonSide *sides = job->polygons->sides;
    Index *stack = job->stack;
    size_t holder = box->holders, height = job->height;
    for (size_t i = box->sides; i < box->sides_end;) {
        const Index polygon = sides[stack[i]].polygon;
        while (holder < box->holders_end && stack[holder] < polygon)
            stack[height++] = stack[holder++];
        bool holds = holder < box->holders_end && stack[holder] == polygon, touches = false;
        holder += holds;
        for (; i < box->sides_end && sides[stack[i]].polygon == polygon; i++) {
            holds ^= separates(&sides[stack[i]], box->box.low, p);
            touches |= touched && passes_through(&sides[stack[i]], p);
        }
        if (touches)
            *touched = MIN(*touched, polygon);
        else if (holds)
            stack[height++] = polygon;
    }
    while (holder < box->holders_end)
        stack[height++] = stack[holder++];
    count_steps(1 + box->sides_end - box->sides);
    job->height = height;
}

static void answer(BoxSifting *job, const QueryBox *box, Query query) {
    const Index *features = job->polygons->features;
    const size_t start = job->height;
    Index touched = NO_INDEX;
    stack_holders(job, box, query.at, &touched);
    const Index least = job->height > start ? job->stack[start] : touched;
    job->first[query.row] = least == NO_INDEX ? NO_INDEX : features[least];
    for (size_t i = start + 1; i < job->height; i++)
        if (features[job->stack[i]] != features[job->stack[i - 1]])
            PUSH(job->further.edges, job->further.count,
                 (Edge){query.row, features[job->stack[i]]});
    job->height = start;
}

/* Stacks the lists for some of a box's queries, and leaves room for a third. */
static QueryBox inner_box(BoxSifting *job, const QueryBox *outer, Query *queries, Index count) {
    QueryBox inner = {queries, count, box_of_point(queries->at), .sides = job->height};
    for (Index i = 1; i < count; i++)
        inner.box = box_union(inner.box, box_of_point(queries[i].at));
    RESERVE(job->stack, job->height + 4 * (outer->sides_end - outer->sides) +
                            2 * (outer->holders_end - outer->holders) + 1);
    for (size_t i = outer->sides; i < outer->sides_end; i++)
        if (side_meets(&job->polygons->sides[job->stack[i]], inner.box))
            job->stack[job->height++] = job->stack[i];
    inner.sides_end = inner.holders = job->height;
    stack_holders(job, outer, inner.box.low, NULL);
    inner.holders_end = job->height;
    count_steps(count);
    return inner;
}

/* Halves the longer side, and returns how many queries come first. Both halves get some. */
static Index halve(const QueryBox *box) {
    const Point low = box->box.low, high = box->box.high;
    const int axis = high.y - low.y > high.x - low.x;
    const double middle = AXIS(low, axis) / 2 + AXIS(high, axis) / 2,
                 border = middle > AXIS(low, axis) && middle < AXIS(high, axis) ? middle
                                                                                : AXIS(high, axis);
    Index before = 0;
    for (Index i = 0; i < box->count; i++) { /* an even bet, so not a branch */
        const bool is_before = (axis ? box->queries[i].at.y : box->queries[i].at.x) < border;
        SWAP(Query, box->queries[i], box->queries[before]);
        before += is_before;
    }
    return before;
}

/* The task gets a stack of its own, with the box's two lists. */
static void leave_to_task(BoxSifting *job, QueryBox box) {
    const size_t height = box.holders_end - box.sides;
    Index *stack =
        memcpy(NEW(Index, 2 * height + 1), job->stack + box.sides, height * sizeof(Index));
    box.sides_end = box.holders = box.sides_end - box.sides;
    box.sides = 0;
    box.holders_end = height;
    PUSH(job->tasks, job->task_count,
         (BoxSifting){job->polygons, job->first, .root = box, .stack = stack, .height = height,
                      .is_task = true});
}

/* Every two levels of recursion halve the box, which the exponents of doubles bound. */
static void sift(BoxSifting *job, const QueryBox *box) {
    if (!job->is_task && box->count <= TASK_POINTS) {
        leave_to_task(job, *box);
    } else if (box->count <= FEW_POINTS ||
               (job->is_task && box->sides_end - box->sides <= FEW_SIDES) ||
               same_point(box->box.low, box->box.high)) {
        for (Index i = 0; i < box->count; i++)
            answer(job, box, box->queries[i]);
    } else {
        const Index before = halve(box);
        for (int half = 0; half < 2; half++) {
            const QueryBox inner = inner_box(job, box, box->queries + (half ? before : 0),
                                             half ? box->count - before : before);
            sift(job, &inner);
            job->height = inner.sides;
        }
    }
}

static void run_task(void *tasks, size_t index) {
    BoxSifting job = ((BoxSifting *)tasks)[index];
    sift(&job, &job.root);
    release(job.stack);
    ((BoxSifting *)tasks)[index].further = job.further;
}

/* It all starts from a corner that is beyond every side, and so in no polygon. */
Containment locate_in_polygons(const PolygonSet *polygons, const Point *at, Index count) {
    BoxSifting job = {polygons, NEW(Index, count), .stack = new_identity(polygons->side_count),
                      .height = polygons->side_count};
    Query *queries = NEW(Query, count);
    for (Index row = 0; row < count; row++)
        queries[row] = (Query){at[row], row};
    if (count) {
        const QueryBox plane = {.box.low = {DBL_MAX, DBL_MAX}, .sides_end = polygons->side_count};
        const QueryBox all = inner_box(&job, &plane, queries, count);
        sift(&job, &all);
    }
    parallel_for(job.task_count, run_task, job.tasks);
    for (const BoxSifting *task = job.tasks; task != job.tasks + job.task_count; task++) {
        for (size_t i = 0; i < task->further.count; i++)
            PUSH(job.further.edges, job.further.count, task->further.edges[i]);
        release(task->further.edges);
    }
    sort_tuples(job.further.edges, job.further.count, 2);
    RELEASE_ALL(queries, job.stack, job.tasks);
    return (Containment){job.first, job.further};
}
