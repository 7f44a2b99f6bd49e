#include "quadtree/cells.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "exact/squares.h"
#include <stdatomic.h>

static void fill_leaves(void *context, Slice slice) {
    const Cells *cells = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        cells->cells[i] = (Cell){.box = box_of_point(cells->leaves[i]), .size = 1};
}

typedef struct {
    const Cells *cells;
    const Index *start; /* of each node's children */
    atomic_bool has_wrong_node;
} CellFilling;

/* Whether each child lies in one quadrant of the node's square, and these are in Z order. */
static bool children_fit(const Cells *cells, const Cell *node, SplitRank rank) {
    unsigned next_free = 0;
    for (Index k = 0; k < child_count(node); k++) {
        const Box *box = &cells->cells[children_of(cells, node)[k]].box;
        const unsigned quadrant = quadrant_at(box->low, rank);
        if (quadrant < next_free || quadrant != quadrant_at(box->high, rank))
            return false;
        next_free = quadrant + 1;
    }
    return true;
}

#if WIDTH == 2
static HOT_INLINE unsigned quadrant_around(Point centre, Point p) {
    return (unsigned)(p.x >= centre.x) * EAST + (unsigned)(p.y >= centre.y) * NORTH;
}

/* The same by comparisons with the square's centre, which must be exact. Looking at the last child
 * again spares a branch. */
static HOT_INLINE bool children_fit_around(const Cells *cells, const Cell *node, Point centre) {
    unsigned next_free = 0, misfit = 0;
    UNROLLED
    for (Index k = 0; k < 4; k++) {
        const Box *box = &cells->cells[children_of(cells, node)[MIN(k, child_count(node) - 1)]].box;
        const unsigned quadrant = quadrant_around(centre, box->low);
        misfit |= (quadrant ^ quadrant_around(centre, box->high)) |
                  ((quadrant < next_free) & (k < child_count(node)));
        next_free = quadrant + 1;
    }
    return !misfit && child_count(node) <= 4;
}
#endif

static bool is_wrong_node(const void *context, size_t i) {
    const Cells *cells = context;
    const Cell *node = &cells->cells[cells->tree->leaf_count + i];
    const SplitRank rank = split_rank(node->box.low, node->box.high);
#if WIDTH == 2
    const Level level = level_of_rank(rank);
    Point centre;
    if (LIKELY(square_centre(node->box.low, level, &centre)))
        return cells->tree->nodes[i].level != level || !children_fit_around(cells, node, centre);
#endif
    return cells->tree->nodes[i].level != enclosing_level(&node->box) ||
           !children_fit(cells, node, rank);
}

static void fill_node(void *context, Index i) {
    CellFilling *job = context;
    const Cells *cells = job->cells;
    const Ref *children = cells->children + job->start[i];
    const Index count = job->start[i + 1] - job->start[i];
    /* Reading the last child again spares a branch on the usual counts. */
    Box box = box_union(cells->cells[children[0]].box, cells->cells[children[1]].box);
    for (Index k = 2; k < MAX(count, 4); k++)
        box = box_union(box, cells->cells[children[MIN(k, count - 1)]].box);
    const LengthKey reach = divided_key(length_key(box.low, box.high), cells->epsilon);
    const Index size = cells->tree->nodes[i].hi - cells->tree->nodes[i].lo;
    /* Five children are as wrong as more: they cannot be different quadrants. */
    cells->cells[cells->tree->leaf_count + i] =
        (Cell){box, reach, size, job->start[i] & 0x3fffffffU, (MIN(count, 5) - 2) & 3U};
    if (is_wrong_node(cells, i))
        job->has_wrong_node = true;
}

static void describe_wrong_node(const Cells *cells, size_t i, Fault *fault) {
    const Node node = cells->tree->nodes[i];
    const Box *box = &cells->cells[cells->tree->leaf_count + i].box;
    if (same_point(box->low, box->high))
        fault_unlisted_duplicate(fault, cells->tree->order[node.lo + 1]);
    else if (node.level != enclosing_level(box))
        fault_describe(fault, "nodes", i,
                       "the smallest square around node %u %u has level %d, not %d", node.lo,
                       node.hi, enclosing_level(box), node.level);
    else
        fault_describe(fault, "nodes", i,
                       "the children of node %u %u are not its quadrants in Z order", node.lo,
                       node.hi);
}

bool cells_of_quadtree(const Sites *sites, const Tree *tree, double epsilon, Cells *cells,
                       Fault *fault) {
    INVARIANT(epsilon > 0 && epsilon <= 1);
    const size_t refs = (size_t)tree->leaf_count + tree->node_count;
    const Children children = tree_children(tree);
    *cells = (Cells){.tree = tree,
                     .epsilon = epsilon,
                     .leaves = gather_points(sites->at, tree->order, tree->leaf_count),
                     .cells = NEW(Cell, refs),
                     .children = memory_resize(children.refs, refs + 4, sizeof(Ref)),
                     .exact_below = exact_key_limit(sites->at, sites->count)};
    parallel_slices(tree->leaf_count, fill_leaves, cells);
    CellFilling job = {cells, children.start, false};
    tree_upward(tree, fill_node, &job);
    release(children.start);
    if (!job.has_wrong_node)
        return true;
    describe_wrong_node(cells, parallel_find(tree->node_count, is_wrong_node, cells), fault);
    cells_release(cells);
    return false;
}

#if WIDTH == 2 /* these serve every width */
void cells_keep_leaves(Cells *cells) {
    RELEASE_ALL(cells->cells, cells->children, cells->parent);
    cells->cells = NULL;
    cells->children = cells->parent = NULL;
}

void cells_release(Cells *cells) {
    cells_keep_leaves(cells);
    release(cells->leaves);
    *cells = (Cells){0};
}
#endif

void cells_find_parents(Cells *cells) {
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    cells->parent = new_unset_indices(refs);
    for (Ref ref = leaves; ref < refs; ref++)
        for (Index k = 0; k < child_count(&cells->cells[ref]); k++)
            cells->parent[children_of(cells, &cells->cells[ref])[k]] = ref;
}

Index children_by_gap(const Cells *cells, Ref node, const Box *box, NearRef children[4]) {
    const Ref *refs = children_of(cells, &cells->cells[node]);
    const Index count = child_count(&cells->cells[node]);
    for (Index i = 0; i < count; i++)
        children[i] = (NearRef){.gap = gap_key(&cells->cells[refs[i]].box, box), .ref = refs[i]};
    sort_keyed(AS_KEYED(children), count);
    return count;
}

bool cells_separated_exactly(const Cells *cells, const Cell *u, const Cell *v) {
    const Gap gap = gap_between(&u->box, &v->box);
    return compare_scaled_lengths(u->box.low, u->box.high, cells->epsilon, gap.from, gap.to) < 0 &&
           compare_scaled_lengths(v->box.low, v->box.high, cells->epsilon, gap.from, gap.to) < 0;
}
