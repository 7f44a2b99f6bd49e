#include "region/dilation/locate.h"

#include "base/memory.h"
#include "base/threads.h"
#include "region/locator.h"

typedef struct {
    Locator locator;
    const Point *queries;
    const Boundary *boundary;
    const SegmentTree *tree; /* NULL for a region */
    bool *answers;
} Locating;

/* Each pass asks for the memory that the next one reads, so that the misses of a batch overlap. */
static void prefetch_cells(const Locating *job, const uint64_t *values, size_t count) {
    const SegmentTree *tree = job->tree;
    for (size_t i = 0; i < count; i++)
        if (values[i])
            PREFETCH(&tree->cells[values[i] - 1]);
    for (size_t i = 0; i < count; i++)
        if (values[i] && tree->member_count)
            PREFETCH(tree->members + tree->cells[values[i] - 1].start);
    for (size_t i = 0; i < count; i++) {
        const Patch *cell = values[i] ? &tree->cells[values[i] - 1] : &(Patch){0};
        for (size_t k = cell->start; k < cell->end; k++)
            PREFETCH(&job->boundary->pieces[tree->members[k]].to);
    }
}

static bool answer(const Locating *job, Point p, uint64_t value) {
    if (!value)
        return false;
    if (job->tree)
        return patch_covers(job->boundary, job->tree->members, &job->tree->cells[value - 1], p);
    return is_black_at(value, p);
}

static void answer_slice(void *context, Slice slice) {
    const Locating *job = context;
    for (size_t first = slice.lo; first < slice.hi; first += LOCATOR_BATCH) {
        const size_t count = MIN(slice.hi - first, LOCATOR_BATCH);
        const Point *queries = job->queries + first;
        uint64_t values[LOCATOR_BATCH];
        locator_find(&job->locator, queries, count, values);
        if (job->tree)
            prefetch_cells(job, values, count);
        for (size_t i = 0; i < count; i++)
            job->answers[first + i] = answer(job, queries[i], values[i]);
    }
}

static bool *answer_all(Locating *job, const Sites *queries) {
    job->queries = queries->at;
    job->answers = NEW(bool, queries->count);
    parallel_slices(queries->count, answer_slice, job);
    locator_release(&job->locator);
    return job->answers;
}

bool *locate_in_region(const Region *region, const Sites *queries) {
    Locating job = {.locator = region_locator(region, 1)};
    return answer_all(&job, queries);
}

bool *locate_in_segment_tree(const Boundary *boundary, const SegmentTree *tree,
                             const Sites *queries) {
    Locating job = {.boundary = boundary, .tree = tree};
    for (size_t i = 0; i < tree->count; i++)
        job.locator.top = MAX(job.locator.top, tree->cells[i].square.level);
    for (size_t i = 0; i < tree->count; i++)
        locator_add(&job.locator, tree->cells[i].square, i + 1);
    return answer_all(&job, queries);
}

bool *locate_in_boundary(const Region *region, const Boundary *boundary, const Sites *queries) {
    SegmentTree tree = segment_tree(boundary, segment_root(region, boundary->radius));
    bool *answers = locate_in_segment_tree(boundary, &tree, queries);
    segment_tree_release(&tree);
    return answers;
}
