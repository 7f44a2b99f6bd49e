/* Each round, every spoilt cell asks for a change: to merge the ends of its tiny sides or, if it
 * has none, to bend the long side of its thinnest ear through the ear's other corner. Then every
 * cell makes all the changes that touch it. So the two cells at a side always agree on it. */
#include "voronoi/coverage_repair.h"

#include "base/memory.h"
#include "base/threads.h"
#include "base/word_map.h"
#include "delaunay/quality.h"
#include "exact/bisectors.h"
#include "exact/lengths.h"
#include "voronoi/rounded_ring.h"

#include <float.h>

enum { MOST_ROUNDS = 40 };

/* The new rings of one slice of rows. */
typedef struct {
    Index *corners;
    size_t count;
    Index emptied, hulls;
} RingSlice;

typedef struct {
    Diagram *diagram;
    bool *spoilt;
    Index *merged; /* for each corner, the one that takes its place, or itself */
    WordMap bends; /* from a side's two corners to 1 + the corner that it is to pass */
    bool gives_up; /* then a spoilt cell becomes its hull */
    RingSlice *slices;
    size_t *new_starts;
} Repair;

static Index standing_corner(const Repair *job, Index corner) {
    while (job->merged[corner] != corner)
        corner = job->merged[corner];
    return corner;
}

static uint64_t side_key(Index a, Index b) {
    return pair_key(MIN(a, b), MAX(a, b));
}

/* On the window a corner counts for more, so that the cells still fill it. */
static int firmness(const Diagram *diagram, Index corner) {
    const Point p = diagram->corners[corner];
    int firm = !window_surely_holds(&diagram->window, p);
    for (Index i = 0; i < MIN(diagram->window.count, 4); i++)
        firm += same_point(p, diagram->window.corners[i]);
    return firm;
}

static bool merge_if_tiny(Repair *job, Index a, Index b) {
    const Point p = job->diagram->corners[a], q = job->diagram->corners[b];
    if (MAX(fabs(p.x - q.x), fabs(p.y - q.y)) >
        MAX(MAX(fabs(p.x), fabs(p.y)) * 0x1p-50, 4 * DBL_TRUE_MIN))
        return false;
    a = standing_corner(job, a);
    b = standing_corner(job, b);
    const int order = firmness(job->diagram, a) - firmness(job->diagram, b);
    if (order > 0 || (!order && a < b))
        job->merged[b] = a;
    else
        job->merged[a] = b;
    return true;
}

static void bend_thinnest_ear(Repair *job, const Index *ring, size_t count) {
    const Point *at = job->diagram->corners;
    Scaled least = plain(0);
    Index tip = NO_INDEX, far = 0, near = 0;
    for (size_t i = 0; i < count; i++) {
        Index a = ring[(i + count - 1) % count], b = ring[i], c = ring[(i + 1) % count];
        if (compare_lengths(at[a], at[b], at[b], at[c]) < 0)
            SWAP(Index, a, c);
        if (dot_sign(at[b], at[a], at[b], at[c]) <= 0)
            continue; /* the ring goes on here, and does not turn back */
        const Scaled area = doubled_area(at[a], at[b], at[c]),
                     base = distance_between(at[a], at[b]),
                     height = {fabs(area.mantissa) / base.mantissa, area.exponent - base.exponent};
        if (tip == NO_INDEX || (least.mantissa != 0 && scaled_ratio(height, least) < 1)) {
            least = height;
            tip = b;
            far = a;
            near = c;
        }
    }
    if (tip != NO_INDEX)
        word_map_put(&job->bends, side_key(tip, far), near + 1U);
}

static void ask_for_changes(Repair *job, Index row) {
    const Index *ring = job->diagram->cells + job->diagram->starts[row];
    const size_t count = job->diagram->starts[row + 1] - job->diagram->starts[row];
    bool merges = false;
    for (size_t i = 0; i < count; i++)
        merges |= merge_if_tiny(job, ring[i], ring[(i + 1) % count]);
    if (!merges)
        bend_thinnest_ear(job, ring, count);
}

/* Adds a corner, unless it repeats the last. One that goes straight back takes the last away. */
static size_t extend_ring(Index *ring, size_t count, Index corner) {
    if (count > 1 && ring[count - 2] == corner)
        return count - 1;
    ring[count] = corner;
    return count + (!count || ring[count - 1] != corner);
}

/* The same where the ring closes. Returns where it starts now; below three corners it has none. */
static Index *close_ring(Index *ring, size_t *count) {
    while (*count >= 3) {
        const bool drops_last = ring[*count - 1] == ring[0] || ring[*count - 2] == ring[0];
        if (!drops_last && ring[*count - 1] != ring[1])
            return ring;
        if (!drops_last)
            ring++;
        --*count;
    }
    *count = 0;
    return ring;
}

static size_t change_ring(const Repair *job, const Index *old, size_t old_count, Index *ring) {
    size_t count = 0;
    for (size_t i = 0; i < old_count; i++) {
        const uint64_t bend =
            word_map_get(&job->bends, side_key(old[i], old[i + 1 < old_count ? i + 1 : 0]));
        count = extend_ring(ring, count, standing_corner(job, old[i]));
        if (bend)
            count = extend_ring(ring, count, standing_corner(job, (Index)bend - 1));
    }
    return count;
}

static void change_slice(void *context, Slice slice) {
    const Repair *job = context;
    const Diagram *diagram = job->diagram;
    const size_t room = 2 * (diagram->starts[slice.hi] - diagram->starts[slice.lo]);
    RingSlice made = {.corners = NEW(Index, room)};
    Index *scratch = NEW(Index, room);
    for (size_t row = slice.lo; row < slice.hi; row++) {
        const Index *old = diagram->cells + diagram->starts[row];
        const size_t old_count = diagram->starts[row + 1] - diagram->starts[row];
        size_t count = change_ring(job, old, old_count, scratch);
        Index *ring = close_ring(scratch, &count);
        if (count != old_count || memcmp(ring, old, count * sizeof *ring) != 0)
            job->spoilt[row] =
                count && !is_valid_altered_ring(diagram->corners, ring, (Index)count);
        if (job->gives_up && job->spoilt[row]) {
            count = take_hull(diagram->corners, ring, (Index)count);
            made.hulls++;
        }
        start_at_least(ring, (Index)count, made.corners + made.count);
        made.emptied += old_count && !count;
        job->new_starts[row] = count;
        made.count += count;
    }
    release(scratch);
    job->slices[slice.index] = made;
}

static void change_cells(Repair *job, RoundingHarm *harm) {
    Diagram *diagram = job->diagram;
    job->new_starts = NEW_ZEROED(size_t, diagram->row_count + 1U);
    parallel_slices(diagram->row_count, change_slice, job);
    release(diagram->starts);
    diagram->starts = job->new_starts;
    Index *next =
        RESERVE(diagram->cells, counts_to_starts(diagram->starts, diagram->row_count + 1U));
    for (const RingSlice *made = job->slices; made < job->slices + slice_count(diagram->row_count);
         made++) {
        next = (Index *)memcpy(next, made->corners, made->count * sizeof *next) + made->count;
        harm->thin += made->emptied;
        harm->unshared += made->hulls;
        release(made->corners);
    }
    word_map_release(&job->bends);
    job->bends = (WordMap){0};
}

void repair_coverage(Diagram *diagram, bool *spoilt, RoundingHarm *harm) {
    Repair job = {diagram, spoilt, new_identity(diagram->corner_count),
                  .slices = NEW(RingSlice, slice_count(diagram->row_count))};
    for (int round = 1; !job.gives_up && memchr(spoilt, true, diagram->row_count); round++) {
        for (Index row = 0; row < diagram->row_count; row++)
            if (spoilt[row])
                ask_for_changes(&job, row);
        job.gives_up = round == MOST_ROUNDS;
        change_cells(&job, harm);
    }
    RELEASE_ALL(job.merged, job.slices);
}
