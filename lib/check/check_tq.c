/* Walks down the grids, with the nonempty squares near the present one, and meets the nodes and
 * threads of Definition 2.6 in the order in which a stream must list them. */
#include "base/memory.h"
#include "base/sites.h"
#include "check/check.h"
#include "quadtree/compressed.h"
#include "quadtree/threaded/window.h"

/* Offsets in squares. What can crowd a family is at most NEAR_RANGE from each of its members. */
enum { TOUCHING = 1, THREAD_RANGE = 2, NEAR_RANGE = 7, FAMILY_CLEARANCE = 32, MOST_IN_FAMILY = 4 };

/* A nonempty square: the part of the compressed quadtree in it, and its numbers modulo 2^32. */
typedef struct {
    Ref ref;
    uint32_t x, y;
} GridSquare;

/* A part of the stack, in Z order. */
typedef struct {
    size_t start, end;
} List;

typedef struct {
    const ThreadedTree *given;
    Fault *fault;
    Tree quadtree;
    Children children;
    Point *first; /* of each Ref */
    Box *boxes;   /* of each node */
    Level finest;
    GridSquare *stack;
    size_t height;
    NodeNumber next_node;
    size_t next_thread;
} GridWalk;

static uint32_t steps_between(uint32_t a, uint32_t b) {
    return MIN(a - b, b - a);
}

static bool within(GridSquare a, GridSquare b, uint32_t range) {
    return steps_between(a.x, b.x) <= range && steps_between(a.y, b.y) <= range;
}

static bool crowds(GridSquare a, GridSquare b) {
    const uint32_t x = MAX(steps_between(a.x, b.x), 1) - 1, y = MAX(steps_between(a.y, b.y), 1) - 1;
    return x + y && x * x + y * y < FAMILY_CLEARANCE;
}

static void push_squares_under(GridWalk *walk, Ref ref, Level level) {
    const Index node = ref - walk->quadtree.leaf_count;
    if (ref < walk->quadtree.leaf_count || walk->quadtree.nodes[node].level <= level) {
        PUSH(walk->stack, walk->height,
             (GridSquare){ref, interval_number(walk->first[ref].x, level),
                          interval_number(walk->first[ref].y, level)});
        return;
    }
    for (Index k = walk->children.start[node]; k < walk->children.start[node + 1]; k++)
        push_squares_under(walk, walk->children.refs[k], level);
}

static List push_within(GridWalk *walk, List list, GridSquare centre, uint32_t range) {
    const size_t start = walk->height;
    RESERVE(walk->stack, start + list.end - list.start);
    for (size_t i = list.start; i < list.end; i++) {
        walk->stack[walk->height] = walk->stack[i];
        walk->height += within(walk->stack[i], centre, range);
    }
    return (List){start, walk->height};
}

static List push_subsquares(GridWalk *walk, List list, Level level) {
    const size_t start = walk->height;
    for (size_t i = list.start; i < list.end; i++)
        push_squares_under(walk, walk->stack[i].ref, level);
    return (List){start, walk->height};
}

static bool is_significant(GridWalk *walk, List touching, List near, Level level) {
    for (size_t i = touching.start; i < touching.end; i++)
        for (size_t k = near.start; k < near.end; k++)
            if (crowds(walk->stack[i], walk->stack[k]))
                return true;
    const List subsquares = push_subsquares(walk, touching, level - 1);
    return subsquares.end - subsquares.start > MOST_IN_FAMILY;
}

/* A family is not significant again while its subsquares fit in a block. */
static Level next_level_of_family(const GridWalk *walk, List family, Level level) {
    Box box = box_of_point(walk->first[walk->stack[family.start].ref]);
    for (size_t i = family.start; i < family.end; i++) {
        const Ref ref = walk->stack[i].ref;
        box = box_union(box, ref < walk->quadtree.leaf_count
                                 ? box_of_point(walk->first[ref])
                                 : walk->boxes[ref - walk->quadtree.leaf_count]);
    }
    return same_point(box.low, box.high) ? walk->finest
                                         : MAX(MIN(block_level(&box), level - 1), walk->finest);
}

static bool names_square(const GridWalk *walk, NodeNumber number, Ref ref, Level level) {
    const Node span = tree_span(&walk->quadtree, ref), *nodes = walk->given->nodes;
    return number < walk->given->node_count && nodes[number].lo == span.lo &&
           nodes[number].hi == span.hi && nodes[number].level == level;
}

static size_t row_or_whole(size_t row, size_t count) {
    return row < count ? row : WHOLE_SECTION;
}

static bool expect_node(GridWalk *walk, GridSquare square, List near, Level level) {
    const NodeNumber number = walk->next_node++;
    const Node span = tree_span(&walk->quadtree, square.ref);
    const Graph *threads = &walk->given->threads;
    if (!names_square(walk, number, square.ref, level))
        return FAULT(walk->fault, "nodes", row_or_whole(number, walk->given->node_count),
                     "node %u must be %u %u %d", number, span.lo, span.hi, level);
    for (size_t i = near.start; i < near.end; i++) {
        const GridSquare other = walk->stack[i];
        if (!within(square, other, THREAD_RANGE) ||
            tree_span(&walk->quadtree, other.ref).lo <= span.lo)
            continue;
        const size_t row = walk->next_thread++;
        if (row >= threads->count || threads->edges[row].a != number ||
            !names_square(walk, threads->edges[row].b, other.ref, level))
            return FAULT(walk->fault, "threads", row_or_whole(row, threads->count),
                         "expected a thread from node %u to the square of level %d around point %u",
                         number, level,
                         walk->given->order[tree_span(&walk->quadtree, other.ref).lo]);
    }
    return true;
}

/* `near` has the nonempty squares within NEAR_RANGE, this one among them. */
static bool visit(GridWalk *walk, GridSquare square, List near, Level level);

/* Visits those of a list that are under a Ref. */
static bool visit_under(GridWalk *walk, Ref ref, List squares, Level level) {
    const Node span = tree_span(&walk->quadtree, ref);
    for (size_t i = squares.start; i < squares.end; i++) {
        const GridSquare square = walk->stack[i];
        const Index lo = tree_span(&walk->quadtree, square.ref).lo;
        walk->height = squares.end;
        if (lo >= span.lo && lo < span.hi &&
            !visit(walk, square, push_within(walk, squares, square, NEAR_RANGE), level))
            return false;
    }
    return true;
}

static bool visit(GridWalk *walk, GridSquare square, List near, Level level) {
    if (level == walk->finest)
        return expect_node(walk, square, near, level);
    const List touching = push_within(walk, near, square, TOUCHING);
    const bool significant = is_significant(walk, touching, near, level);
    if (significant && !expect_node(walk, square, near, level))
        return false;
    const List kept = significant ? push_within(walk, near, square, NEAR_RANGE / 2 + 1) : touching;
    const Level below = significant ? level - 1 : next_level_of_family(walk, touching, level);
    return visit_under(walk, square.ref, push_subsquares(walk, kept, below), below);
}

static bool walk_from_root(GridWalk *walk) {
    const Ref root = walk->quadtree.leaf_count;
    const Level top = walk->quadtree.nodes->level;
    push_squares_under(walk, root, top - 1);
    if (!expect_node(walk, (GridSquare){.ref = root}, (List){0, 0}, top) ||
        !visit_under(walk, root, (List){0, walk->height}, top - 1))
        return false;
    if (walk->next_node < walk->given->node_count)
        return FAULT(walk->fault, "nodes", walk->next_node, "this square is not significant");
    return walk->next_thread == walk->given->threads.count ||
           FAULT(walk->fault, "threads", walk->next_thread, "this thread is one too many");
}

static bool certify_nodes(const Sites *sites, const ThreadedTree *tree, Sequence *leaves,
                          Fault *fault) {
    KeyedEdge *spanning = reference_tree(sites);
    GridWalk walk = {.given = tree,
                     .fault = fault,
                     .quadtree = quadtree_of_sorted(leaves),
                     .finest = diagonal_level(sites->at[spanning->a], sites->at[spanning->b]) - 1};
    release(spanning);
    walk.children = tree_children(&walk.quadtree);
    walk.first = first_points(sites, &walk.quadtree);
    walk.boxes = tree_boxes(&walk.quadtree, &walk.children, walk.first);
    const bool right = walk_from_root(&walk);
    release(walk.quadtree.nodes);
    children_release(&walk.children);
    release(walk.first);
    release(walk.boxes);
    release(walk.stack);
    return right;
}

/* The maximal nodes in a child's c-neighborhood lie under those in its parent's, which are last in
 * `views`, from `start`. */
static bool certify_views(const Outlook *outlook, NodeNumber parent, Graph *views, size_t start,
                          size_t *row, Fault *fault) {
    const Graph *given = &outlook->tree->neighbors;
    const size_t end = views->count;
    for (NodeNumber node = parent + 1; node < outlook->end[parent]; node = outlook->end[node]) {
        views->count = end;
        for (size_t i = start; i < end; i++)
            add_nodes_in_view(outlook, node, views->edges[i].b, views);
        for (const Edge *view = views->edges + end; view < views->edges + views->count; view++) {
            if (view->b != node && (*row >= given->count || given->edges[*row].a != node ||
                                    given->edges[*row].b != view->b))
                return FAULT(fault, "neighbors", row_or_whole(*row, given->count),
                             "expected the neighbors %u %u", node, view->b);
            *row += view->b != node;
        }
        if (!certify_views(outlook, node, views, end, row, fault))
            return false;
    }
    return true;
}

static bool certify_neighbors(const Sites *sites, const ThreadedTree *tree, int32_t range,
                              Fault *fault) {
    Outlook outlook = outlook_of(sites, tree, range);
    Graph views = {NEW_ZEROED(Edge, 1), 1}; /* the root sees itself */
    size_t row = 0;
    const bool right = certify_views(&outlook, 0, &views, 0, &row, fault) &&
                       (row == tree->neighbors.count ||
                        FAULT(fault, "neighbors", row, "these neighbors are one too many"));
    release(views.edges);
    outlook_release(&outlook);
    return right;
}

bool certify_threaded(const Sites *sites, const ThreadedTree *tree, int32_t range, Fault *fault) {
    if (tree->leaf_count < 2)
        return true;
    Sequence leaves = {gather_points(sites->at, tree->order, tree->leaf_count), tree->order,
                       tree->leaf_count};
    const Index misplaced = first_out_of_order(&leaves);
    if (misplaced < leaves.count) {
        release(leaves.at);
        return FAULT(fault, "order", misplaced, "point %u is out of Z order",
                     tree->order[misplaced]);
    }
    return certify_nodes(sites, tree, &leaves, fault) &&
           (!range || certify_neighbors(sites, tree, range, fault));
}
