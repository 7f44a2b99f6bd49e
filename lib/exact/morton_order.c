/* A radix sort on interleaved binary digits. One key holds only a few levels of the quadtree, so
 * points that share a key are sorted again, inside their own bounding square. */
#include "exact/morton_order.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/threads.h"
#include "exact/squares.h"

enum {
    FEW_POINTS = 6,
    RUNS_A_TASK = SIZED(16, 2),
    CUT_BITS = WIDTH > 3 ? 16 : 14 /* for twice as many places as there are cuts */
};

/* Items whose `a` is a point's number, and what is needed to give them keys. */
typedef struct {
    const Point *at;
    Keyed *items;
    Box *slice_boxes;
    Level level;
    bool centred; /* on the origin */
    Point pivot;
} PathKeying;

typedef struct {
    size_t lo, hi;
} TiedRun;

typedef struct {
    const Point *at;
    Keyed *items;
    TiedRun *runs;
    size_t run_count;
} KeyTies;

typedef struct {
    const Index *which;
    Keyed *items;
    Index *number;
} Sorting;

static void sort_items(const Point *at, Keyed *items, size_t count, bool crowded);

/* The quadrants on the way down to p from its square of a level. In a square centred on the origin
 * the first digit is the sign bit, which is set on the low side. */
static inline uint64_t path_key(Point p, Level level, bool centred) {
    uint64_t key = 0;
    EACH_AXIS (k)
        key |= spread_bits(interval_number(AXIS(p, k), level - KEY_LEVELS)) << k;
    key <<= 64 % WIDTH;
    return centred ? key ^ UINT64_MAX << (64 - WIDTH) : key;
}

static void key_by_path(void *context, Slice slice) {
    const PathKeying job = *(const PathKeying *)context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job.items[i].key = path_key(job.at[job.items[i].a], job.level, job.centred);
}

/* For points that crowd toward one spot over many levels. Z order runs through ever lower cuts
 * up to a pivot, then through ever higher ones: the key is that place, then the path below it. */
static void key_by_pivot(void *context, Slice slice) {
    const PathKeying job = *(const PathKeying *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Point p = job.at[job.items[i].a];
        const Level level = square_level(p, job.pivot);
        const int height = cut_between(p, job.pivot);
        const int place = (1 << (CUT_BITS - 1)) + compare_z(p, job.pivot) * height;
        job.items[i].key = (uint64_t)place << (64 - CUT_BITS) |
                           path_key(p, level, level == ACROSS_AXIS) >> CUT_BITS;
    }
}

static void bound_slice(void *context, Slice slice) {
    const PathKeying *job = context;
    Box box = box_of_point(job->at[job->items[slice.lo].a]);
    for (size_t i = slice.lo; i < slice.hi; i++)
        box = box_union(box, box_of_point(job->at[job->items[i].a]));
    job->slice_boxes[slice.index] = box;
}

static Box bound_items(PathKeying *job, size_t count) {
    job->slice_boxes = NEW(Box, slice_count(count));
    parallel_slices(count, bound_slice, job);
    Box box = job->slice_boxes[0];
    for (size_t i = 1; i < slice_count(count); i++)
        box = box_union(box, job->slice_boxes[i]);
    release(job->slice_boxes);
    return box;
}

static int compare_items(const void *context, const Keyed *left, const Keyed *right) {
    const Point *at = context;
    return compare_z(at[left->a], at[right->a]);
}

static void sort_runs(void *context, size_t task) {
    const KeyTies *ties = context;
    for (size_t i = task * RUNS_A_TASK; i < MIN((task + 1) * RUNS_A_TASK, ties->run_count); i++)
        sort_items(ties->at, ties->items + ties->runs[i].lo, ties->runs[i].hi - ties->runs[i].lo,
                   false);
}

static bool starts_tie(const void *context, size_t i) {
    const Keyed *items = context;
    return items[i].key == items[i + 1].key;
}

static void sort_ties(const Point *at, Keyed *items, size_t count) {
    KeyTies ties = {at, items, NULL, 0};
    for (size_t lo = parallel_find(count - 1, starts_tie, items), hi; lo < count; lo = hi) {
        hi = end_of_equal_keys(items, lo, count);
        if (hi - lo > count / 4)
            sort_items(at, items + lo, hi - lo, true);
        else if (hi - lo > 1)
            PUSH(ties.runs, ties.run_count, (TiedRun){lo, hi});
    }
    parallel_for((ties.run_count + RUNS_A_TASK - 1) / RUNS_A_TASK, sort_runs, &ties);
    release(ties.runs);
}

/* Each level of recursion descends 48 / WIDTH levels of the quadtree or more. */
static void sort_items(const Point *at, Keyed *items, size_t count, bool crowded) {
    if (count <= FEW_POINTS) {
        sort_compared(items, count, compare_items, at);
        return;
    }
    PathKeying job = {.at = at, .items = items, .pivot = at[items[count / 2].a]};
    const Box box = bound_items(&job, count);
    if (same_point(box.low, box.high))
        return;
    job.level = enclosing_level(&box);
    job.centred = square_level(box.low, box.high) == ACROSS_AXIS;
    parallel_slices(count, crowded && !job.centred ? key_by_pivot : key_by_path, &job);
    sort_keyed(items, count);
    sort_ties(at, items, count);
}

static void number_items(void *context, Slice slice) {
    const Sorting job = *(const Sorting *)context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job.items[i] = (Keyed){.a = job.which ? job.which[i] : (Index)i};
}

static void take_numbers(void *context, Slice slice) {
    const Sorting job = *(const Sorting *)context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job.number[i] = job.items[i].a;
}

Sequence z_sort(const Point *at, const Index *which, Index count) {
    Sorting job = {which, NEW(Keyed, count), NULL};
    parallel_slices(count, number_items, &job);
    sort_items(at, job.items, count, false);
    job.number = NEW(Index, count);
    parallel_slices(count, take_numbers, &job);
    release(job.items);
    return (Sequence){gather_points(at, job.number, count), job.number, count};
}

static bool repeats_point(const void *context, size_t i) {
    const Point *at = context;
    return i && same_point(at[i - 1], at[i]);
}

Index first_repeat(const Sequence *sorted) {
    return (Index)parallel_find(sorted->count, repeats_point, sorted->at);
}

void drop_duplicates(Sequence *sequence, Sites *sites) {
    const Sequence sorted = *sequence;
    Index *first = NULL, kept = first_repeat(&sorted);
    for (Index i = kept; i < sorted.count; i++) {
        if (same_point(sorted.at[i], sorted.at[kept - 1])) {
            first = first ? first : new_unset_indices(sites->count);
            first[sorted.number[i]] = sorted.number[kept - 1];
        } else if (kept++ != i) {
            sorted.at[kept - 1] = sorted.at[i];
            sorted.number[kept - 1] = sorted.number[i];
        }
    }
    release(sites->duplicates);
    sites->duplicates = NEW(Duplicate, sorted.count - kept);
    sites->duplicate_count = 0;
    for (Index row = 0; first && row < sites->count; row++)
        if (first[row] != NO_INDEX)
            sites->duplicates[sites->duplicate_count++] = (Duplicate){row, first[row]};
    release(first);
    sequence->count = kept;
}

Sequence z_sort_sites(Sites *sites) {
    Sequence sorted = z_sort(sites->at, NULL, sites->count);
    drop_duplicates(&sorted, sites);
    return sorted;
}

void find_duplicates(Sites *sites) {
    Sequence vertices = z_sort_sites(sites);
    sequence_release(&vertices);
}

static bool is_out_of_order(const void *context, size_t i) {
    const Point *at = context;
    return i && compare_z(at[i - 1], at[i]) >= 0;
}

Index first_out_of_order(const Sequence *sequence) {
    return (Index)parallel_find(sequence->count, is_out_of_order, sequence->at);
}

void sequence_release(Sequence *sequence) {
    release(sequence->at);
    release(sequence->number);
    *sequence = (Sequence){0};
}
