/* In: points in Z order, and their minimum spanning tree. Out: their Delaunay triangulation. This
 * stands in for Chin and Wang's step in Theorem 4.17 of Löffler and Mulzer. It carries an idea of
 * Aggarwal, Guibas, Saxe and Shor (1989) from convex position to any set: take out many points that
 * hardly affect each other, triangulate the rest, and put them back.
 *
 *      o---r---o       r---o        Two groups of the tree. Reds (r) are not adjacent in their
 *          |   |       |            group's own triangulation, so no triangle of the blues (o)
 *          o   o=======o---o---r    is in conflict with two reds of one group.
 *
 * A tree edge is Delaunay in every subset that has its ends, so a seam can start there and no point
 * is ever searched for. emst2dt(1) has the argument for the bound. */
#include "delaunay/paper/deterministic.h"

#include "base/memory.h"
#include "base/preorder.h"
#include "base/sites.h"
#include "base/steps.h"
#include "delaunay/paper/seam.h"
#include "emst/paper/supergraph.h"
#include "exact/predicates.h"
#include "quadtree/compressed.h"

#include <assert.h>

enum {
    LEAST_GROUP = SIZED(32, 4),
    FEW_VERTICES = 2 * LEAST_GROUP,
    MOST_RED_DEGREE = 8,
    MOST_TREE_DEGREE = 6 /* edges of a minimum tree meet at 60 degrees or more */
};

/* FREE may yet turn red. */
typedef enum { FREE, BLUE, RED, ASIDE } Hue;

/* A vertex is its place in the Z order of all points. */
typedef struct {
    Patchwork patches;
    uint8_t *hue; /* of each vertex, in the innermost problem that has it */
    RedCounts *reds;
    Edge misfit; /* after a failure, an edge that is not in the minimum tree */
} Solver;

/* Some vertices, ascending. */
typedef struct {
    Index *vertices, count;
} VertexSet;

/* A set's tree. Each branch leads from a parent, which an earlier one has reached, to a child. */
typedef struct {
    Edge *branches;
    Index count;
    bool *is_cut; /* for each branch, whether it joins two groups */
} RootedTree;

static void solve(Solver *solver, VertexSet set);

static bool lies_on_line(const Solver *solver, VertexSet set) {
    const Index third = first_off_line(solver->patches.rings.at, set.vertices, set.count);
    count_steps(third);
    return third >= set.count;
}

/* From the leaves up, a subtree is cut off as soon as it has enough vertices for a group. */
static bool *cut_into_groups(const Index *parents, Index count, Index least_group) {
    bool *is_cut = NEW(bool, count);
    Index *sizes = NEW_ZEROED(Index, count);
    for (Index place = count - 1; place > 0; place--) {
        sizes[place]++;
        is_cut[place - 1] = sizes[place] >= least_group;
        if (!is_cut[place - 1])
            sizes[parents[place]] += sizes[place];
    }
    release(sizes);
    return is_cut;
}

/* Roots edges between places in the set, and cuts them unless the set is to stay whole. Without
 * branches if they are no tree. */
static RootedTree rooted_tree(const Graph *edges, VertexSet set, bool stays_whole) {
    Index *order = tree_preorder(edges, set.count);
    if (!order)
        return (RootedTree){0};
    Index *parents = preorder_parents(edges, order, set.count);
    const RootedTree tree = {
        NEW(Edge, set.count), set.count - 1,
        cut_into_groups(parents, set.count, stays_whole ? NO_INDEX : LEAST_GROUP)};
    for (Index place = 1; place < set.count; place++)
        tree.branches[place - 1] =
            (Edge){set.vertices[order[parents[place]]], set.vertices[order[place]]};
    count_steps(set.count);
    RELEASE_ALL(order, parents);
    return tree;
}

static bool refuse_edge(Solver *solver, Edge edge) {
    solver->misfit = edge;
    return false;
}

/* Each child is inserted from its parent. A group has O(1) vertices, or lies on a line. */
static bool triangulate_groups(Solver *solver, const RootedTree *tree) {
    for (Index i = 0; i < tree->count; i++) {
        if (tree->is_cut[i])
            continue;
        if (!may_start_seam(&solver->patches, tree->branches[i]))
            return refuse_edge(solver, tree->branches[i]);
        sew_seam(&solver->patches, tree->branches[i]);
    }
    return true;
}

static bool has_branches(Solver *solver, const RootedTree *tree, bool cut_ones_too) {
    for (Index i = 0; i < tree->count; i++)
        if ((cut_ones_too || !tree->is_cut[i]) && !has_edge(&solver->patches, tree->branches[i]))
            return refuse_edge(solver, tree->branches[i]);
    return true;
}

static Index degree_of(const Patchwork *patches, Index vertex) {
    Index degree = 0;
    EACH_DART (dart, patches, vertex)
        degree++;
    count_steps(degree);
    return degree;
}

/* A greedy independent set, by ascending degree. The root and the ends of cut branches stay blue.
 */
static void colour_reds(Solver *solver, VertexSet set, const RootedTree *tree) {
    uint8_t *hue = solver->hue;
    Index *degrees = NEW(Index, set.count);
    for (Index i = 0; i < set.count; i++) {
        hue[set.vertices[i]] = FREE;
        degrees[i] = degree_of(&solver->patches, set.vertices[i]);
    }
    hue[tree->branches[0].a] = BLUE;
    for (Index i = 0; i < tree->count; i++)
        if (tree->is_cut[i])
            hue[tree->branches[i].a] = hue[tree->branches[i].b] = BLUE;
    for (Index degree = 1; degree <= MOST_RED_DEGREE; degree++)
        for (Index i = 0; i < set.count; i++) {
            if (degrees[i] != degree || hue[set.vertices[i]] != FREE)
                continue;
            hue[set.vertices[i]] = RED;
            EACH_DART (dart, &solver->patches, set.vertices[i])
                hue[target(solver->patches.rings.links, dart)] = BLUE;
        }
    release(degrees);
}

/* The vertices that have a hue, or those that do not. */
static VertexSet having_hue(const Solver *solver, VertexSet set, Hue hue, bool has) {
    VertexSet chosen = {NEW(Index, set.count), 0};
    for (Index i = 0; i < set.count; i++)
        if ((solver->hue[set.vertices[i]] == hue) == has)
            chosen.vertices[chosen.count++] = set.vertices[i];
    count_steps(set.count);
    return chosen;
}

/* Solves a part of a problem. What the part's own problems painted is painted over. */
static void solve_part(Solver *solver, VertexSet part, Hue hue) {
    solve(solver, part);
    for (Index i = 0; i < part.count; i++)
        solver->hue[part.vertices[i]] = (uint8_t)hue;
    release(part.vertices);
}

/* The parent of a red point is blue, since their branch is an edge of their group. */
static bool insert_reds(Solver *solver, const RootedTree *tree, bool blues_lie_on_line) {
    for (Index i = 0; i < tree->count; i++) {
        const Edge branch = tree->branches[i];
        if (solver->hue[branch.b] != RED)
            continue;
        if (!may_start_seam(&solver->patches, branch))
            return refuse_edge(solver, branch);
        const bool got_in = !blues_lie_on_line && try_seam(&solver->patches, branch);
        if (!got_in)
            solver->hue[branch.b] = ASIDE;
        solver->reds->all++;
        solver->reds->inserted += got_in;
    }
    return true;
}

static bool joins_aside(const Solver *solver, Edge branch) {
    return solver->hue[branch.a] == ASIDE || solver->hue[branch.b] == ASIDE;
}

/* A seam parts the points, so the tree crosses every one. Branches are tested first, while the two
 * triangulations are whole. */
static bool merge_aside(Solver *solver, const RootedTree *tree) {
    for (Index i = 0; i < tree->count; i++)
        if (joins_aside(solver, tree->branches[i]) &&
            !may_start_seam(&solver->patches, tree->branches[i]))
            return refuse_edge(solver, tree->branches[i]);
    for (Index i = 0; i < tree->count; i++)
        if (joins_aside(solver, tree->branches[i]))
            sew_seam(&solver->patches, tree->branches[i]);
    return true;
}

/* Steps 3 to 6, once the groups are triangulated. A tree that is not minimal can miss a seam, but
 * then another seam has deleted one of its branches. */
static bool join_groups(Solver *solver, VertexSet set, const RootedTree *tree) {
    colour_reds(solver, set, tree); /* 3 */
    for (Index i = 0; i < set.count; i++)
        unpick(&solver->patches, set.vertices[i]);

    const VertexSet blues = having_hue(solver, set, RED, false); /* 4 */
    assert(blues.count < set.count);
    const bool blues_lie_on_line = lies_on_line(solver, blues);
    solve_part(solver, blues, BLUE);

    if (!insert_reds(solver, tree, blues_lie_on_line)) /* 5 */
        return false;

    solve_part(solver, having_hue(solver, set, ASIDE, true), ASIDE); /* 6 */
    return merge_aside(solver, tree) && has_branches(solver, tree, true);
}

/* Steps 2 to 6, for two or more vertices that have no edges yet. The given edges are between places
 * in the set, and are released. A minimum tree never fails. */
static bool solve_with_tree(Solver *solver, VertexSet set, Graph edges) {
    const bool stays_whole = set.count <= FEW_VERTICES || lies_on_line(solver, set);
    const RootedTree tree = rooted_tree(&edges, set, stays_whole); /* 2 */
    release(edges.edges);
    const bool is_solved = tree.branches && triangulate_groups(solver, &tree) &&
                           has_branches(solver, &tree, false) &&
                           (stays_whole || join_groups(solver, set, &tree));
    RELEASE_ALL(tree.branches, tree.is_cut);
    return is_solved;
}

static void solve_with_minimum_tree(Solver *solver, VertexSet set, Graph edges) {
    const bool is_solved = solve_with_tree(solver, set, edges);
    assert(is_solved);
}

/* Step 1, and the rest. Each level of recursion loses a fixed share of the vertices. */
static void solve(Solver *solver, VertexSet set) {
    if (set.count < 2)
        return;
    Tree quadtree;
    Cells cells = cells_of_subset(solver->patches.rings.at, set.vertices, set.count, PAPER_EPSILON,
                                  &quadtree);
    const Graph edges = paper_spanning_tree(&cells);
    cells_release(&cells);
    tree_release(&quadtree);
    solve_with_minimum_tree(solver, set, edges);
}

static Solver solver_new(const Point *at, Index count, RedCounts *reds) {
    return (Solver){patchwork_new(at, count), NEW(uint8_t, count), reds, {NO_INDEX, NO_INDEX}};
}

Triangulation deterministic_from_quadtree(Cells *cells, RedCounts *reds) {
    const VertexSet all = {new_identity(cells->tree->leaf_count), cells->tree->leaf_count};
    const Graph edges = all.count > 1 ? paper_spanning_tree(cells) : (Graph){0};
    cells_keep_leaves(cells);
    Solver solver = solver_new(cells->leaves, all.count, reds);
    if (all.count > 1)
        solve_with_minimum_tree(&solver, all, edges);
    const Triangulation dt = patchwork_finish(&solver.patches, cells->tree->order);
    RELEASE_ALL(solver.hue, all.vertices);
    cells_release(cells);
    return dt;
}

static bool fault_not_minimal(Fault *fault, const char *what, Index a, Index b) {
    return FAULT(fault, "edges", WHOLE_SECTION,
                 "%s %u %u cannot be in the minimum spanning tree, which this method needs; leave "
                 "out --method",
                 what, MIN(a, b), MAX(a, b));
}

/* The tree's edges between places in Z order. The limit on degrees keeps the groups small. */
static bool place_edges(const Graph *tree, const Sequence *sorted, Index rows, Graph *placed,
                        Fault *fault) {
    Index *place = NEW(Index, rows), *degree = NEW_ZEROED(Index, rows);
    for (Index i = 0; i < sorted->count; i++)
        place[sorted->number[i]] = i;
    *placed = (Graph){NEW(Edge, tree->count), 0};
    bool fits = true;
    for (const Edge *edge = tree->edges; fits && placed->count < tree->count; edge++) {
        degree[edge->a]++;
        degree[edge->b]++;
        placed->edges[placed->count++] = (Edge){place[edge->a], place[edge->b]};
        if (MAX(degree[edge->a], degree[edge->b]) > MOST_TREE_DEGREE)
            fits = fault_not_minimal(fault, "a seventh edge at a point, such as", edge->a, edge->b);
    }
    RELEASE_ALL(place, degree);
    if (!fits)
        release(placed->edges);
    return fits;
}

static bool triangulate_sorted(const Sequence *sorted, Graph edges, Triangulation *dt,
                               RedCounts *reds, Fault *fault) {
    const VertexSet all = {new_identity(sorted->count), sorted->count};
    Solver solver = solver_new(sorted->at, all.count, reds);
    if (all.count < 2)
        release(edges.edges);
    const bool is_solved = all.count < 2 || solve_with_tree(&solver, all, edges);
    RELEASE_ALL(solver.hue, all.vertices);
    if (is_solved) {
        *dt = patchwork_finish(&solver.patches, sorted->number);
        return true;
    }
    patchwork_release(&solver.patches);
    return solver.misfit.a == NO_INDEX
               ? fault_no_spanning_tree(fault)
               : fault_not_minimal(fault, "edge", sorted->number[solver.misfit.a],
                                   sorted->number[solver.misfit.b]);
}

bool deterministic_from_tree(const Sites *sites, const Graph *tree, Triangulation *dt,
                             RedCounts *reds, Fault *fault) {
    if (tree->count + 1 != MAX(vertex_count(sites), 1))
        return fault_no_spanning_tree(fault);
    Index *rows = vertex_rows(sites);
    Sequence sorted = z_sort(sites->at, rows, vertex_count(sites));
    release(rows);
    const Index repeated = first_repeat(&sorted);
    if (repeated < sorted.count)
        fault_unlisted_duplicate(fault, sorted.number[repeated]);
    Graph edges;
    const bool is_solved = repeated == sorted.count &&
                           place_edges(tree, &sorted, sites->count, &edges, fault) &&
                           triangulate_sorted(&sorted, edges, dt, reds, fault);
    sequence_release(&sorted);
    return is_solved;
}
