/* Fences cut the Z order into buckets: the corners of the discs' boxes. A box lies in at most four
 * squares of about its size, each a range of that order with one corner in it. So a sample's
 * bucket is a short gallop from that of a corner, and a bucket has samples only from the squares
 * around its two fences. Disjoint discs of one size put O(1) of either in a square. */
#include "quadtree/paper/imprecise.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"
#include "exact/lengths.h"
#include "exact/squares.h"

typedef struct {
    const Sites *centres, *samples;
    const Point *sorted; /* the fences in Z order */
    Index count;
    const double *radii;
    Starts *starts;
    Index *bucket; /* for each sample */
} Guide;

Point disc_corner(Point centre, double radius, unsigned quadrant) {
    const Box box = box_grown(&(Box){centre, centre}, radius);
    return (Point){quadrant & EAST ? box.high.x : box.low.x,
                   quadrant & NORTH ? box.high.y : box.low.y};
}

/* How many fences come before p, by steps that double from a guess and then halve. */
static Index gallop(const Guide *guide, Point p, Index guess) {
    int64_t before = (int64_t)guess - 1, after = guess;
    for (int64_t step = 1; after < guide->count && compare_z(guide->sorted[after], p) < 0;
         step *= 2, count_steps(1)) {
        before = after;
        after = MIN(after + step, (int64_t)guide->count);
    }
    for (int64_t step = 1; before >= 0 && compare_z(guide->sorted[before], p) >= 0;
         step *= 2, count_steps(1)) {
        after = before;
        before = MAX(before - step, -1);
    }
    for (count_steps(2); after - before > 1; count_steps(1))
        if (compare_z(guide->sorted[(before + after) / 2], p) < 0)
            before = (before + after) / 2;
        else
            after = (before + after) / 2;
    return (Index)after;
}

static void start_slice(void *context, Slice slice) {
    const Guide *guide = context;
    for (size_t row = slice.lo; row < slice.hi; row++)
        for (unsigned quadrant = 0; quadrant < 4; quadrant++)
            guide->starts[row].corners[quadrant] =
                gallop(guide, disc_corner(guide->centres->at[row], guide->radii[row], quadrant),
                       guide->bucket[row]);
}

Starts *find_starts(const Sites *centres, const Tree *quadtree, const double *radii) {
    Point *sorted = gather_points(centres->at, quadtree->order, quadtree->leaf_count);
    Guide guide = {.centres = centres,
                   .sorted = sorted,
                   .count = quadtree->leaf_count,
                   .radii = radii,
                   .starts = NEW(Starts, centres->count),
                   .bucket = leaf_places(centres, quadtree)};
    parallel_slices(centres->count, start_slice, &guide);
    release(guide.bucket);
    release(sorted);
    return guide.starts;
}

static bool is_outside(const void *context, size_t row) {
    const Guide *guide = context;
    return compare_lengths(guide->centres->at[row], guide->samples->at[row], (Point){0, 0},
                           (Point){guide->radii[row], 0}) > 0;
}

Index find_stray_sample(const Sites *centres, const Discs *discs, const Sites *samples) {
    const size_t row =
        parallel_find(samples->count, is_outside,
                      &(Guide){.centres = centres, .samples = samples, .radii = discs->radii});
    return row < samples->count ? (Index)row : NO_INDEX;
}

static void locate_slice(void *context, Slice slice) {
    const Guide *guide = context;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        const Point p = guide->samples->at[row];
        const Box box =
            box_grown(&(Box){guide->centres->at[row], guide->centres->at[row]}, guide->radii[row]);
        const unsigned east =
            meeting_level(p.x, box.high.x) < meeting_level(p.x, box.low.x) ? EAST : 0;
        const unsigned north =
            meeting_level(p.y, box.high.y) < meeting_level(p.y, box.low.y) ? NORTH : 0;
        guide->bucket[row] = gallop(guide, p, guide->starts[row].corners[east | north]);
    }
}

static int compare_samples(const void *context, const Keyed *left, const Keyed *right) {
    const Point *at = context;
    return compare_z(at[left->a], at[right->a]);
}

/* Deals the samples into their buckets, and sorts each. */
static Index *sort_buckets(const Guide *guide) {
    const Index count = guide->samples->count;
    size_t *end = NEW_ZEROED(size_t, guide->count + 1U);
    for (Index row = 0; row < count; row++)
        end[guide->bucket[row]]++;
    counts_to_starts(end, guide->count + 1U);
    Keyed *items = NEW(Keyed, count);
    for (Index row = 0; row < count; row++)
        items[end[guide->bucket[row]]++] = (Keyed){.a = row};
    for (size_t bucket = 0, lo = 0; bucket <= guide->count; lo = end[bucket++])
        sort_compared(items + lo, end[bucket] - lo, compare_samples, guide->samples->at);
    Index *number = NEW(Index, count);
    for (Index i = 0; i < count; i++)
        number[i] = items[i].a;
    release(items);
    release(end);
    return number;
}

Starts *rank_corners(const Sites *centres, const double *radii) {
    const size_t count = 4 * (size_t)centres->count;
    Point *corners = NEW(Point, count);
    for (size_t i = 0; i < count; i++)
        corners[i] = disc_corner(centres->at[i / 4], radii[i / 4], i % 4);
    Sequence sorted = z_sort(corners, NULL, (Index)count);
    Starts *ranks = NEW(Starts, centres->count);
    for (Index i = 0; i < count; i++)
        ranks[sorted.number[i] / 4].corners[sorted.number[i] % 4] = i;
    sequence_release(&sorted);
    release(corners);
    return ranks;
}

Point *ranked_corners(const Sites *centres, const Discs *discs) {
    Point *sorted = NEW(Point, 4 * (size_t)centres->count);
    for (Index row = 0; row < centres->count; row++)
        for (unsigned quadrant = 0; quadrant < 4; quadrant++)
            sorted[discs->ranks[row].corners[quadrant]] =
                disc_corner(centres->at[row], discs->radii[row], quadrant);
    return sorted;
}

Sequence sort_by_guide(const Sites *centres, const Tree *quadtree, const Discs *discs,
                       const Sites *samples) {
    Point *sorted = discs->ranks
                        ? ranked_corners(centres, discs)
                        : gather_points(centres->at, quadtree->order, quadtree->leaf_count);
    Guide guide = {.centres = centres,
                   .samples = samples,
                   .sorted = sorted,
                   .count = discs->ranks ? 4 * centres->count : quadtree->leaf_count,
                   .radii = discs->radii,
                   .starts = discs->ranks ? discs->ranks : discs->starts,
                   .bucket = NEW(Index, samples->count)};
    parallel_slices(samples->count, locate_slice, &guide);
    Index *number = sort_buckets(&guide);
    release(guide.bucket);
    release(sorted);
    return (Sequence){gather_points(samples->at, number, samples->count), number, samples->count};
}
