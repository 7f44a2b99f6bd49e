#include "base/sites.h"

#include "base/memory.h"
#include "base/platform.h"
#include "base/random.h"
#include "base/threads.h"

#include <stdatomic.h>

typedef struct {
    const Point *at;
    const Index *which;
    Point *gathered;
} Gather;

static void gather_slice(void *context, Slice slice) {
    const Gather job = *(const Gather *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        PREFETCH(&job.at[job.which[MIN(i + 2 * PREFETCH_DISTANCE, slice.hi - 1)]]);
        job.gathered[i] = job.at[job.which[i]];
    }
}

Point *gather_points(const Point *at, const Index *which, size_t count) {
    Gather job = {at, which, NEW(Point, count)};
    parallel_slices(count, gather_slice, &job);
    return job.gathered;
}

Box bounding_box(const Point *at, size_t count) {
    INVARIANT(count > 0);
    Box box = box_of_point(at[0]);
    for (size_t i = 1; i < count; i++)
        box = box_union(box, box_of_point(at[i]));
    return box;
}

typedef struct {
    const Point *at;
    atomic_uint_least64_t sum;
} Hashing;

static void hash_slice(void *context, Slice slice) {
    Hashing *job = context;
    uint64_t sum = 0;
    for (size_t i = slice.lo; i < slice.hi; i++)
        sum += scramble(scramble(bits_of(job->at[i].x) + i) ^ bits_of(job->at[i].y));
    job->sum += sum;
}

uint64_t seed_of_points(const Point *at, size_t count) {
    Hashing job = {at, 0};
    parallel_slices(count, hash_slice, &job);
    return job.sum;
}

Index *first_rows(const Sites *sites) {
    Index *first = new_identity(sites->count);
    for (Index i = 0; i < sites->duplicate_count; i++)
        first[sites->duplicates[i].row] = sites->duplicates[i].first;
    return first;
}

Index *vertex_rows(const Sites *sites) {
    Index *rows = NEW(Index, vertex_count(sites));
    for (Index row = 0, skipped = 0; row < sites->count; row++)
        if (skipped < sites->duplicate_count && sites->duplicates[skipped].row == row)
            skipped++;
        else
            rows[row - skipped] = row;
    return rows;
}

void fault_unlisted_duplicate(Fault *fault, Index row) {
    fault_describe(fault, "points", row,
                   "point %u coincides with another, but the duplicates section does not say so",
                   row);
}

void sites_release(Sites *sites) {
    release(sites->at);
    release(sites->duplicates);
    *sites = (Sites){0};
}

void append_sites(Sites *sites, const Sites *more) {
    if (more->count > MAX_POINTS - sites->count)
        fail("there are more points than the limit of %u", MAX_POINTS);
    RESERVE(sites->at, (size_t)sites->count + more->count);
    memcpy(sites->at + sites->count, more->at, more->count * sizeof(Point));
    sites->count += more->count;
}
