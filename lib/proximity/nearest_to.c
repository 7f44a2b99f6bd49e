/* The neighbours of points that are not in the tree. They come in Z order, so each search starts in
 * a small node near that of the one before, and climbs until the node's square holds all that
 * matters.
 */
#include "base/memory.h"
#include "base/threads.h"
#include "exact/morton_order.h"
#include "proximity/descent.h"
#include "quadtree/capsules.h"

#include <stdatomic.h>

enum { HARD_STREAK = SIZED(8, 2) };

typedef struct {
    const Cells *cells;
    Nearest nearest;
    Index first_query; /* they follow the entries */
    LengthKey exact_below;
    Capsule *capsules; /* NULL in the first pass, which puts off the hard queries */
    atomic_bool has_put_off;
} QueryJob;

static Ref bucket_near(const Cells *cells, Ref ref, const Box *query) {
    while (ref != root_cell(cells) &&
           !cell_encloses(cells, ref, box_union(cells->cells[ref].box, *query)))
        ref = cells->parent[ref];
    for (NearRef children[4]; cells->cells[ref].size >= BUCKET_SIZE; ref = children[0].ref)
        children_by_gap(cells, ref, query, children);
    return ref;
}

static void search_outward(Descent *descent, Ref ref, const Box *query) {
    const Cells *cells = descent->cells;
    search_under(descent, ref, query);
    for (; ref != root_cell(cells); ref = cells->parent[ref]) {
        if (descent->list.bound != NO_BOUND &&
            cell_encloses(cells, ref, box_around(query, descent->list.bound)))
            break;
        NearRef siblings[4];
        const Index count = children_by_gap(cells, cells->parent[ref], query, siblings);
        for (Index i = 0; i < count && !surely_shorter(descent->list.bound, siblings[i].gap); i++)
            if (siblings[i].ref != ref)
                search_under(descent, siblings[i].ref, query);
    }
}

/* Queries that run out of budget are put off, and after some in a row most are, untried. */
static void visit_slice(void *context, Slice slice) {
    QueryJob *job = context;
    const Nearest *nearest = &job->nearest;
    const Metric metric = {nearest->at, nearest->number, job->exact_below};
    Descent descent = descent_new(job->cells, nearest, &metric);
    Ref bucket = root_cell(job->cells);
    for (size_t i = slice.lo, streak = 0; i < slice.hi; i++) {
        Index *list = nearest->lists + i * nearest->width;
        start_query(&descent, job->first_query + (Index)i);
        const Box query = box_of_point(nearest->at[descent.query]);
        if (streak < HARD_STREAK || i % (4 * HARD_STREAK) == 0) {
            bucket = bucket_near(job->cells, bucket, &query);
            search_outward(&descent, bucket, &query);
            streak = descent.budget < 0 ? streak + 1 : 0;
        }
        if (streak) {
            *list = NO_INDEX;
            job->has_put_off = true;
        } else
            take_best(&descent.list, list);
    }
    descent_release(&descent);
}

static void revisit_slice(void *context, Slice slice) {
    const QueryJob *job = context;
    const Nearest *nearest = &job->nearest;
    const Metric metric = {nearest->at, nearest->number, job->exact_below};
    Descent descent = descent_new(job->cells, nearest, &metric);
    for (size_t i = slice.lo; i < slice.hi; i++) {
        if (nearest->lists[i * nearest->width] != NO_INDEX)
            continue;
        start_query(&descent, job->first_query + (Index)i);
        const Box query = box_of_point(nearest->at[descent.query]);
        descent.budget *= 4;
        search_capsules(&descent, job->capsules, root_cell(job->cells), &query);
        if (descent.budget < 0)
            search_best_first(&descent, &query, &(NearRef){.ref = root_cell(job->cells)}, 1);
        take_best(&descent.list, nearest->lists + i * nearest->width);
    }
    descent_release(&descent);
}

Nearest nearest_to(const Sites *sites, const Cells *cells, const Sites *queries, Index k) {
    INVARIANT(cells->parent != NULL);
    QueryJob job = {.cells = cells,
                    .nearest = nearest_entries(sites, cells, k),
                    .first_query = sites->count,
                    .exact_below = exact_key_limit(queries->at, queries->count)};
    job.exact_below = MIN(job.exact_below, cells->exact_below);
    Nearest *nearest = &job.nearest;
    Sequence sorted = z_sort(queries->at, NULL, queries->count);
    RESERVE(nearest->at, (size_t)sites->count + sorted.count);
    RESERVE(nearest->number, (size_t)sites->count + sorted.count);
    RESERVE(nearest->list_of_row, sorted.count);
    for (Index i = 0; i < sorted.count; i++) {
        nearest->at[sites->count + i] = sorted.at[i];
        nearest->number[sites->count + i] = NO_INDEX;
        nearest->list_of_row[sorted.number[i]] = i;
    }
    sequence_release(&sorted);
    nearest->lists = NEW(Index, (size_t)queries->count * nearest->width);
    parallel_slices(nearest->width ? queries->count : 0, visit_slice, &job);
    if (job.has_put_off) {
        job.capsules = capsules_of(cells);
        parallel_slices(queries->count, revisit_slice, &job);
        release(job.capsules);
    }
    return job.nearest;
}

size_t measure_neighbours(const Sites *queries, const Nearest *nearest, double limit,
                          Neighbour *neighbours, size_t count) {
    const Space space = queries->space;
    for (size_t i = 0; i < count; i++) {
        const Point from = queries->at[neighbours[i].query], to = nearest->at[neighbours[i].entry];
        neighbours[i].distance = distance_in(space, from, to);
    }
    if (limit == INFINITY)
        return count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const Neighbour one = neighbours[i];
        neighbours[kept] = one;
        kept += compare_lengths(queries->at[one.query], nearest->at[one.entry], along_x(0),
                                along_x(limit)) <= 0;
    }
    return kept;
}
