/* The checks of squares: compressed quadtrees and cluster quadtrees. */
#include "base/memory.h"
#include "base/sites.h"
#include "check/check.h"
#include "exact/squares.h"
#include "quadtree/paper/shift.h"

typedef struct {
    const Tree *tree;
    Point *leaves;
    Children children;
    Box *boxes;
} TreeLayout;

/* A split square's number, or LEAF, for each quadrant of each split. */
typedef struct {
    size_t quadrants[4];
} Below;
#define LEAF SIZE_MAX

/* The neighbours of a square's own size: west, east, south, north. */
typedef struct {
    size_t sides[4];
} Around;
#define BEYOND_BLOCK (SIZE_MAX - 1)

typedef struct {
    const TreeLayout *layout;
    const Split *splits;
    Below *below;
    Index cluster;
    Fault *fault;
    const Grid *grid;
    Index *next_leaf; /* in a part, the place in the order of its next occupant */
} SplitWalk;

static TreeLayout layout_of(const Sites *sites, const Tree *tree) {
    TreeLayout layout = {tree, gather_points(sites->at, tree->order, tree->leaf_count),
                         tree_children(tree), NULL};
    layout.boxes = tree_boxes(tree, &layout.children, layout.leaves);
    return layout;
}

static void layout_release(TreeLayout *layout) {
    release(layout->leaves);
    release(layout->boxes);
    children_release(&layout->children);
}

static bool check_node(const TreeLayout *layout, Index i, Fault *fault) {
    const Tree *tree = layout->tree;
    const Node node = tree->nodes[i];
    const Box *box = &layout->boxes[i];
    if (node.level != enclosing_level(box))
        return FAULT(fault, "nodes", i, "node %u %u must have level %d", node.lo, node.hi,
                     enclosing_level(box));
    /* With the leaves in Z order: children part exactly at this square, and nowhere inside one. */
    const Level level = square_level(box->low, box->high);
    for (Index k = layout->children.start[i]; k < layout->children.start[i + 1]; k++) {
        const Node child = tree_span(tree, layout->children.refs[k]);
        const Point first = layout->leaves[child.lo];
        if (square_level(first, layout->leaves[child.hi - 1]) == level ||
            (child.lo > node.lo && square_level(layout->leaves[child.lo - 1], first) != level))
            return FAULT(fault, "nodes", i, "the children of node %u %u are not its quadrants",
                         node.lo, node.hi);
    }
    return true;
}

bool certify_quadtree(const Sites *sites, const Tree *tree, Fault *fault) {
    TreeLayout layout = layout_of(sites, tree);
    bool sound = true;
    for (Index i = 1; i < tree->leaf_count && sound; i++)
        sound = compare_z(layout.leaves[i - 1], layout.leaves[i]) < 0 ||
                FAULT(fault, "order", i, "point %u is out of Z order", tree->order[i]);
    for (Index i = 0; i < tree->node_count && sound; i++)
        sound = check_node(&layout, i, fault);
    layout_release(&layout);
    return sound;
}

/* An occupant of a part must be next in the order and, if it is a part, small enough. */
static bool check_occupant(const SplitWalk *walk, size_t id, Ref occupant, Level leaf_level) {
    const Node span = tree_span(walk->layout->tree, occupant);
    if (span.lo != *walk->next_leaf)
        return FAULT(walk->fault, "squares", id, "%u is not next in the order", occupant);
    *walk->next_leaf = span.hi;
    return span.hi - span.lo == 1 || span.level <= leaf_level - COMPRESSED_LEVELS ||
           FAULT(walk->fault, "squares", id, "%u is too large to be a compressed child here",
                 occupant);
}

/* Links the splits under number `id`, checks that each occupant is in its square, and returns the
 * number after them, or 0 on a fault. `witness` becomes a point in the square, if it has one. */
static size_t walk_split(const SplitWalk *walk, size_t id, Level level, bool is_block,
                         const Point **witness) {
    if (level <= LOWEST_LEVEL - (walk->grid && walk->grid->unit > 1))
        return FAULT(walk->fault, "squares", id,
                     "this square holds only one double, and cannot be split");
    size_t next = id + 1;
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        const Ref content = walk->splits[id].quadrants[quadrant];
        const Point *p = content < SPLIT_SQUARE
                             ? &walk->layout->leaves[tree_span(walk->layout->tree, content).lo]
                             : NULL;
        walk->below[id].quadrants[quadrant] = content == SPLIT_SQUARE ? next : LEAF;
        if (content == SPLIT_SQUARE && (next = walk_split(walk, next, level - 1, false, &p)) == 0)
            return 0;
        if (!p)
            continue;
        if (walk->grid && content != SPLIT_SQUARE && !check_occupant(walk, id, content, level - 1))
            return 0;
        const bool fits =
            is_block
                ? block_quadrant(&walk->layout->boxes[walk->cluster], level - 1, *p) == quadrant
                : grid_quadrant(walk->grid, *p, level) == quadrant &&
                      (!*witness || grid_shares_square(walk->grid, **witness, *p, level));
        if (!fits)
            return FAULT(walk->fault, "squares", id,
                         "point %u is not in the quadrant that leads to it",
                         walk->layout->tree->order[p - walk->layout->leaves]);
        *witness = p;
    }
    return next;
}

/* A split square must have neighbours of its own size; if not, a leaf beside it is too large. */
static bool check_balance(const SplitWalk *walk, size_t id, Around around) {
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        const size_t child = walk->below[id].quadrants[quadrant];
        if (child == LEAF)
            continue;
        Around inner;
        for (unsigned side = 0; side < 4; side++) {
            const unsigned axis_flag = side < 2 ? EAST : NORTH;
            const size_t holder =
                ((quadrant & axis_flag) != 0) == side % 2 ? around.sides[side] : id;
            if (holder == LEAF)
                return FAULT(walk->fault, "squares", child,
                             "this square's quadrants touch a leaf over twice their size");
            inner.sides[side] = holder == BEYOND_BLOCK
                                    ? holder
                                    : walk->below[holder].quadrants[quadrant ^ axis_flag];
        }
        if (!check_balance(walk, child, inner))
            return false;
    }
    return true;
}

/* A cluster's root is its smallest block, and a part's the smallest square around it. */
static bool check_root(const SplitWalk *walk) {
    const Node node = walk->layout->tree->nodes[walk->cluster];
    const Box *box = &walk->layout->boxes[walk->cluster];
    if (!walk->grid)
        return node.level == block_level(box) ||
               FAULT(walk->fault, "nodes", walk->cluster, "this node's block must have level %d",
                     block_level(box));
    return (node.level <= walk->grid->top &&
            grid_shares_square(walk->grid, box->low, box->high, node.level) &&
            !grid_shares_square(walk->grid, box->low, box->high, node.level - 1)) ||
           FAULT(walk->fault, "nodes", walk->cluster,
                 "this is not the level of the smallest square around the node");
}

bool certify_cluster_squares(const Sites *sites, const Tree *tree, const Grid *grid,
                             const ClusterSquares *squares, Fault *fault) {
    TreeLayout layout = layout_of(sites, tree);
    Index next_leaf;
    SplitWalk walk = {&layout, squares->splits, NEW(Below, squares->split_count), 0, fault,
                      grid,    &next_leaf};
    bool sound = true;
    for (size_t root = 0, next = 0; walk.cluster < tree->node_count && sound;
         walk.cluster++, root = next) {
        const Point *witness = NULL;
        next_leaf = tree->nodes[walk.cluster].lo;
        sound = check_root(&walk) &&
                (next = walk_split(&walk, root, tree->nodes[walk.cluster].level + !grid, !grid,
                                   &witness)) != 0 &&
                check_balance(&walk, root,
                              (Around){{BEYOND_BLOCK, BEYOND_BLOCK, BEYOND_BLOCK, BEYOND_BLOCK}});
    }
    release(walk.below);
    layout_release(&layout);
    return sound;
}

static bool check_ranks(const Sites *sites, const Discs *discs, Fault *fault) {
    Point *sorted = ranked_corners(sites, discs);
    size_t rank = 1;
    while (rank < 4 * (size_t)sites->count && compare_z(sorted[rank - 1], sorted[rank]) <= 0)
        rank++;
    release(sorted);
    return rank >= 4 * (size_t)sites->count ||
           FAULT(fault, "ranks", WHOLE_SECTION, "the corner of rank %zu is out of Z order", rank);
}

bool certify_starts(const Sites *sites, const Tree *tree, const Discs *discs, Fault *fault) {
    for (Index row = 0; row < sites->count; row++)
        for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
            const Point corner = disc_corner(sites->at[row], discs->radii[row], quadrant);
            const Index start = discs->starts[row].corners[quadrant];
            if ((start && compare_z(sites->at[tree->order[start - 1]], corner) >= 0) ||
                (start < tree->leaf_count && compare_z(sites->at[tree->order[start]], corner) < 0))
                return FAULT(fault, "starts", row,
                             "%u is not the number of centres before that corner of disc %u", start,
                             row);
        }
    return !discs->ranks || check_ranks(sites, discs, fault);
}
