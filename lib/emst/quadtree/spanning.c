/* Boruvka's algorithm: in each round every component but the largest takes a lightest edge out of
 * it. The basins are the first components. Their links give each a bound, which is the answer as a
 * rule, and the quadtree is searched for what beats it.
 *
 * Between long parallel rows of points such a search meets n^1.5 pairs of boxes. In the plane it
 * therefore has a linear budget, after which the Delaunay edges become links too. Beyond the plane,
 * capsules then bound the nodes as well. */
#include "emst/quadtree/spanning.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "emst/quadtree/lightest_edges.h"
#if WIDTH == 2
#include "delaunay/divide.h"
#include "quadtree/capsules.h"
#endif

enum { MOST_PARTS = 8, STEPS_A_LEAF = SIZED(WIDTH <= 3 ? 12 : 1 << (WIDTH + 3), 1) };

typedef struct {
    Components forest;
    Graph *links; /* those between components, in lists of any size */
    size_t list_count;
    Index *sizes, *number; /* of each component: its leaves, and the one that it becomes */
    Index parts;
    int64_t budget;
    WeightedEdge *tree;
    size_t tree_size;
} TreeGrowth;

static void drop_inner_links(void *context, size_t list) {
    const TreeGrowth *job = context;
    const Index *component = job->forest.component;
    const Graph links = job->links[list];
    size_t kept = 0;
    for (size_t i = 0; i < links.count; i++) {
        const Edge edge = links.edges[i];
        links.edges[kept] = edge;
        kept += component[edge.a] != component[edge.b];
    }
    count_steps(links.count);
    job->links[list].count = kept;
}

/* Each part looks at all the links, for its own share of the components. */
static void offer_links(void *context, size_t part) {
    const TreeGrowth *job = context;
    const Components *forest = &job->forest;
    const Index share = forest->count / job->parts + 1, first = share * (Index)part;
    for (const Graph *links = job->links; links < job->links + job->list_count; links++)
        for (const Edge *link = links->edges; link < links->edges + links->count; link++) {
            const Index a = forest->component[link->a], b = forest->component[link->b];
            if (a - first >= share && b - first >= share)
                continue;
            const WeightedEdge edge = weighted_edge(forest->basins, link->a, link->b);
            if (a - first < share)
                offer_edge(forest, a, edge);
            if (b - first < share)
                offer_edge(forest, b, edge);
        }
}

/* A component without links still has a neighbour in Z order. */
static void bound_the_isolated(const Components *forest) {
    const Index *component = forest->component;
    Index isolated = 0;
    while (isolated < forest->count && forest->lightest[isolated].a != NO_INDEX)
        isolated++;
    for (Index leaf = 1; isolated < forest->count && leaf < forest->cells->tree->leaf_count; leaf++)
        if (component[leaf - 1] != component[leaf]) {
            const WeightedEdge edge = weighted_edge(forest->basins, leaf - 1, leaf);
            offer_edge(forest, component[leaf - 1], edge);
            offer_edge(forest, component[leaf], edge);
        }
}

#if WIDTH == 2
static void find_widest_core(void *context, Index node) {
    const Components *forest = context;
    const Ref ref = forest->cells->tree->leaf_count + node;
    const Cell *cell = &forest->cells->cells[ref];
    for (Index k = 0; k < child_count(cell); k++)
        forest->widest_core[ref] =
            MAX(forest->widest_core[ref], forest->widest_core[children_of(forest->cells, cell)[k]]);
}

static void link_by_delaunay(TreeGrowth *job) {
    Components *forest = &job->forest;
    const Tree *tree = forest->cells->tree;
    PUSH(job->links, job->list_count, delaunay_edges(forest->cells->leaves, tree->leaf_count));
    forest->widest_core = NEW_ZEROED(LengthKey, (size_t)tree->leaf_count + tree->node_count);
    for (Index leaf = 0; forest->basins->cores && leaf < tree->leaf_count; leaf++)
        forest->widest_core[leaf] = forest->basins->cores[leaf].key;
    tree_upward(tree, find_widest_core, forest);
}
#endif

static void find_lightest(TreeGrowth *job) {
    Components *forest = &job->forest;
    forest->resting = 0;
    for (Index i = 1; i < forest->count; i++)
        forest->resting = job->sizes[i] > job->sizes[forest->resting] ? i : forest->resting;
    memset(forest->lightest, 0xff, forest->count * sizeof(WeightedEdge));
    parallel_for(job->list_count, drop_inner_links, job);
    parallel_for(job->parts, offer_links, job);
    bound_the_isolated(forest);
    if (forest->widest_core && !forest->basins->cores)
        return; /* the tree by length has only Delaunay edges */
    if (!improve_edges(forest, &job->budget)) {
#if WIDTH == 2
        link_by_delaunay(job);
#else
        forest->capsules = capsules_of(forest->cells);
#endif
        job->budget = INT64_MAX;
        find_lightest(job);
    }
}

static void renumber_leaves(void *context, Slice slice) {
    const TreeGrowth *job = context;
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        job->forest.component[leaf] = job->number[job->forest.component[leaf]];
}

/* Edges of equal weight may close a cycle, of which any one can be left out. */
static void join_components(TreeGrowth *job) {
    Components *forest = &job->forest;
    SetLink *sets = sets_new(forest->count);
    for (Index i = 0; i < forest->count; i++) {
        const WeightedEdge edge = forest->lightest[i];
        if (i != forest->resting &&
            sets_join(sets, forest->component[edge.a], forest->component[edge.b]))
            job->tree[job->tree_size++] = edge;
    }
    Index *number = job->number = NEW(Index, forest->count), left = 0;
    for (Index i = 0; i < forest->count; i++)
        number[i] = sets_get(sets, i) < 0 ? left++ : 0;
    Index *sizes = NEW_ZEROED(Index, left);
    for (Index i = 0; i < forest->count; i++) {
        number[i] = number[sets_find(sets, i)];
        sizes[number[i]] += job->sizes[i];
    }
    parallel_slices(forest->cells->tree->leaf_count, renumber_leaves, job);
    RELEASE_ALL(number, sets, job->sizes);
    forest->count = left;
    job->sizes = sizes;
}

WeightedEdge *join_basins(const Cells *cells, Basins *basins) {
    const Index leaves = cells->tree->leaf_count;
    TreeGrowth job = {.forest = {.cells = cells,
                                 .basins = basins,
                                 .nodes = new_node_bounds(cells, basins),
                                 .component = memcpy(NEW(Index, leaves), basins->basin_of,
                                                     leaves * sizeof(Index)),
                                 .count = basins->count,
                                 .lightest = NEW(WeightedEdge, basins->count)},
                      .links = basins->links,
                      .list_count = slice_count(leaves),
                      .sizes = NEW_ZEROED(Index, basins->count),
                      .parts = MIN(threads_count(), MOST_PARTS),
                      .budget = (int64_t)STEPS_A_LEAF * leaves,
                      .tree = NEW(WeightedEdge, basins->count)};
    for (Index leaf = 0; leaf < leaves; leaf++)
        job.sizes[basins->basin_of[leaf]]++;
    while (job.forest.count > 1) {
        find_lightest(&job);
        join_components(&job);
    }
    INVARIANT(job.tree_size + 1 == basins->count);
    for (size_t i = 0; i < job.list_count; i++)
        release(job.links[i].edges);
    RELEASE_ALL(job.links, job.sizes, job.forest.nodes, job.forest.component, job.forest.lightest,
                job.forest.widest_core, job.forest.capsules,
                basins->floors == basins->cores ? NULL : basins->floors);
    basins->links = NULL;
    basins->floors = NULL;
    return job.tree;
}

Graph quadtree_spanning_tree(const Cells *cells) {
    if (cells->tree->leaf_count < 2)
        return (Graph){NEW(Edge, 0), 0};
    KeyedGraph tree;
    Basins basins = find_nearest_basins(cells, &tree);
    WeightedEdge *joins = join_basins(cells, &basins);
    for (Index i = 0; i + 1 < basins.count; i++)
        tree.edges[tree.count++] = joins[i].height;
    RELEASE_ALL(joins, basins.basin_of);
    return numbered_graph(&basins.metric, tree.edges, tree.count);
}
