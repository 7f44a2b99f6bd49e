/* In the order of rows, a leaf that is still open is kept and drops all within the distance. Kept
 * leaves are that far apart, so each leaf is met by O(1) of them, however large the distance is.
 *
 * Each slice of leaves goes first by itself, in the cache and in parallel. It leaves open those
 * whose fate may hang on another slice, and one more pass settles them. */
#include "proximity/spacing.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"

/* A slice gives up after so many leaves with a crowd around them: few of such are kept anyway. */
enum { SCANNED_LEAVES = SIZED(16, 3), CROWD = SIZED(128, 4), MOST_CROWDS = SIZED(32, 2) };

typedef enum { FATE_OPEN, FATE_KEPT, FATE_DROPPED } Fate;

typedef struct {
    const Cells *cells;
    Length distance;
    uint8_t *fates; /* of the leaves */
} Spacing;

typedef struct {
    const Spacing *job;
    Box query;
    Index *found;
    size_t count, most; /* the search stops once it has more */
} DiscSearch;

/* This is a DiscWalk by recursion, which saves a tenth of the tool's time. */
static void find_in_disc(DiscSearch *search, Ref ref) {
    const Cells *cells = search->job->cells;
    const Cell *cell = &cells->cells[ref];
    const Length *distance = &search->job->distance;
    if (cell->size >= SCANNED_LEAVES) {
        for (Index k = 0; k < child_count(cell) && search->count <= search->most; k++) {
            const Ref child = children_of(cells, cell)[k];
            if (!surely_shorter(distance->key, gap_key(&cells->cells[child].box, &search->query)))
                find_in_disc(search, child);
        }
        return;
    }
    const Node span = tree_span(cells->tree, ref);
    const Point from = search->query.low;
    RESERVE(search->found, search->count + SCANNED_LEAVES);
    count_steps(cell->size);
    for (Index leaf = span.lo; leaf < span.hi; leaf++) {
        search->found[search->count] = leaf;
        search->count += is_within_length(from, cells->leaves[leaf], distance);
    }
}

/* The leaf itself is among them. */
static void find_around(DiscSearch *search, Index leaf) {
    const Cells *cells = search->job->cells;
    search->query = box_of_point(cells->leaves[leaf]);
    search->count = 0;
    const Box around = box_around(&search->query, search->job->distance.key);
    const SplitRank rank = split_rank(around.low, around.high);
    Ref top = leaf;
    while (top != root_cell(cells) && (top == leaf || cell_rank(cells, top) < rank))
        top = cells->parent[top];
    find_in_disc(search, top);
}

static void keep_leaf(const DiscSearch *search, Index leaf) {
    for (size_t i = 0; i < search->count; i++)
        search->job->fates[search->found[i]] = FATE_DROPPED;
    search->job->fates[leaf] = FATE_KEPT;
}

static bool must_wait(const DiscSearch *search, Slice slice, Index leaf) {
    const Index *row = search->job->cells->tree->order;
    for (const Index *other = search->found; other < search->found + search->count; other++)
        if (*other < slice.lo || *other >= slice.hi ||
            (row[*other] < row[leaf] && search->job->fates[*other] == FATE_OPEN))
            return true;
    return search->count > search->most;
}

typedef union {
    struct {
        uint64_t row;
        Index leaf;
    };
    Keyed keyed;
} OpenLeaf;

/* The open ones among some leaves, in the order of their rows. */
static size_t list_open(const Spacing *job, size_t lo, size_t hi, OpenLeaf *open) {
    size_t count = 0;
    for (size_t leaf = lo; leaf < hi; leaf++)
        if (job->fates[leaf] == FATE_OPEN)
            open[count++] = (OpenLeaf){.row = job->cells->tree->order[leaf], .leaf = (Index)leaf};
    sort_keyed(AS_KEYED(open), count);
    return count;
}

static void thin_slice(void *context, Slice slice) {
    const Spacing *job = context;
    DiscSearch search = {.job = job, .most = CROWD};
    OpenLeaf *open = NEW(OpenLeaf, slice.hi - slice.lo);
    const size_t count = list_open(job, slice.lo, slice.hi, open);
    for (size_t i = 0, crowds = 0; i < count && crowds < MOST_CROWDS; i++) {
        if (job->fates[open[i].leaf] != FATE_OPEN)
            continue;
        find_around(&search, open[i].leaf);
        crowds += search.count > search.most;
        if (!must_wait(&search, slice, open[i].leaf))
            keep_leaf(&search, open[i].leaf);
    }
    RELEASE_ALL(open, search.found);
}

bool *thin_rows(const Sites *sites, const Cells *cells, double distance) {
    const Index leaves = cells->tree->leaf_count;
    Spacing job = {cells, length_of(distance), NEW_ZEROED(uint8_t, leaves)};
    parallel_slices(leaves, thin_slice, &job);
    DiscSearch search = {.job = &job, .most = SIZE_MAX};
    OpenLeaf *open = NEW(OpenLeaf, leaves);
    for (size_t i = 0, count = list_open(&job, 0, leaves, open); i < count; i++)
        if (job.fates[open[i].leaf] == FATE_OPEN) {
            find_around(&search, open[i].leaf);
            keep_leaf(&search, open[i].leaf);
        }
    bool *kept = NEW_ZEROED(bool, sites->count);
    for (Index leaf = 0; leaf < leaves; leaf++)
        kept[cells->tree->order[leaf]] = job.fates[leaf] == FATE_KEPT;
    RELEASE_ALL(open, search.found, job.fates);
    return kept;
}
