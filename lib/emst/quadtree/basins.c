/* Each slice of leaves is settled while its lists of neighbours are at hand, so they are never all
 * in memory. Steps that would leave the slice are not taken, which only makes more basins. */
#include "emst/quadtree/basins.h"
#include "base/memory.h"
#include "base/random.h"
#include "proximity/nearest.h"

/* The longer the lists, the higher the floors, and the fewer leaves need a search. In space the
 * cells take so much memory that floors apart from the cores are mostly spared. */
enum {
    LINKS_BY_LENGTH = SIZED(8, 2),
    LINKS_BY_REACHABILITY = SIZED(WIDTH == 2 ? 14 : 8, 4),
    LINK_SLOTS = SIZED(1 << 10, 4)
};

typedef struct {
    const Cells *cells;
    Nearest entries;
    Index min_samples; /* 0 by length */
    Basins found;
    Index *steps;        /* by length: where each leaf steps, or the leaf itself */
    size_t *first_basin; /* of each slice; at first, how many it has */
} BasinSearch;

static HOT_INLINE Index leaf_of_entry(const BasinSearch *job, Index entry) {
    const Nearest *entries = &job->entries;
    const Index leaves = job->cells->tree->leaf_count;
    return entries->first_entry[leaves] == leaves ? entry
                                                  : entries->list_of_row[entries->number[entry]];
}

static HOT_INLINE bool is_in_slice(Slice slice, Index leaf) {
    return leaf >= slice.lo && leaf < slice.hi;
}

/* The nearest leaf within the core that is denser, or as dense and earlier; or the leaf itself. */
static Index step_down(const BasinSearch *job, Slice slice, Index leaf, const Index *list) {
    const KeyedEdge *cores = job->found.cores;
    for (Index i = 1; i < job->min_samples; i++) {
        const Index other = leaf_of_entry(job, list[i]);
        if (!is_in_slice(slice, other))
            continue;
        const int order = compare_heights(&job->found.metric, cores[other], cores[leaf]);
        if (order < 0 || (order == 0 && other < leaf))
            return other;
    }
    return leaf;
}

/* Of two leaves that are each other's nearest, the earlier stays. */
static Index step_to_nearest(Slice slice, Index leaf, const Index *lists, size_t width) {
    const Index other = lists[(leaf - slice.lo) * width + 1];
    return is_in_slice(slice, other) &&
                   (other < leaf || lists[(other - slice.lo) * width + 1] != leaf)
               ? other
               : leaf;
}

/* A basin is named by its lowest leaf. Returns how many there are. */
static size_t follow_steps(Index *basin_of, Slice slice) {
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t leaf = slice.lo; leaf < slice.hi; leaf++) {
            moved |= basin_of[basin_of[leaf]] != basin_of[leaf];
            basin_of[leaf] = basin_of[basin_of[leaf]];
        }
    }
    size_t count = 0;
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        count += basin_of[leaf] == leaf;
    return count;
}

/* The lightest link so far between two basins of a slice, and its place among the links. */
typedef struct {
    uint64_t basins;
    KeyedEdge height;
    size_t place;
} LinkSlot;

/* Between two basins only the lightest edge matters. A small table of those seen lately finds most
 * of the others. */
static HOT_INLINE void add_inner_link(const Basins *found, Edge edge, LinkSlot *slots,
                                      Graph *links) {
    const Index a = found->basin_of[edge.a], b = found->basin_of[edge.b];
    const uint64_t key = pair_key(MIN(a, b), MAX(a, b));
    LinkSlot *slot = &slots[(key * 0x9e3779b97f4a7c15U >> 40) % LINK_SLOTS];
    const KeyedEdge height = weighted_edge(found, edge.a, edge.b).height;
    if (slot->basins != key)
        *slot = (LinkSlot){key, height, links->count++};
    else if (is_lighter(&found->metric, height, slot->height))
        slot->height = height;
    else
        return;
    links->edges[slot->place] = edge;
}

/* Where the core is beyond the linked neighbours it is the floor, and the links only give bounds.
 */
static Graph list_links(const BasinSearch *job, Slice slice, const Index *lists) {
    const Index width = job->entries.width, linked = MIN(width - 1, LINKS_BY_REACHABILITY),
                *basin_of = job->found.basin_of;
    Graph links = {NEW(Edge, (slice.hi - slice.lo) * linked), 0};
    LinkSlot slots[LINK_SLOTS] = {0};
    for (Index leaf = (Index)slice.lo; leaf < slice.hi; leaf++, lists += width)
        for (Index i = 1; i <= linked; i++) {
            const Edge edge = {leaf, leaf_of_entry(job, lists[i])};
            if (!is_in_slice(slice, edge.b))
                links.edges[links.count++] = edge;
            else if (basin_of[edge.b] != basin_of[leaf])
                add_inner_link(&job->found, edge, slots, &links);
        }
    const Graph kept = {memcpy(NEW(Edge, links.count), links.edges, links.count * sizeof(Edge)),
                        links.count};
    release(links.edges);
    return kept;
}

static void settle_slice(void *context, Slice slice, const Index *lists) {
    const BasinSearch *job = context;
    const Basins *found = &job->found;
    const size_t width = job->entries.width;
    for (Index leaf = (Index)slice.lo; leaf < slice.hi; leaf++) {
        const Index *list = lists + (leaf - slice.lo) * width;
        found->floors[leaf] =
            keyed_edge(found->metric.at, leaf, leaf_of_entry(job, list[width - 1]));
        if (found->cores && found->cores != found->floors)
            found->cores[leaf] =
                keyed_edge(found->metric.at, leaf, leaf_of_entry(job, list[job->min_samples - 1]));
    }
    for (Index leaf = (Index)slice.lo; leaf < slice.hi; leaf++)
        if (found->cores) {
            found->basin_of[leaf] = step_down(job, slice, leaf, lists + (leaf - slice.lo) * width);
        } else {
            job->steps[leaf] = step_to_nearest(slice, leaf, lists, width);
            found->basin_of[leaf] = job->steps[leaf];
        }
    job->first_basin[slice.index] = follow_steps(found->basin_of, slice);
    found->links[slice.index] = list_links(job, slice, lists);
}

static void number_basins(void *context, Slice slice) {
    const BasinSearch *job = context;
    Index *basin_of = job->found.basin_of, number[SLICE_ITEMS],
          next = (Index)job->first_basin[slice.index];
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++) {
        number[leaf - slice.lo] = next;
        next += basin_of[leaf] == leaf;
    }
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        basin_of[leaf] = number[basin_of[leaf] - slice.lo];
}

static void search_basins(BasinSearch *job) {
    const Index leaves = job->cells->tree->leaf_count;
    Basins *found = &job->found;
    found->metric.at = job->cells->leaves;
    found->metric.exact_below = job->cells->exact_below;
    found->basin_of = NEW(Index, leaves);
    found->links = NEW(Graph, slice_count(leaves));
    found->floors = NEW(KeyedEdge, leaves);
    found->cores = !job->min_samples                        ? NULL
                   : job->min_samples == job->entries.width ? found->floors
                                                            : NEW(KeyedEdge, leaves);
    job->first_basin = NEW(size_t, slice_count(leaves));
    visit_nearest(job->cells, &job->entries, settle_slice, job);
    found->count = (Index)counts_to_starts(job->first_basin, slice_count(leaves));
    parallel_slices(leaves, number_basins, job);
    release(job->first_basin);
}

/* The entries are numbered in Z order, so that nothing depends on the order of the rows. */
static Nearest entries_with_duplicates(const Cells *cells, const Index *before, Index width) {
    const Index leaves = cells->tree->leaf_count;
    Sites sites = {.count = leaves, .duplicates = NEW(Duplicate, before[leaves] - leaves)};
    for (Index leaf = 0; leaf < leaves; leaf++)
        for (Index i = 1; i < MIN(before[leaf + 1] - before[leaf], width); i++) {
            sites.duplicates[sites.duplicate_count++] = (Duplicate){sites.count, leaf};
            sites.count++;
        }
    Tree tree = *cells->tree;
    tree.order = new_identity(leaves);
    Cells renumbered = *cells;
    renumbered.tree = &tree;
    const Nearest entries = nearest_entries(&sites, &renumbered, width);
    RELEASE_ALL(tree.order, sites.duplicates);
    return entries;
}

/* They own only `first_entry`. Without numbers they have those of the leaves. */
static Nearest leaves_as_entries(const Cells *cells, Index *number, Index width) {
    Index *identity = new_identity(cells->tree->leaf_count + 1U);
    return (Nearest){.at = cells->leaves,
                     .number = number ? number : identity,
                     .first_entry = identity,
                     .width = MIN(cells->tree->leaf_count, width)};
}

Basins find_basins(const Cells *cells, const Index *before, Index min_samples) {
    const Index leaves = cells->tree->leaf_count,
                width = MAX(min_samples, LINKS_BY_REACHABILITY + 1);
    INVARIANT(before[leaves] >= min_samples);
    const bool are_distinct = before[leaves] == leaves;
    BasinSearch job = {.cells = cells,
                       .entries = are_distinct ? leaves_as_entries(cells, NULL, width)
                                               : entries_with_duplicates(cells, before, width),
                       .min_samples = min_samples};
    search_basins(&job);
    if (are_distinct)
        release(job.entries.first_entry);
    else
        nearest_release(&job.entries);
    return job.found;
}

Basins find_nearest_basins(const Cells *cells, KeyedGraph *steps) {
    const Index leaves = cells->tree->leaf_count;
    INVARIANT(leaves > 1);
    BasinSearch job = {.cells = cells,
                       .entries = leaves_as_entries(cells, cells->tree->order, LINKS_BY_LENGTH + 1),
                       .found = {.metric = {.number = cells->tree->order}},
                       .steps = NEW(Index, leaves)};
    search_basins(&job);
    *steps = (KeyedGraph){NEW(KeyedEdge, leaves), 0};
    for (Index leaf = 0; leaf < leaves; leaf++) {
        steps->edges[steps->count] = (KeyedEdge){0, leaf, job.steps[leaf]};
        steps->count += job.steps[leaf] != leaf;
    }
    RELEASE_ALL(job.entries.first_entry, job.steps);
    return job.found;
}
