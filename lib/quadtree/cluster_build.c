/* In: a cluster tree. Out: a balanced quadtree for each cluster, in which a child counts as one
 * point, its representative. Together they have linear size (Lemma 3.4).
 *
 * Each cluster's representatives are sorted into Z order, and fill a balanced tree. Threads share
 * the small clusters, and the work within a large one. */
#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "exact/morton_order.h"
#include "quadtree/balanced.h"

enum { TASK_CHILDREN = SIZED(1 << 13, 8), LARGE_SHARE = 16 };

typedef struct {
    Tree *clusters;
    Point *representatives; /* of each Ref */
    Children children;
    Box *boxes;
    double c2;
    bool in_order; /* the children of each cluster are listed in Z order */
    Index *starts; /* the first cluster of each task, and the end of the last */
    Turn turn;     /* for what follows */
    ClusterSquares *squares;
    bool built;
    Fault *fault;
} SquareBuilder;

static Index children_between(const SquareBuilder *builder, Index lo, Index hi) {
    return builder->children.start[hi] - builder->children.start[lo];
}

/* The representatives in Z order, numbered by their Refs. */
static Sequence sorted_children(const SquareBuilder *builder, Index cluster) {
    const Index count = children_between(builder, cluster, cluster + 1);
    const Ref *refs = builder->children.refs + builder->children.start[cluster];
    return builder->in_order
               ? (Sequence){gather_points(builder->representatives, refs, count),
                            memcpy(NEW(Index, count), refs, count * sizeof *refs), count}
               : z_sort(builder->representatives, refs, count);
}

/* Appends one cluster's squares. The tree is scratch space. */
static bool build_cluster(const SquareBuilder *builder, Index cluster, BalancedTree *tree,
                          ClusterSquares *squares, Fault *fault) {
    const Tree *clusters = builder->clusters;
    const Box *box = &builder->boxes[cluster];
    Sequence sorted = sorted_children(builder, cluster);
    const Index repeat = first_repeat(&sorted);
    clusters->nodes[cluster].level = block_level(box);
    balanced_reset(tree, sorted.at, clusters->nodes[cluster].level + 1);
    const bool built =
        repeat == sorted.count &&
        balanced_fill(tree, box, sorted.count, most_cluster_squares(builder->c2, sorted.count));
    if (built)
        balanced_append(tree, sorted.number, squares);
    else if (repeat < sorted.count)
        fault_unlisted_duplicate(fault,
                                 clusters->order[tree_span(clusters, sorted.number[repeat]).lo]);
    else
        fault_describe(fault, "nodes", cluster,
                       "this node has clusters inside it that the tree leaves out");
    sequence_release(&sorted);
    return built;
}

static bool build_range(const SquareBuilder *builder, Index lo, Index hi, ClusterSquares *squares,
                        Fault *fault) {
    BalancedTree tree = {0};
    while (lo < hi && build_cluster(builder, lo, &tree, squares, fault))
        lo++;
    release(tree.squares);
    return lo == hi;
}

static void build_task(void *context, size_t task) {
    SquareBuilder *builder = context;
    ClusterSquares own = {NEW(Split, 0), 0}, *all = builder->squares;
    Fault fault;
    const bool built =
        build_range(builder, builder->starts[task], builder->starts[task + 1], &own, &fault);
    turn_await(&builder->turn, task);
    if (builder->built && built) {
        RESERVE(all->splits, all->split_count + own.split_count);
        memcpy(all->splits + all->split_count, own.splits, own.split_count * sizeof(Split));
        all->split_count += own.split_count;
    } else if (builder->built) {
        builder->built = false;
        *builder->fault = fault;
    }
    turn_end(&builder->turn);
    release(own.splits);
}

static bool is_large(const SquareBuilder *builder, Index cluster) {
    return children_between(builder, cluster, cluster + 1) >
           MAX(builder->clusters->leaf_count / LARGE_SHARE, TASK_CHILDREN);
}

/* Builds the small clusters from one on, and returns where they end. */
static Index build_small(SquareBuilder *builder, Index cluster) {
    size_t tasks = 0;
    for (; cluster < builder->clusters->node_count && !is_large(builder, cluster); cluster++)
        if (!tasks ||
            children_between(builder, builder->starts[tasks - 1], cluster) >= TASK_CHILDREN)
            PUSH(builder->starts, tasks, cluster);
    PUSH(builder->starts, tasks, cluster);
    builder->turn = (Turn){0};
    parallel_for(tasks - 1, build_task, builder);
    return cluster;
}

/* Each point in turn lists the children that it represents. */
static void list_in_order(const SquareBuilder *builder, const Sites *sites, const Index *z_order) {
    const Tree *clusters = builder->clusters;
    Ancestry ancestry = tree_ancestry(clusters);
    Index *place = leaf_places(sites, clusters), *listed = NEW_ZEROED(Index, clusters->node_count);
    for (Index i = 0; i < clusters->leaf_count; i++)
        for (Ref ref = place[z_order[i]]; ancestry.parent[ref] != NO_INDEX &&
                                          tree_span(clusters, ref).lo == place[z_order[i]];) {
            const Index parent = ancestry.parent[ref];
            builder->children.refs[builder->children.start[parent] + listed[parent]++] = ref;
            ref = clusters->leaf_count + parent;
        }
    release(place);
    release(listed);
    ancestry_release(&ancestry);
}

bool build_cluster_squares(const Sites *sites, Tree *clusters, double c2, const Index *z_order,
                           ClusterSquares *squares, Fault *fault) {
    *squares = (ClusterSquares){0};
    SquareBuilder builder = {.clusters = clusters,
                             .representatives = first_points(sites, clusters),
                             .children = tree_children(clusters),
                             .c2 = c2,
                             .in_order = z_order != NULL,
                             .squares = squares,
                             .built = true,
                             .fault = fault};
    builder.boxes = tree_boxes(clusters, &builder.children, builder.representatives);
    if (z_order)
        list_in_order(&builder, sites, z_order);
    for (Index i = build_small(&builder, 0); i < clusters->node_count && builder.built;
         i = build_small(&builder, i + 1))
        builder.built = build_range(&builder, i, i + 1, squares, fault);
    RELEASE_ALL(builder.representatives, builder.boxes, builder.starts);
    children_release(&builder.children);
    if (!builder.built)
        release(squares->splits);
    return builder.built;
}
