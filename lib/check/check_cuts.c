/* The least edge across any cut is in the minimum spanning tree. Boruvka's rounds on the given tree
 * name a cut for each of its edges, and no edge across that cut may come before it. A quadtree,
 * which is certified first, serves only to pass over pairs of boxes that are too far apart. */
#include "base/union_find.h"
#include "check/check_space.h"
#include "check/tree_layout.h"
#include "exact/edge_order.h"
#include "quadtree/compressed.h"

/* Of the leaves under a Ref. */
typedef struct {
    Index set;       /* or NO_INDEX if they are in several */
    LengthKey bound; /* of the longest edge that one of their sets has chosen */
} CutSide;

typedef struct {
    TreeLayout layout;
    Metric metric;
    CutSide *sides;    /* for each Ref */
    KeyedEdge *chosen; /* for each set */
    atomic_bool *is_beaten;
} CutCheck;

static void check_across(const CutCheck *job, Ref u, Ref v) {
    const Index leaves = job->layout.tree->leaf_count;
    const CutSide a = job->sides[u], b = job->sides[v];
    if (a.set == b.set && a.set != NO_INDEX)
        return;
    const Box left = box_at(&job->layout, u), right = box_at(&job->layout, v);
    const KeyedEdge edge = {gap_key(&left, &right), u, v};
    if (surely_shorter(MAX(a.bound, b.bound), edge.key))
        return;
    if (u < leaves && v < leaves) {
        for (int end = 0; end < 2; end++)
            if (edge_precedes(&job->metric, &edge, &job->chosen[end ? a.set : b.set]))
                job->is_beaten[end ? a.set : b.set] = true;
        return;
    }
    if (u < leaves ||
        (v >= leaves && length_key(left.low, left.high) < length_key(right.low, right.high)))
        SWAP(Ref, u, v);
    const Children *children = &job->layout.children;
    for (Index k = children->start[u - leaves]; k < children->start[u - leaves + 1]; k++)
        check_across(job, children->refs[k], v);
}

static void check_children(void *context, Index node) {
    const CutCheck *job = context;
    const Children *children = &job->layout.children;
    const Ref *first = children->refs + children->start[node];
    CutSide all = job->sides[*first];
    for (const Ref *child = first + 1; child < children->refs + children->start[node + 1];
         child++) {
        for (const Ref *other = first; other < child; other++)
            check_across(job, *other, *child);
        all.set = job->sides[*child].set == all.set ? all.set : NO_INDEX;
        all.bound = MAX(all.bound, job->sides[*child].bound);
    }
    job->sides[job->layout.tree->leaf_count + node] = all;
}

/* The edges are between leaves, and those inside a set are dropped. Returns a set whose choice is
 * not the least, or NO_INDEX. */
static Index check_round(CutCheck *job, SetLink *sets, KeyedGraph *edges) {
    const Index leaves = job->layout.tree->leaf_count;
    for (Index leaf = 0; leaf < leaves; leaf++) {
        job->sides[leaf].set = sets_find(sets, leaf);
        job->chosen[leaf].key = NO_BOUND;
    }
    for (size_t i = 0; i < 2 * edges->count; i++) {
        const KeyedEdge *edge = &edges->edges[i / 2];
        KeyedEdge *held = &job->chosen[job->sides[i % 2 ? edge->a : edge->b].set];
        *held = edge_precedes(&job->metric, edge, held) ? *edge : *held;
    }
    for (Index leaf = 0; leaf < leaves; leaf++)
        job->sides[leaf].bound = job->chosen[job->sides[leaf].set].key;
    tree_upward(job->layout.tree, check_children, job);
    for (Index leaf = 0; leaf < leaves; leaf++) {
        if (job->is_beaten[leaf])
            return leaf;
        if (job->sides[leaf].set == leaf)
            sets_join(sets, job->chosen[leaf].a, job->chosen[leaf].b);
    }
    size_t kept = 0;
    for (size_t i = 0; i < edges->count; i++)
        if (sets_find(sets, edges->edges[i].a) != sets_find(sets, edges->edges[i].b))
            edges->edges[kept++] = edges->edges[i];
    edges->count = kept;
    return NO_INDEX;
}

static Tree certified_quadtree(const Sites *sites) {
    Index *rows = vertex_rows(sites);
    Sequence sorted = z_sort(sites->at, rows, vertex_count(sites));
    const Tree quadtree = quadtree_of_sorted(&sorted);
    Fault fault;
    if (!certify_quadtree(sites, &quadtree, &fault))
        fail("internal error in the reference quadtree: %s", fault.cause);
    release(rows);
    return quadtree;
}

bool certify_by_cuts(const Sites *sites, const Graph *tree, Fault *fault) {
    Tree quadtree = certified_quadtree(sites);
    const Index leaves = quadtree.leaf_count;
    CutCheck job = {.layout = layout_of(sites, &quadtree),
                    .sides = NEW(CutSide, (size_t)leaves + quadtree.node_count),
                    .chosen = NEW(KeyedEdge, leaves),
                    .is_beaten = NEW_ZEROED(atomic_bool, leaves)};
    job.metric =
        (Metric){job.layout.leaves, quadtree.order, exact_key_limit(sites->at, sites->count)};
    Index *leaf_of = leaf_places(sites, &quadtree), beaten = NO_INDEX;
    KeyedGraph edges = {NEW(KeyedEdge, tree->count), tree->count};
    for (size_t i = 0; i < tree->count; i++)
        edges.edges[i] =
            keyed_edge(job.metric.at, leaf_of[tree->edges[i].a], leaf_of[tree->edges[i].b]);
    SetLink *sets = sets_new(leaves);
    while (edges.count && beaten == NO_INDEX)
        beaten = check_round(&job, sets, &edges);
    const uint64_t ends = beaten == NO_INDEX ? 0 : tie_key(&job.metric, &job.chosen[beaten]);
    RELEASE_ALL(job.sides, job.chosen, job.is_beaten, leaf_of, edges.edges, sets);
    layout_release(&job.layout);
    tree_release(&quadtree);
    for (size_t i = 0; beaten != NO_INDEX && i < tree->count; i++)
        if (pair_key(tree->edges[i].a, tree->edges[i].b) == ends)
            return FAULT(
                fault, "edges", i,
                "a lesser edge than %u %u leaves the same points, so the tree is not minimal",
                tree->edges[i].a, tree->edges[i].b);
    return beaten == NO_INDEX;
}
