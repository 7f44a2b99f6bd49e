/* From the leaves up, each node joins what is within the distance across any two of its children.
 * A node whose cores are one set by then is *united*, as every clump is. Between two of those one
 * edge is enough, and none is needed if they are in one set already.
 *
 * Long parallel rows just beyond the distance cost n^1.5 pairs of boxes. In the plane there is
 * therefore a linear budget, after which the short Delaunay edges do the rest. */
#include "density/joined_cores.h"

#include "base/sites.h"
#include "base/steps.h"
#if WIDTH == 2
#include "delaunay/divide.h"
#endif

enum { FEW_CORES = SIZED(20, 3), JOINS_A_LEAF = SIZED(24, 2), UNCHARGED_STEPS = SIZED(16, 0) };

/* In place of a node's representative. */
#define NO_CORE NO_INDEX
#define SEVERAL_SETS (NO_INDEX - 1)

typedef struct {
    const Cells *cells;
    const Index *cores_before;
    Length distance;
    SetLink *sets;         /* threads work on different subtrees, and so on different sets */
    Index *representative; /* of each node: one of its cores, if it is united */
    atomic_int_least64_t budget;
} CoreJoining;

static HOT_INLINE Index representative_of(const CoreJoining *job, Ref ref) {
    const Index leaves = job->cells->tree->leaf_count;
    return ref >= leaves                                         ? job->representative[ref - leaves]
           : job->cores_before[ref] < job->cores_before[ref + 1] ? ref
                                                                 : NO_CORE;
}

static HOT_INLINE size_t list_cores(const CoreJoining *job, Ref ref, Index *cores) {
    const Node span = tree_span(job->cells->tree, ref);
    size_t count = 0;
    for (Index leaf = span.lo; leaf < span.hi; leaf++) {
        cores[count] = leaf;
        count += job->cores_before[leaf + 1] - job->cores_before[leaf];
    }
    return count;
}

/* Those that may be within the distance of another cell. */
static HOT_INLINE size_t list_facing_cores(const CoreJoining *job, Ref ref, Ref other,
                                           Index *cores) {
    const Box *box = &job->cells->cells[other].box;
    size_t kept = 0;
    for (size_t i = 0, count = list_cores(job, ref, cores); i < count; i++) {
        const Box own = box_of_point(job->cells->leaves[cores[i]]);
        cores[kept] = cores[i];
        kept += !surely_shorter(job->distance.key, gap_key(&own, box));
    }
    return kept;
}

static HOT_INLINE bool are_within(const CoreJoining *job, Index a, Index b) {
    return is_within_length(job->cells->leaves[a], job->cells->leaves[b], &job->distance);
}

static void join_few(const CoreJoining *job, Ref u, Ref v, bool one_is_enough) {
    Index left[FEW_CORES] = {0}, right[FEW_CORES] = {0};
    const size_t left_count = list_facing_cores(job, u, v, left),
                 right_count = left_count ? list_facing_cores(job, v, u, right) : 0;
    for (const Index *a = left; a < left + left_count; a++)
        for (const Index *b = right; b < right + right_count; b++)
            if (are_within(job, *a, *b) && sets_join(job->sets, *a, *b) && one_is_enough)
                return;
}

static void join_across(const CoreJoining *job, Ref u, Ref v, int64_t *budget) {
    const Index a = representative_of(job, u), b = representative_of(job, v);
    if (a == NO_CORE || b == NO_CORE || --*budget < 0)
        return;
    const Cell *cells = job->cells->cells;
    const LengthKey gap = gap_key(&cells[u].box, &cells[v].box);
    const bool are_united = a != SEVERAL_SETS && b != SEVERAL_SETS;
    if (surely_shorter(job->distance.key, gap) ||
        (are_united && sets_find(job->sets, a) == sets_find(job->sets, b)))
        return;
    if (!surely_shorter(gap, job->distance.key)) {
        const Length exact = gap_length(&cells[u].box, &cells[v].box);
        if (compare_keyed_lengths(&exact, &job->distance) > 0)
            return;
    }
    if (cells[u].size < FEW_CORES && cells[v].size < FEW_CORES) {
        join_few(job, u, v, are_united);
        return;
    }
    if (cells[u].size < FEW_CORES ||
        (cells[v].size >= FEW_CORES && cells[v].reach > cells[u].reach))
        SWAP(Ref, u, v);
    for (Index k = 0; k < child_count(&cells[u]); k++)
        join_across(job, children_of(job->cells, &cells[u])[k], v, budget);
}

static void join_children(void *context, Index node) {
    CoreJoining *job = context;
    const Cell *cell = &job->cells->cells[job->cells->tree->leaf_count + node];
    const Ref *children = children_of(job->cells, cell);
    const int64_t granted = job->budget;
    int64_t budget = granted;
    for (Index i = 1; i < child_count(cell); i++)
        for (Index k = 0; k < i; k++)
            join_across(job, children[k], children[i], &budget);
    count_steps((uint64_t)(granted - budget));
    if (WIDTH == 2 && (granted - budget > UNCHARGED_STEPS || budget < 0))
        job->budget -= granted - budget;
    Index all = NO_CORE;
    for (Index k = 0; k < child_count(cell) && all != SEVERAL_SETS; k++) {
        const Index one = representative_of(job, children[k]);
        if (one != NO_CORE)
            all = all == NO_CORE || one == SEVERAL_SETS ||
                          sets_find(job->sets, one) == sets_find(job->sets, all)
                      ? one
                      : SEVERAL_SETS;
    }
    job->representative[node] = all;
}

#if WIDTH == 2
/* The Delaunay edges hold the minimum spanning tree. */
static void join_by_delaunay(const CoreJoining *job) {
    const Index leaves = job->cells->tree->leaf_count;
    Index *cores = NEW(Index, leaves + 1U);
    const Index count = (Index)list_cores(job, root_cell(job->cells), cores);
    Point *at = gather_points(job->cells->leaves, cores, count);
    const Graph graph = delaunay_edges(at, count);
    for (const Edge *edge = graph.edges; edge < graph.edges + graph.count; edge++)
        if (are_within(job, cores[edge->a], cores[edge->b]))
            sets_join(job->sets, cores[edge->a], cores[edge->b]);
    RELEASE_ALL(cores, at, graph.edges);
}
#endif

SetLink *join_cores(const Cells *cells, const Index *cores_before, Length distance) {
    const Index leaves = cells->tree->leaf_count;
    CoreJoining job = {.cells = cells,
                       .cores_before = cores_before,
                       .distance = distance,
                       .sets = sets_new(leaves),
                       .representative = NEW(Index, cells->tree->node_count),
                       .budget = WIDTH == 2 ? (int64_t)JOINS_A_LEAF * leaves : INT64_MAX};
    tree_upward(cells->tree, join_children, &job);
#if WIDTH == 2
    if (job.budget < 0)
        join_by_delaunay(&job);
#endif
    release(job.representative);
    return job.sets;
}
