/* The checks of cluster quadtrees, balanced quadtrees and guides. */
#include "base/memory.h"
#include "base/sites.h"
#include "check/check.h"
#include "check/tree_layout.h"
#include "exact/squares.h"
#include "quadtree/paper/shift.h"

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
        if (content == SPLIT_SQUARE) {
            next = walk_split(walk, next, level - 1, false, &p);
            if (!next)
                return 0;
        }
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
    SplitWalk walk = {.layout = &layout,
                      .splits = squares->splits,
                      .below = NEW(Below, squares->split_count),
                      .cluster = 0,
                      .fault = fault,
                      .grid = grid,
                      .next_leaf = &next_leaf};
    bool sound = true;
    for (size_t root = 0, next = 0; walk.cluster < tree->node_count && sound;
         walk.cluster++, root = next) {
        const Point *witness = NULL;
        next_leaf = tree->nodes[walk.cluster].lo;
        const Level level = tree->nodes[walk.cluster].level + !grid;
        next = check_root(&walk) ? walk_split(&walk, root, level, !grid, &witness) : 0;
        sound = next &&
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
