/* In: a spanning tree. Out: the Delaunay triangulation of its points, which ends Theorem 4.17.
 *
 * The tree's preorder is a tour at most twice as long as the tree, and insertion follows it.
 * The tour is taken a vertical strip at a time, which suits the cache and the threads. No bound
 * holds for those walks, so they get a linear budget; when it is spent, Devillers' method takes
 * over. */
#include "delaunay/from_tree.h"

#include "base/memory.h"
#include "base/preorder.h"
#include "base/random.h"
#include "base/sites.h"
#include "base/steps.h"
#include "base/threads.h"
#include "delaunay/devillers.h"
#include "delaunay/insert.h"
#include "exact/morton_order.h"
#include "exact/predicates.h"

enum { STRIP_VERTICES = SIZED(20000, 40), MOST_STRIPS = 256, SAMPLES_A_STRIP = 1 << 6 };

typedef struct {
    Rings rings;
    bool *outside;
    uint64_t seed;
    size_t count, width;           /* of strips; of those that have been joined into one */
    double border[MOST_STRIPS];    /* the least x of each strip but the first */
    size_t start[MOST_STRIPS + 1]; /* its first vertex */
    Insertion result[MOST_STRIPS];
} Strips;

static void choose_borders(Strips *strips, const Point *at, Index count) {
    const size_t samples = strips->count * SAMPLES_A_STRIP;
    Keyed *sample = NEW(Keyed, samples);
    for (size_t i = 0; i < samples; i++) {
        const Index vertex = (Index)(scramble(strips->seed + i) % count);
        sample[i] = (Keyed){.key = order_key(at[vertex].x), .a = vertex};
    }
    sort_keyed(sample, samples);
    for (size_t i = 1; i < strips->count; i++)
        strips->border[i] = at[sample[i * SAMPLES_A_STRIP].a].x;
    release(sample);
}

static size_t strip_of(const Strips *strips, double x) {
    size_t strip = 0;
    for (size_t width = strips->count; width > 1; width -= width / 2)
        strip += strips->border[strip + width / 2] <= x ? width / 2 : 0;
    return strip;
}

typedef struct {
    const Strips *strips;
    const Sequence *tour;
    uint8_t *strip; /* of each vertex */
    size_t *place;  /* for each strip, for each slice of the tour */
    Sequence grouped;
} StripDealing;

static size_t *place_of(const StripDealing *job, size_t strip, Slice slice) {
    return &job->place[strip * slice_count(job->tour->count) + slice.index];
}

static void count_strips(void *context, Slice slice) {
    const StripDealing job = *(const StripDealing *)context;
    size_t counts[MOST_STRIPS] = {0};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const uint8_t strip = (uint8_t)strip_of(job.strips, job.tour->at[i].x);
        job.strip[i] = strip;
        counts[strip]++;
    }
    for (size_t strip = 0; strip < job.strips->count; strip++)
        *place_of(&job, strip, slice) = counts[strip];
}

static void deal_to_strips(void *context, Slice slice) {
    const StripDealing job = *(const StripDealing *)context;
    size_t place[MOST_STRIPS];
    for (size_t strip = 0; strip < job.strips->count; strip++)
        place[strip] = *place_of(&job, strip, slice);
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const size_t to = place[job.strip[i]]++;
        job.grouped.at[to] = job.tour->at[i];
        job.grouped.number[to] = job.tour->number[i];
    }
}

/* The tour grouped by strip, in its order within each. */
static Sequence cut_into_strips(Strips *strips, const Sequence *tour) {
    const Index count = tour->count;
    const size_t places = strips->count * slice_count(count);
    StripDealing job = {strips,
                        tour,
                        NEW(uint8_t, count),
                        NEW(size_t, places),
                        {NEW(Point, count), NEW(Index, count), count}};
    choose_borders(strips, tour->at, count);
    parallel_slices(count, count_strips, &job);
    counts_to_starts(job.place, places);
    for (size_t strip = 0; strip < strips->count; strip++)
        strips->start[strip] = *place_of(&job, strip, (Slice){0});
    parallel_slices(count, deal_to_strips, &job);
    RELEASE_ALL(job.strip, job.place);
    return job.grouped;
}

static void triangulate_strip(void *context, size_t strip) {
    Strips *strips = context;
    const Index lo = (Index)strips->start[strip], hi = (Index)strips->start[strip + 1];
    strips->result[strip] =
        lo < hi ? insert_range(&strips->rings, strips->outside, lo, hi, strips->seed)
                : (Insertion){.repeated = NO_INDEX};
}

static void join_two(void *context, size_t pair) {
    Strips *strips = context;
    const size_t first = 2 * pair * strips->width, middle = first + strips->width;
    const size_t *start = strips->start;
    if (middle >= strips->count ||
        start[middle] == start[MIN(middle + strips->width, strips->count)])
        return;
    Insertion *low = &strips->result[first], *high = &strips->result[middle];
    if (start[first] == start[middle] || high->repeated != NO_INDEX || high->gave_up) {
        *low = *high;
    } else if (low->repeated == NO_INDEX && !low->gave_up) {
        low->pool = pool_union(&strips->rings, low->pool, high->pool);
        merge_portions(&strips->rings, &low->pool, &low->portion, &high->portion, AXIS_X);
    }
}

static Insertion join_strips(Strips *strips) {
    for (strips->width = 1; strips->width < strips->count; strips->width *= 2)
        parallel_for((strips->count - 1) / (2 * strips->width) + 1, join_two, strips);
    return strips->result[0];
}

/* False if the walks were too long. Else `repeated` is a row that coincides with another, or
 * NO_INDEX. */
static bool insert_in_strips(const Sequence *tour, uint64_t seed, Triangulation *dt,
                             Index *repeated) {
    Strips strips = {.seed = seed, .count = MIN(tour->count / STRIP_VERTICES + 1, MOST_STRIPS)};
    Sequence grouped = strips.count > 1 && tour->count ? cut_into_strips(&strips, tour) : *tour;
    strips.start[strips.count] = tour->count;
    strips.rings = rings_new(grouped.at, grouped.count);
    strips.outside = NEW_ZEROED(bool, DARTS_A_VERTEX *(size_t)tour->count);
    parallel_for(strips.count, triangulate_strip, &strips);
    release(strips.outside);
    const Insertion whole = join_strips(&strips);
    *repeated = whole.repeated == NO_INDEX ? NO_INDEX : grouped.number[whole.repeated];
    if (whole.repeated == NO_INDEX && !whole.gave_up)
        *dt = rings_finish(&strips.rings, tour->count ? whole.portion.least[AXIS_X].dart : NO_INDEX,
                           grouped.number);
    rings_release(&strips.rings);
    if (strips.count > 1)
        sequence_release(&grouped);
    return !whole.gave_up;
}

/* On a line the minimum tree is a path. Its preorder runs out from the first point to one end, and
 * then to the other. False if this one does not. */
static bool follow_line(const Sequence *tour, Triangulation *dt) {
    Index *places = NEW(Index, tour->count), below = 0;
    for (Index i = 1; i < tour->count; i++)
        below += point_precedes(tour->at[i], tour->at[0]);
    for (Index i = 0, down = below, up = below; i < tour->count; i++)
        if (point_precedes(tour->at[i], tour->at[0]))
            places[--down] = i;
        else
            places[up++] = i;
    bool rises = true;
    for (Index i = 1; i < tour->count; i++)
        rises &= point_precedes(tour->at[places[i - 1]], tour->at[places[i]]);
    for (Index i = 0; i < tour->count; i++)
        places[i] = tour->number[places[i]];
    count_steps(tour->count);
    if (rises)
        *dt = (Triangulation){.hull = places, .hull_count = tour->count};
    else
        release(places);
    return rises;
}

bool delaunay_from_tree(const Sites *sites, const Graph *tree, bool by_paper, Triangulation *dt,
                        Fault *fault) {
    Index *order = tree->count + 1 == MAX(vertex_count(sites), 1)
                       ? tree_preorder(tree, sites->count)
                       : NULL,
          repeated = NO_INDEX;
    if (!order)
        return fault_no_spanning_tree(fault);
    Sequence tour = {gather_points(sites->at, order, vertex_count(sites)), order,
                     vertex_count(sites)};
    const uint64_t seed = seed_of_points(tour.at, tour.count);
    const bool on_line = first_off_line(tour.at, NULL, tour.count) >= tour.count;
    const bool done = (on_line && tour.count && follow_line(&tour, dt)) ||
                      ((on_line || !by_paper) && insert_in_strips(&tour, seed, dt, &repeated));
    if (!done) {
        Index *parents = preorder_parents(tree, order, sites->count);
        const Index place = triangulate_along_tree(&tour, parents, seed, dt);
        repeated = place == NO_INDEX ? NO_INDEX : order[place];
        release(parents);
    }
    if (repeated != NO_INDEX)
        fault_unlisted_duplicate(fault, repeated);
    sequence_release(&tour);
    return repeated == NO_INDEX;
}
