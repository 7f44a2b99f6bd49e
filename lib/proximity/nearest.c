/* A node with enough points holds a full list for each of them, so nothing further away than its
 * diagonal matters. The points under it search its surroundings by branch and bound. */
#include "proximity/nearest.h"

#include "base/memory.h"
#include "base/threads.h"
#include "exact/edge_order.h"
#include "quadtree/surroundings.h"

/* Under a node with fewer points, measuring them all is cheaper than choosing. */
enum { BUCKET_SIZE = 24 };

/* A list no wider is kept sorted, which takes fewer unpredictable branches than a heap. */
enum { SORTED_WIDTH = 32 };

#define NO_BOUND (UINT64_MAX - KEY_ERROR - KEY_ERROR)

typedef struct {
    const Cells *cells;
    Nearest nearest;
    Index *first_entry; /* of each leaf, and the end */
} Job;

typedef struct {
    const Job *job;
    Slice slice; /* of the leaves */
    Metric metric;
    Surroundings near;
    Keyed *sources;  /* the Refs around a bucket, nearest first */
    KeyedEdge *best; /* from the query to the nearest entries so far */
    Index best_count, query;
    LengthKey bound;
} Search;

/* Fills the hole at the top of a heap with `count` places, which has the furthest on top. */
static HOT_INLINE void sift_down(Search *search, Index count, KeyedEdge edge) {
    KeyedEdge *heap = search->best;
    Index hole = 0;
    for (Index child = 1; child < count; hole = child, child = 2 * child + 1) {
        if (child + 1 < count)
            child += edge_precedes(&search->metric, &heap[child], &heap[child + 1]);
        if (!edge_precedes(&search->metric, &edge, &heap[child]))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = edge;
}

static HOT_INLINE void offer_to_list(Search *search, KeyedEdge edge) {
    KeyedEdge *list = search->best;
    const Index width = search->job->nearest.width;
    Index hole = search->best_count;
    for (; hole && edge_precedes(&search->metric, &edge, &list[hole - 1]); hole--)
        list[hole] = list[hole - 1];
    list[hole] = edge;
    search->best_count += search->best_count < width;
    if (search->best_count == width)
        search->bound = list[width - 1].key;
}

static HOT_INLINE void offer_to_heap(Search *search, KeyedEdge edge) {
    KeyedEdge *heap = search->best;
    if (search->best_count < search->job->nearest.width) {
        Index hole = search->best_count++;
        for (; hole && edge_precedes(&search->metric, &heap[(hole - 1) / 2], &edge);
             hole = (hole - 1) / 2)
            heap[hole] = heap[(hole - 1) / 2];
        heap[hole] = edge;
    } else if (edge_precedes(&search->metric, &edge, heap)) {
        sift_down(search, search->best_count, edge);
    }
    if (search->best_count == search->job->nearest.width)
        search->bound = heap->key;
}

static void search_under(Search *search, Ref ref, const Box *query) {
    const Cells *cells = search->job->cells;
    if (cells->cells[ref].size < BUCKET_SIZE) {
        const Node span = tree_span(cells->tree, ref);
        const Index end = search->job->first_entry[span.hi];
        for (Index entry = search->job->first_entry[span.lo]; entry < end; entry++) {
            const LengthKey key = length_key(query->low, search->metric.at[entry]);
            if (surely_shorter(search->bound, key))
                continue;
            if (search->job->nearest.width <= SORTED_WIDTH)
                offer_to_list(search, (KeyedEdge){key, search->query, entry});
            else
                offer_to_heap(search, (KeyedEdge){key, search->query, entry});
        }
        return;
    }
    Keyed children[4];
    const Index count = children_by_gap(cells, ref, query, children);
    for (Index i = 0; i < count && !surely_shorter(search->bound, children[i].key); i++)
        search_under(search, children[i].a, query);
}

static void take_best(Search *search, Index *list) {
    const bool is_heap = search->job->nearest.width > SORTED_WIDTH;
    for (Index count = search->best_count; count--;) {
        list[count] = search->best[is_heap ? 0 : count].b;
        if (is_heap)
            sift_down(search, count, search->best[count]);
    }
}

static void search_leaf(Search *search, Index leaf, size_t source_count) {
    const Job *job = search->job;
    const Cell *cells = job->cells->cells;
    search->query = job->first_entry[leaf];
    search->best_count = 0;
    search->bound = NO_BOUND;
    for (const Keyed *source = search->sources;
         source < search->sources + source_count && !surely_shorter(search->bound, source->key);
         source++)
        if (!surely_shorter(search->bound, gap_key(&cells[source->a].box, &cells[leaf].box)))
            search_under(search, source->a, &cells[leaf].box);
    take_best(search, job->nearest.lists + (size_t)leaf * job->nearest.width);
}

/* Answers the leaves of a small Ref, whose surroundings start at `start`. */
static void search_bucket(Search *search, Ref bucket, size_t start) {
    const Cells *cells = search->job->cells;
    const size_t count = search->near.count - start + 1;
    RESERVE(search->sources, count);
    for (size_t i = 0; i < count; i++) {
        const Ref ref = i ? search->near.refs[start + i - 1] : bucket;
        search->sources[i] =
            (Keyed){.key = gap_key(&cells->cells[ref].box, &cells->cells[bucket].box), .a = ref};
    }
    sort_keyed(search->sources, count);
    const Node span = tree_span(cells->tree, bucket);
    for (size_t leaf = MAX(span.lo, search->slice.lo); leaf < MIN(span.hi, search->slice.hi);
         leaf++)
        search_leaf(search, (Index)leaf, count);
}

static void walk(Search *search, Ref ref, size_t start) {
    const Cells *cells = search->job->cells;
    const Cell *cell = &cells->cells[ref];
    const Index width = search->job->nearest.width;
    if (cell->size < MAX(width, BUCKET_SIZE)) {
        search_bucket(search, ref, start);
        return;
    }
    const size_t end = search->near.count;
    for (Index k = 0; k < child_count(cell); k++) {
        const Ref child = cells->children[cell->first_child + k];
        const Node span = tree_span(cells->tree, child);
        if (span.hi <= search->slice.lo || span.lo >= search->slice.hi)
            continue;
        const LengthKey reach = span.hi - span.lo < width ? cell->reach : cells->cells[child].reach;
        surround_child(&search->near, start, ref, child, (Scope){reach, reach});
        walk(search, child, end);
        search->near.count = end;
    }
}

static void search_slice(void *context, Slice slice) {
    const Job *job = context;
    const Tree *tree = job->cells->tree;
    Search search = {.job = job,
                     .slice = slice,
                     .metric = {job->nearest.at, job->nearest.number},
                     .near = {.cells = job->cells},
                     .best = NEW(KeyedEdge, job->nearest.width + 1)};
    walk(&search, tree->node_count ? tree->leaf_count : 0, 0);
    release(search.near.refs);
    release(search.sources);
    release(search.best);
}

static void list_entries(Job *job, const Sites *sites) {
    const Tree *tree = job->cells->tree;
    Nearest *nearest = &job->nearest;
    Index *spare = NEW_ZEROED(Index, tree->leaf_count), total = 0; /* places for duplicates */
    for (Index i = 0; i < sites->duplicate_count; i++) {
        Index *count = &spare[nearest->leaf_of[sites->duplicates[i].row]];
        *count += *count + 1 < nearest->width;
    }
    for (Index leaf = 0; leaf < tree->leaf_count; total += 1 + spare[leaf++]) {
        job->first_entry[leaf] = total;
        nearest->number[total] = tree->order[leaf];
        for (Index i = 0; i <= spare[leaf]; i++)
            nearest->at[total + i] = job->cells->leaves[leaf];
    }
    job->first_entry[tree->leaf_count] = total;
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Index row = sites->duplicates[i].row, leaf = nearest->leaf_of[row];
        if (spare[leaf])
            nearest->number[job->first_entry[leaf + 1] - spare[leaf]--] = row;
    }
    release(spare);
}

Nearest find_nearest(const Sites *sites, const Cells *cells, Index k) {
    const Index leaves = cells->tree->leaf_count, width = k < sites->count ? k + 1 : sites->count;
    Job job = {cells,
               {NEW(Point, sites->count), NEW(Index, sites->count), width,
                NEW(Index, (size_t)leaves * width), leaf_places(sites, cells->tree)},
               NEW(Index, leaves + 1)};
    list_entries(&job, sites);
    parallel_slices(leaves, search_slice, &job);
    release(job.first_entry);
    return job.nearest;
}

void nearest_release(Nearest *nearest) {
    release(nearest->at);
    release(nearest->number);
    release(nearest->lists);
    release(nearest->leaf_of);
}
