/* Each cluster's representatives are sorted and inserted in Z order, every one from where its path
 * leaves that of the one before. */
#include "base/memory.h"
#include "base/sites.h"
#include "order/z_sort.h"
#include "quadtree/balanced.h"

#include <math.h>

typedef struct {
    const Tree *clusters;
    Point *leaves;
    Children children;
    Box *boxes;
    double squares_a_child; /* more than a true cluster tree ever needs */
    BalancedTree tree;
    Ref *
        child_at; /* the child of the present cluster that each of its representatives stands for */
} Builder;

/* The representatives in Z order, numbered by their Refs. */
static Sequence sorted_children(const Builder *builder, Index cluster) {
    const Index start = builder->children.start[cluster],
                count = builder->children.start[cluster + 1] - start;
    Ref *refs = builder->children.refs + start;
    for (Index i = 0; i < count; i++) {
        const Index leaf = tree_span(builder->clusters, refs[i]).lo;
        builder->child_at[leaf] = refs[i];
        refs[i] = leaf;
    }
    const Sequence sorted = z_sort(builder->leaves, refs, count);
    for (Index i = 0; i < count; i++)
        sorted.number[i] = builder->child_at[sorted.number[i]];
    return sorted;
}

/* Descends from a square around point i to a leaf below the given level, and puts it there. */
static SquareId settle(BalancedTree *tree, const Box *box, SquareId id, Index i, Level shared) {
    const Point p = tree->occupants[i];
    for (;;) {
        const Level level = tree->squares[id].level;
        const unsigned quadrant = id ? quadrant_of(p, level) : block_quadrant(box, level - 1, p);
        if (level <= shared && tree->squares[id].slots[quadrant] == EMPTY_SQUARE) {
            tree->squares[id].slots[quadrant] = OCCUPIED | i;
            return id;
        }
        id = balanced_split(tree, id, quadrant);
    }
}

static bool grow_tree(Builder *builder, Index cluster, const Sequence *sorted, Fault *fault) {
    BalancedTree *tree = &builder->tree;
    const double limit = MIN(builder->squares_a_child * sorted->count, OCCUPIED / 2.0);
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
        id = settle(tree, &builder->boxes[cluster], id, i, shared);
        while (id && tree->squares[id].level < shared)
            id = tree->squares[id].parent;
    }
    return true;
}

bool build_cluster_squares(const Sites *sites, Tree *clusters, double c2, ClusterSquares *squares,
                           Fault *fault) {
    Builder builder = {.clusters = clusters,
                       .leaves = gather_points(sites->at, clusters->order, clusters->leaf_count),
                       .children = tree_children(clusters),
                       .squares_a_child = 64.0 * (ilogb(c2) + 8),
                       .child_at = NEW(Ref, clusters->leaf_count)};
    builder.boxes = tree_boxes(clusters, &builder.children, builder.leaves);
    *squares = (ClusterSquares){0};
    bool built = true;
    for (Index i = 0; i < clusters->node_count && built; i++) {
        Sequence sorted = sorted_children(&builder, i);
        clusters->nodes[i].level = block_level(&builder.boxes[i]);
        balanced_reset(&builder.tree, sorted.at, clusters->nodes[i].level);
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
