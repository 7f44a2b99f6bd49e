#include "density/timeline.h"

#include "base/memory.h"
#include "base/scaled.h"
#include "base/threads.h"
#include "density/clustering.h"
#include "emst/quadtree/spanning.h"

/* Keeps sums finite where lengths are tiny. A length of 0 has infinite density. */
#define MOST_DENSITY 1e290

/* Event i is the appearance of leaf i, or an edge after those. Its height is the edge between
 * points 2i and 2i + 1 of `ends`, so sorting those edges sorts the events. */
typedef struct {
    const Cells *cells;
    Index *before;
    Space space;
    Basins basins;
    WeightedEdge *tree_edges;
    Point *ends;
    KeyedEdge *heights;
    Event *events;
} Ordering;

static void list_heights(void *context, Slice slice) {
    const Ordering *job = context;
    const Index leaves = job->cells->tree->leaf_count;
    for (Index i = (Index)slice.lo; i < slice.hi; i++) {
        const KeyedEdge height =
            i < leaves ? job->basins.cores[i] : job->tree_edges[i - leaves].height;
        job->heights[i] = (KeyedEdge){height.key, 2 * i, 2 * i + 1};
        job->ends[job->heights[i].a] = job->cells->leaves[MIN(height.a, height.b)];
        job->ends[job->heights[i].b] = job->cells->leaves[MAX(height.a, height.b)];
    }
}

static bool is_higher(const Ordering *job, KeyedEdge height, KeyedEdge before) {
    if (LIKELY(surely_shorter(before.key, height.key)) || height.key < job->cells->exact_below)
        return before.key < height.key;
    const Point *own = job->ends + height.a, *other = job->ends + before.a;
    return !(same_point(own[0], other[0]) && same_point(own[1], other[1])) &&
           compare_lengths(own[0], own[1], other[0], other[1]) != 0;
}

static void describe_events(void *context, Slice slice) {
    const Ordering *job = context;
    const Index leaves = job->cells->tree->leaf_count, *basins = job->basins.basin_of;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const KeyedEdge height = job->heights[i],
                        soon = job->heights[MIN(i + PREFETCH_DISTANCE, slice.hi - 1)];
        PREFETCH(&job->ends[soon.a]);
        PREFETCH(&job->ends[soon.b]);
        PREFETCH(&basins[MIN(soon.a / 2, leaves)]);
        PREFETCH(&job->before[MIN(soon.a / 2, leaves)]);
        const Index number = height.a / 2;
        const WeightedEdge edge = number < leaves ? (WeightedEdge){.a = number, .b = number}
                                                  : job->tree_edges[number - leaves];
        const double density = scaled_ratio(
            plain(1), distance_in(job->space, job->ends[height.a], job->ends[height.b]));
        job->events[i] = (Event){
            height.key ? MIN(density, MOST_DENSITY) : INFINITY,
            {.basins = {basins[edge.a], basins[edge.b]}},
            number < leaves ? number : NO_INDEX,
            number < leaves ? (job->before[number + 1] - job->before[number]) & INT32_MAX : 0,
            !i || is_higher(job, height, job->heights[i - 1])};
    }
}

static size_t events_within(const Ordering *job, size_t count, double limit) {
    const Length reach = length_of(limit);
    size_t lo = 0, hi = count;
    while (lo < hi) {
        const size_t middle = lo + (hi - lo) / 2;
        const KeyedEdge height = job->heights[middle];
        if (is_within_length(job->ends[height.a], job->ends[height.b], &reach))
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

Timeline reachability_timeline(const Sites *sites, Cells *cells, Index min_samples, double limit) {
    Ordering job = {
        .cells = cells, .space = sites->space, .before = rows_before(sites, cells->tree)};
    job.basins = find_basins(cells, job.before, min_samples);
    release(job.before); /* joining is the peak of memory */
    job.tree_edges = join_basins(cells, &job.basins);
    cells_keep_leaves(cells);
    job.before = rows_before(sites, cells->tree);
    const size_t count = (size_t)cells->tree->leaf_count + job.basins.count - 1;
    job.ends = NEW(Point, 2 * count);
    job.heights = NEW(KeyedEdge, count);
    parallel_slices(count, list_heights, &job);
    release(job.basins.cores);
    sort_edges(&(Metric){job.ends, NULL, cells->exact_below}, job.heights, count);
    job.events = NEW(Event, count);
    parallel_slices(count, describe_events, &job);
    const size_t low_count = events_within(&job, count, limit);
    RELEASE_ALL(job.before, job.basins.basin_of, job.tree_edges, job.ends, job.heights);
    return (Timeline){job.events, count, job.basins.count, low_count};
}
