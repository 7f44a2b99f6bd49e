/* Algorithm 2. A child is followed by its representative, and an active square is a split one.
 * findStar is that of Krznaric and Levcopoulos, Section 4.2: edges wait in buckets by length, and
 * union-find gives the active square of an edge's end. One row of buckets serves all the nested
 * calls of explore, since each works below the level of its caller, whose buckets are empty there.
 */
#include "quadtree/paper/explore.h"

#include "base/memory.h"

#include "base/steps.h"
#include "exact/lengths.h"
#include "quadtree/balanced.h"
#include "quadtree/paper/out_edges.h"

/* An edge is in the star of the squares whose side is 4 to 8 times shorter. */
enum { STAR_LEVELS = 2, BUCKETS = ACROSS_AXIS - LOWEST_LEVEL + 1 };

typedef struct {
    SquareId *squares;
    size_t count;
} Squares;

typedef struct {
    const Tree *clusters;
    OutSets out;
    Point *representatives; /* of each Ref */
    Ref *refs;              /* each Ref itself, as an occupant */
    BalancedTree tree;
    const Box *box;   /* of the present cluster */
    SquareId *home;   /* for each Ref that has been discovered: the square that it started in */
    SquareId *merged; /* for each square: itself while active, then one above; NO_INDEX before */
    Index merged_count;
    Graph buckets[BUCKETS]; /* edges from a discovered child */
    Index discovered;
    double limit;
    Fault *fault;
    bool failed;
} Explorer;

static void explore(Explorer *explorer, Squares *active, Level level, Level end);

static Level star_level(const Explorer *explorer, Level length) {
    return MIN(MAX(length - STAR_LEVELS, LOWEST_LEVEL + 1), explorer->tree.squares[0].level);
}

/* The level at which a child starts: its leaf is at most an eighth of its shortest edge. */
static Level start_level(const Explorer *explorer, Ref child) {
    Level least = ACROSS_AXIS;
    for (size_t k = explorer->out.start[child]; k < explorer->out.start[child + 1]; k++)
        least = MIN(least, explorer->out.edges[k].level);
    return star_level(explorer, least);
}

static void activate(Explorer *explorer, Squares *active, SquareId id) {
    while (explorer->merged_count < explorer->tree.count)
        PUSH(explorer->merged, explorer->merged_count, NO_INDEX);
    if (explorer->merged[id] != NO_INDEX)
        return;
    explorer->merged[id] = id;
    PUSH(active->squares, active->count, id);
}

/* The next edge of the stars at a level, and the active square that it leaves. */
static bool find_star(Explorer *explorer, Level level, Edge *edge, SquareId *square) {
    Graph *bucket = &explorer->buckets[level - LOWEST_LEVEL];
    if (!bucket->count)
        return false;
    *edge = bucket->edges[--bucket->count];
    SquareId *merged = explorer->merged, id = explorer->home[edge->a];
    for (count_steps(1); merged[id] != id; count_steps(1)) {
        merged[id] = merged[merged[id]];
        id = merged[id];
    }
    *square = id;
    return true;
}

/* A square around q, from one around p: up to where they are neighbours, and then across. */
static SquareId walk_along(Explorer *explorer, SquareId id, Point p, Point q) {
    BalancedTree *tree = &explorer->tree;
    for (const Level length = length_level(p, q); id && tree->squares[id].level <= length;
         count_steps(1))
        id = tree->squares[id].parent;
    const Level level = tree->squares[id].level;
    if (id && meeting_level(p.x, q.x) > level)
        id = balanced_beside(tree, id, EAST, q.x > p.x);
    if (id && meeting_level(p.y, q.y) > level)
        id = balanced_beside(tree, id, NORTH, q.y > p.y);
    return id;
}

/* Refines the tree for a child, from a square around it, and explores from there up to `end`. */
static void new_cluster(Explorer *explorer, SquareId around, Ref child, Level end,
                        Squares *reached) {
    const Level level = start_level(explorer, child);
    const SquareId home = balanced_settle(&explorer->tree, explorer->box, around, child, level);
    if (home == NO_INDEX || explorer->tree.count > explorer->limit) {
        explorer->failed = true;
        fault_describe(explorer->fault, "nodes", WHOLE_SECTION,
                       "a cluster has points that coincide, or clusters that the tree leaves out");
        return;
    }
    explorer->home[child] = home;
    explorer->discovered++;
    for (size_t k = explorer->out.start[child]; k < explorer->out.start[child + 1];
         k++, count_steps(1)) {
        Graph *bucket =
            &explorer->buckets[star_level(explorer, explorer->out.edges[k].level) - LOWEST_LEVEL];
        if (explorer->home[explorer->out.edges[k].sibling] == NO_INDEX)
            PUSH(bucket->edges, bucket->count, (Edge){child, explorer->out.edges[k].sibling});
    }
    Squares active = {0};
    activate(explorer, &active, home);
    explore(explorer, &active, level, end);
    for (size_t i = 0; i < active.count; i++)
        PUSH(reached->squares, reached->count, active.squares[i]);
    release(active.squares);
}

/* Uses up the stars of the levels below `end`, and leaves in `active` the squares of that level.
 * Each nested call has a lower end. */
static void explore(Explorer *explorer, Squares *active, Level level, Level end) {
    for (; level < end && !explorer->failed; level++) {
        Edge edge;
        SquareId square;
        while (!explorer->failed && find_star(explorer, level, &edge, &square))
            if (explorer->home[edge.b] == NO_INDEX)
                new_cluster(explorer,
                            walk_along(explorer, square, explorer->representatives[edge.a],
                                       explorer->representatives[edge.b]),
                            edge.b, level, active);
        const size_t count = active->count;
        active->count = 0;
        for (size_t i = 0; i < count; i++, count_steps(1)) {
            const SquareId id = active->squares[i],
                           parent = id ? explorer->tree.squares[id].parent : 0;
            activate(explorer, active, parent);
            explorer->merged[id] = parent;
        }
    }
}

/* The child with the shortest edge, where Section 5.3 starts. */
static Ref first_child(const Explorer *explorer, const Ref *children, Index count) {
    Ref first = children[0];
    Level least = ACROSS_AXIS + 1;
    for (Index i = 0; i < count; i++) {
        const Level level = start_level(explorer, children[i]);
        first = level < least ? children[i] : first;
        least = MIN(least, level);
    }
    return first;
}

static bool grow_cluster(Explorer *explorer, Index cluster, const Ref *children, Index count,
                         double c2) {
    const Level block = explorer->clusters->nodes[cluster].level;
    Squares reached = {0};
    balanced_reset(&explorer->tree, explorer->representatives, block + 1);
    explorer->merged_count = explorer->discovered = 0;
    explorer->limit = most_cluster_squares(c2, count);
    new_cluster(explorer, 0, first_child(explorer, children, count), block + 2, &reached);
    release(reached.squares);
    count_steps(explorer->tree.count);
    return !explorer->failed && (explorer->discovered == count ||
                                 FAULT(explorer->fault, "nodes", cluster,
                                       "the triangles do not connect this node's children"));
}

bool explore_cluster_squares(const Sites *sites, Tree *clusters, const Triangulation *dt, double c2,
                             ClusterSquares *squares, Fault *fault) {
    const Index refs = clusters->leaf_count + clusters->node_count;
    Explorer explorer = {.clusters = clusters,
                         .out = find_out_sets(sites, clusters, dt),
                         .representatives = first_points(sites, clusters),
                         .refs = new_identity(refs),
                         .home = new_unset_indices(refs),
                         .fault = fault};
    Children children = tree_children(clusters);
    Box *boxes = tree_boxes(clusters, &children, explorer.representatives);
    *squares = (ClusterSquares){0};
    bool grown = true;
    for (Index i = 0; i < clusters->node_count && grown; i++) {
        explorer.box = &boxes[i];
        clusters->nodes[i].level = block_level(explorer.box);
        grown = grow_cluster(&explorer, i, children.refs + children.start[i],
                             children.start[i + 1] - children.start[i], c2);
        if (grown)
            balanced_append(&explorer.tree, explorer.refs, squares);
    }
    void *const arrays[] = {boxes,
                            explorer.out.start,
                            explorer.out.edges,
                            explorer.representatives,
                            explorer.refs,
                            explorer.home,
                            explorer.merged,
                            explorer.tree.squares,
                            grown ? NULL : squares->splits};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        release(arrays[i]);
    for (size_t i = 0; i < BUCKETS; i++)
        release(explorer.buckets[i].edges);
    children_release(&children);
    return grown;
}
