/* A node with enough points holds a full list for each of them, so nothing further away than its
 * diagonal matters. The points under it search its surroundings by branch and bound. That has a
 * bound on any input, and serves those that the quicker search in packets leaves open. */
#include "proximity/nearest.h"

#include "base/memory.h"
#include "base/threads.h"
#include "proximity/descent.h"
#include "proximity/packets.h"
#include "quadtree/surroundings.h"

typedef struct {
    const Cells *cells;
    Nearest nearest;
    ListTaker *take; /* NULL if the lists stay */
    void *context;
} NearestJob;

typedef struct {
    const NearestJob *job;
    Slice slice;        /* of the leaves */
    Index *lists;       /* theirs */
    Index *open_before; /* for each of them and the end: how many have no list yet */
    Surroundings near;
    NearRef *sources; /* the Refs around a bucket, nearest first */
    Descent descent;
} BucketSearch;

static bool has_open_leaves(const BucketSearch *search, Node span) {
    const size_t lo = MAX(span.lo, search->slice.lo), hi = MIN(span.hi, search->slice.hi);
    return lo < hi &&
           search->open_before[lo - search->slice.lo] < search->open_before[hi - search->slice.lo];
}

static void search_leaf(BucketSearch *search, Index leaf, size_t source_count) {
    const NearestJob *job = search->job;
    const Cell *cells = job->cells->cells;
    Descent *descent = &search->descent;
    start_query(descent, job->nearest.first_entry[leaf]);
    for (const NearRef *source = search->sources; source < search->sources + source_count &&
                                                  !surely_shorter(descent->list.bound, source->gap);
         source++)
        if (!surely_shorter(descent->list.bound,
                            gap_key(&cells[source->ref].box, &cells[leaf].box)))
            search_under(descent, source->ref, &cells[leaf].box);
    if (descent->budget < 0)
        search_best_first(descent, &cells[leaf].box, search->sources, source_count);
    take_best(&descent->list, search->lists + (leaf - search->slice.lo) * job->nearest.width);
}

/* Answers the leaves of a small Ref, whose surroundings start at `start`. */
static void search_bucket(BucketSearch *search, Ref bucket, size_t start) {
    const Cells *cells = search->job->cells;
    const size_t count = search->near.count - start + 1;
    RESERVE(search->sources, count);
    for (size_t i = 0; i < count; i++) {
        const Ref ref = i ? search->near.refs[start + i - 1] : bucket;
        search->sources[i] = (NearRef){
            .gap = gap_key(&cells->cells[ref].box, &cells->cells[bucket].box), .ref = ref};
    }
    sort_keyed(AS_KEYED(search->sources), count);
    const Node span = tree_span(cells->tree, bucket);
    for (Index leaf = span.lo; leaf < span.hi; leaf++)
        if (has_open_leaves(search, tree_span(cells->tree, leaf)))
            search_leaf(search, leaf, count);
}

static void walk(BucketSearch *search, Ref ref, size_t start) {
    const Cells *cells = search->job->cells;
    const Cell *cell = &cells->cells[ref];
    const Index width = search->job->nearest.width;
    if (cell->size < MAX(width, BUCKET_SIZE)) {
        search_bucket(search, ref, start);
        return;
    }
    const size_t end = search->near.count;
    for (Index k = 0; k < child_count(cell); k++) {
        const Ref child = children_of(cells, cell)[k];
        const Node span = tree_span(cells->tree, child);
        if (!has_open_leaves(search, span))
            continue;
        const LengthKey reach = span.hi - span.lo < width ? cell->reach : cells->cells[child].reach;
        surround_child(&search->near, start, ref, child, (Scope){reach, reach});
        walk(search, child, end);
        search->near.count = end;
    }
}

static Index *try_packets(const NearestJob *job, Slice slice, Index *lists) {
    const size_t count = slice.hi - slice.lo;
    Index *open_before = new_identity(count + 1);
#ifdef HAVE_AVX2
    if (has_avx2() && job->nearest.width <= WIDEST_PACKET_LIST) {
        search_packets(job->cells, &job->nearest, slice, lists);
        for (size_t i = 0; i < count; i++)
            open_before[i + 1] = open_before[i] + (lists[i * job->nearest.width] == NO_INDEX);
    }
#else
    (void)job, (void)lists;
#endif
    return open_before;
}

static void search_leaves_in_turn(const NearestJob *job, Slice slice, Index *lists) {
    const Metric metric = {job->nearest.at, job->nearest.number, job->cells->exact_below};
    BucketSearch search = {.job = job,
                           .slice = slice,
                           .lists = lists,
                           .open_before = try_packets(job, slice, lists),
                           .near = {.cells = job->cells},
                           .descent = descent_new(job->cells, &job->nearest, &metric)};
    walk(&search, root_cell(job->cells), 0);
    RELEASE_ALL(search.open_before, search.near.refs, search.sources);
    descent_release(&search.descent);
}

static void search_slice(void *context, Slice slice) {
    const NearestJob *job = context;
    const size_t width = job->nearest.width;
    Index *lists = job->take ? NEW(Index, (slice.hi - slice.lo) * width)
                             : job->nearest.lists + slice.lo * width;
    search_leaves_in_turn(job, slice, lists);
    if (job->take) {
        job->take(job->context, slice, lists);
        release(lists);
    }
}

static void list_entries(Nearest *nearest, const Cells *cells, const Sites *sites) {
    const Tree *tree = cells->tree;
    Index *spare = NEW_ZEROED(Index, tree->leaf_count), total = 0; /* places for duplicates */
    for (Index i = 0; i < sites->duplicate_count; i++) {
        Index *count = &spare[nearest->list_of_row[sites->duplicates[i].row]];
        *count += *count + 1 < nearest->width;
    }
    for (Index leaf = 0; leaf < tree->leaf_count; total += 1 + spare[leaf++]) {
        nearest->first_entry[leaf] = total;
        nearest->number[total] = tree->order[leaf];
        for (Index i = 0; i <= spare[leaf]; i++)
            nearest->at[total + i] = cells->leaves[leaf];
    }
    nearest->first_entry[tree->leaf_count] = total;
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Index row = sites->duplicates[i].row, leaf = nearest->list_of_row[row];
        if (spare[leaf])
            nearest->number[nearest->first_entry[leaf + 1] - spare[leaf]--] = row;
    }
    release(spare);
}

Nearest nearest_entries(const Sites *sites, const Cells *cells, Index width) {
    Nearest nearest = {.at = NEW(Point, sites->count),
                       .number = NEW(Index, sites->count),
                       .first_entry = NEW(Index, cells->tree->leaf_count + 1),
                       .width = MIN(width, sites->count),
                       .list_of_row = leaf_places(sites, cells->tree)};
    list_entries(&nearest, cells, sites);
    return nearest;
}

Nearest nearest_new(const Sites *sites, const Cells *cells, Index k) {
    Nearest nearest = nearest_entries(sites, cells, k + 1);
    nearest.lists = NEW(Index, (size_t)cells->tree->leaf_count * nearest.width);
    return nearest;
}

Nearest find_nearest(const Sites *sites, const Cells *cells, Index k) {
    INVARIANT(cells->epsilon == 1);
    NearestJob job = {cells, nearest_new(sites, cells, k), NULL, NULL};
    parallel_slices(cells->tree->leaf_count, search_slice, &job);
    return job.nearest;
}

void visit_nearest(const Cells *cells, const Nearest *entries, ListTaker *take, void *context) {
    parallel_slices(cells->tree->leaf_count, search_slice,
                    &(NearestJob){cells, *entries, take, context});
}

void nearest_release(Nearest *nearest) {
    release(nearest->at);
    release(nearest->number);
    release(nearest->first_entry);
    release(nearest->lists);
    release(nearest->list_of_row);
}
