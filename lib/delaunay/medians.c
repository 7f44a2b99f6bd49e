/* The vertices keep their numbers. What is divided is a list of them, and the darts belong to its
 * places. */
#include "delaunay/medians.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/sites.h"
#include "base/steps.h"
#include "base/threads.h"
#include "delaunay/merge.h"

enum { SHARED_LEVELS = 8, TASK_VERTICES = SIZED(1 << 12, 16) };

typedef struct {
    Point at;
    Index vertex;
} Entry;

typedef struct {
    Portion portion;
    Pool pool;
} Result;

/* The first levels are done one after the other, each in parallel. Level k has 2^k ranges. */
typedef struct {
    const Rings *rings;
    Entry *entries;
    uint64_t seed;
    int level, last_level;
    Result *results; /* at the place of a range's first range of the last level */
} Division;

/* Hoare's selection: moves the entries before place `middle` there. */
static void select_median(const Division *job, Index lo, Index middle, Index hi, Axis axis) {
    Entry *entries = job->entries;
    Random random = {job->seed + pair_key(lo, hi)};
    while (hi - lo > 1) {
        const Index chosen = lo + (Index)random_below(&random, hi - lo);
        SWAP(Entry, entries[lo], entries[chosen]);
        const Point pivot = entries[lo].at;
        Index end = lo + 1;
        for (Index i = lo + 1; i < hi; i++) {
            const bool before = precedes_along(entries[i].at, pivot, axis);
            SWAP(Entry, entries[i], entries[end]);
            end += before;
        }
        SWAP(Entry, entries[lo], entries[end - 1]);
        count_steps(hi - lo);
        if (end - 1 == middle)
            return;
        if (middle < end)
            hi = end - 1;
        else
            lo = end;
    }
}

static Axis axis_at(int level) {
    return level % 2 ? AXIS_Y : AXIS_X;
}

static Portion triangulate_range(const Division *job, Index lo, Index hi, int level, Pool *pool) {
    if (hi - lo == 1)
        return portion_of_vertex(job->entries[lo].vertex);
    const Index middle = lo + (hi - lo) / 2;
    select_median(job, lo, middle, hi, axis_at(level));
    Portion low = triangulate_range(job, lo, middle, level + 1, pool);
    const Portion high = triangulate_range(job, middle, hi, level + 1, pool);
    merge_portions(job->rings, pool, &low, &high, axis_at(level));
    return low;
}

static Index range_start(const Division *job, size_t range, int level) {
    return (Index)((uint64_t)job->rings->vertex_count * range >> level);
}

static void divide_range(void *context, size_t range) {
    const Division *job = context;
    select_median(job, range_start(job, range, job->level),
                  range_start(job, 2 * range + 1, job->level + 1),
                  range_start(job, range + 1, job->level), axis_at(job->level));
}

static void conquer_range(void *context, size_t range) {
    const Division *job = context;
    const Index lo = range_start(job, range, job->level),
                hi = range_start(job, range + 1, job->level);
    Result *result = &job->results[range];
    result->pool = pool_of_range(job->rings, lo, hi);
    result->portion = triangulate_range(job, lo, hi, job->level, &result->pool);
}

static void merge_range(void *context, size_t range) {
    const Division *job = context;
    const size_t width = (size_t)1 << (job->last_level - job->level);
    Result *low = &job->results[range * width], *high = low + width / 2;
    low->pool = pool_union(job->rings, low->pool, high->pool);
    merge_portions(job->rings, &low->pool, &low->portion, &high->portion, axis_at(job->level));
}

Dart triangulate_by_medians(const Rings *rings) {
    const Index count = rings->vertex_count;
    Result results[1 << SHARED_LEVELS];
    Division job = {.rings = rings,
                    .entries = NEW(Entry, count),
                    .seed = seed_of_points(rings->at, count),
                    .level = 0,
                    .last_level = MIN(bit_length(count / TASK_VERTICES), SHARED_LEVELS),
                    .results = results};
    for (Index i = 0; i < count; i++)
        job.entries[i] = (Entry){rings->at[i], i};
    for (; job.level < job.last_level; job.level++)
        parallel_for((size_t)1 << job.level, divide_range, &job);
    parallel_for((size_t)1 << job.level, conquer_range, &job);
    while (job.level--)
        parallel_for((size_t)1 << job.level, merge_range, &job);
    release(job.entries);
    return results[0].portion.least[AXIS_X].dart;
}
