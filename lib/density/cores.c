/* Each slice of leaves is settled while its lists of neighbours are at hand, so they are never all
 * in memory. Steps that would leave the slice are not taken, which only makes more basins. */
#include "base/memory.h"
#include "density/reachability.h"
#include "proximity/nearest.h"

typedef struct {
    const Cells *cells;
    Nearest entries;
    Densities found;
    size_t *first_basin; /* of each slice; at first, how many it has */
} CoreSearch;

static HOT_INLINE Index leaf_of_entry(const CoreSearch *job, Index entry) {
    const Nearest *entries = &job->entries;
    const Index leaves = job->cells->tree->leaf_count;
    return entries->first_entry[leaves] == leaves ? entry
                                                  : entries->list_of_row[entries->number[entry]];
}

/* The nearest listed leaf that is denser, or as dense and earlier; or the leaf itself. */
static Index step_down(const CoreSearch *job, Slice slice, Index leaf, const Index *list) {
    const KeyedEdge *cores = job->found.cores;
    for (Index i = 1; i < job->entries.width; i++) {
        const Index other = leaf_of_entry(job, list[i]);
        if (other >= slice.lo && other < slice.hi &&
            compare_heights(job->cells, cores[other], cores[leaf]) < (other < leaf))
            return other;
    }
    return leaf;
}

static void settle_slice(void *context, Slice slice, const Index *lists) {
    const CoreSearch *job = context;
    const size_t width = job->entries.width;
    Index *basins = job->found.basins;
    for (Index leaf = (Index)slice.lo; leaf < slice.hi; leaf++)
        job->found.cores[leaf] = keyed_edge(
            job->cells->leaves, leaf, leaf_of_entry(job, lists[(leaf - slice.lo + 1) * width - 1]));
    for (Index leaf = (Index)slice.lo; leaf < slice.hi; leaf++)
        basins[leaf] = step_down(job, slice, leaf, lists + (leaf - slice.lo) * width);
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t leaf = slice.lo; leaf < slice.hi; leaf++) {
            moved |= basins[basins[leaf]] != basins[leaf];
            basins[leaf] = basins[basins[leaf]];
        }
    }
    job->first_basin[slice.index] = 0;
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        job->first_basin[slice.index] += basins[leaf] == leaf;
}

/* Until now a basin is named by its lowest leaf. */
static void number_basins(void *context, Slice slice) {
    const CoreSearch *job = context;
    Index *basins = job->found.basins, number[SLICE_ITEMS],
          next = (Index)job->first_basin[slice.index];
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++) {
        number[leaf - slice.lo] = next;
        next += basins[leaf] == leaf;
    }
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        basins[leaf] = number[basins[leaf] - slice.lo];
}

/* The rows are numbered in Z order first, so that tree_edges do not follow their own order. */
Densities find_densities(const Cells *cells, const Index *before, Index min_samples) {
    INVARIANT(before[cells->tree->leaf_count] >= min_samples);
    const Index leaves = cells->tree->leaf_count;
    Sites sites = {NULL, leaves, NEW(Duplicate, before[leaves] - leaves), 0};
    for (Index leaf = 0; leaf < leaves; leaf++)
        for (Index i = 1; i < MIN(before[leaf + 1] - before[leaf], min_samples); i++)
            sites.duplicates[sites.duplicate_count++] = (Duplicate){sites.count++, leaf};
    Tree tree = *cells->tree;
    tree.order = new_identity(leaves);
    Cells renumbered = *cells;
    renumbered.tree = &tree;
    CoreSearch job = {cells,
                      nearest_entries(&sites, &renumbered, min_samples),
                      {NEW(KeyedEdge, leaves), NEW(Index, leaves), 0},
                      NEW(size_t, slice_count(leaves))};
    visit_nearest(&renumbered, &job.entries, settle_slice, &job);
    nearest_release(&job.entries);
    job.found.basin_count = (Index)counts_to_starts(job.first_basin, slice_count(leaves));
    parallel_slices(leaves, number_basins, &job);
    RELEASE_ALL(tree.order, sites.duplicates, job.first_basin);
    return job.found;
}
