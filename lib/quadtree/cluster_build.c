/* Each cluster's representatives are sorted and inserted in Z order, every one from where its path
 * leaves that of the one before. */
#include "base/memory.h"
#include "base/sites.h"
#include "exact/morton_order.h"
#include "quadtree/balanced.h"

typedef struct {
    const Tree *clusters;
    Point *leaves;
    Children children;
    Box *boxes;
    double c2;
    bool in_order; /* the children of each cluster are listed in Z order */
    BalancedTree tree;
    Ref *
        child_at; /* the child of the present cluster that each of its representatives stands for */
} SquareBuilder;

/* The representatives in Z order, numbered by their Refs. */
static Sequence sorted_children(const SquareBuilder *builder, Index cluster) {
    const Index start = builder->children.start[cluster],
                count = builder->children.start[cluster + 1] - start;
    Ref *refs = builder->children.refs + start;
    for (Index i = 0; i < count; i++) {
        const Index leaf = tree_span(builder->clusters, refs[i]).lo;
        builder->child_at[leaf] = refs[i];
        refs[i] = leaf;
    }
    const Sequence sorted =
        builder->in_order ? (Sequence){gather_points(builder->leaves, refs, count),
                                       memcpy(NEW(Index, count), refs, count * sizeof *refs), count}
                          : z_sort(builder->leaves, refs, count);
    for (Index i = 0; i < count; i++)
        sorted.number[i] = builder->child_at[sorted.number[i]];
    return sorted;
}

static bool grow_tree(SquareBuilder *builder, Index cluster, const Sequence *sorted, Fault *fault) {
    BalancedTree *tree = &builder->tree;
    const double limit = most_cluster_squares(builder->c2, sorted->count);
    SquareId id = 0;
    for (Index i = 0; i < sorted->count; i++) {
        const Level shared =
            i + 1 < sorted->count ? square_level(sorted->at[i], sorted->at[i + 1]) : ACROSS_AXIS;
        if (shared == LOWEST_LEVEL) {
            fault_unlisted_duplicate(
                fault,
                builder->clusters->order[tree_span(builder->clusters, sorted->number[i + 1]).lo]);
            return false;
        }
        if (tree->count > limit)
            return FAULT(fault, "nodes", cluster,
                         "this node has clusters inside it that the tree leaves out");
        id = balanced_settle(tree, &builder->boxes[cluster], id, i, shared);
        while (id && tree->squares[id].level < shared)
            id = tree->squares[id].parent;
    }
    return true;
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
    SquareBuilder builder = {.clusters = clusters,
                             .leaves =
                                 gather_points(sites->at, clusters->order, clusters->leaf_count),
                             .children = tree_children(clusters),
                             .c2 = c2,
                             .in_order = z_order != NULL,
                             .child_at = NEW(Ref, clusters->leaf_count)};
    builder.boxes = tree_boxes(clusters, &builder.children, builder.leaves);
    if (z_order)
        list_in_order(&builder, sites, z_order);
    *squares = (ClusterSquares){0};
    bool built = true;
    for (Index i = 0; i < clusters->node_count && built; i++) {
        Sequence sorted = sorted_children(&builder, i);
        clusters->nodes[i].level = block_level(&builder.boxes[i]);
        balanced_reset(&builder.tree, sorted.at, clusters->nodes[i].level + 1);
        built = grow_tree(&builder, i, &sorted, fault);
        if (built)
            balanced_append(&builder.tree, sorted.number, squares);
        sequence_release(&sorted);
    }
    release(builder.leaves);
    release(builder.boxes);
    release(builder.tree.squares);
    release(builder.child_at);
    children_release(&builder.children);
    if (!built)
        release(squares->splits);
    return built;
}
