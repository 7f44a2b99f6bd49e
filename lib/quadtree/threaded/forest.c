#include "quadtree/threaded/forest.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sort.h"
#include "exact/squares.h"

Forest forest_of_leaves(const Sequence *vertices, Level level) {
    const Forest forest = {.vertices = vertices,
                           .sprouts = NEW(SproutRecord, vertices->count),
                           .count = vertices->count,
                           .children = NEW(Sprout, vertices->count)};
    for (Index i = 0; i < vertices->count; i++)
        forest.sprouts[i] = (SproutRecord){
            .vertex = i, .level = level, .leaves = 1, .nodes = 1, .first_child = 0, .next = i};
    return forest;
}

static int compare_vertices(const void *context, const Keyed *left, const Keyed *right) {
    const Point *at = context;
    return compare_z(at[left->b], at[right->b]);
}

Sprout forest_add_parent(Forest *forest, Sprout ring, Level level) {
    SproutRecord parent = {.vertex = forest->sprouts[ring].vertex,
                           .level = level,
                           .leaves = 0,
                           .nodes = 1,
                           .first_child = forest->child_count,
                           .next = forest->count};
    size_t count = 0;
    Sprout child = ring;
    do {
        const SproutRecord record = forest->sprouts[child];
        PUSH(forest->scratch, count, (Keyed){.a = child, .b = record.vertex});
        parent.leaves += record.leaves;
        parent.nodes += record.nodes;
        child = record.next;
    } while (child != ring);
    sort_compared(forest->scratch, count, compare_vertices, forest->vertices->at);
    for (size_t i = 0; i < count; i++)
        PUSH(forest->children, forest->child_count, forest->scratch[i].a);
    PUSH(forest->sprouts, forest->count, parent);
    return parent.next;
}

/* Parents were made after their children, so going backwards meets each node already placed. */
static NodeNumber *place_nodes(const Forest *forest, ThreadedTree *tree) {
    NodeNumber *number = NEW(NodeNumber, forest->count);
    number[forest->count - 1] = 0;
    tree->nodes[0] = (Node){0, tree->leaf_count, forest->sprouts[forest->count - 1].level};
    for (Index parent = forest->count, end = forest->child_count; parent-- > tree->leaf_count;) {
        NodeNumber next = number[parent] + 1;
        Index lo = tree->nodes[number[parent]].lo;
        for (Index k = forest->sprouts[parent].first_child; k < end; k++) {
            const SproutRecord child = forest->sprouts[forest->children[k]];
            number[forest->children[k]] = next;
            tree->nodes[next] = (Node){lo, lo + child.leaves, child.level};
            next += child.nodes;
            lo += child.leaves;
        }
        end = forest->sprouts[parent].first_child;
    }
    return number;
}

ThreadedTree forest_lay_out(Forest *forest) {
    const Sequence *vertices = forest->vertices;
    ThreadedTree tree = {.order = NEW(Index, vertices->count),
                         .leaf_count = vertices->count,
                         .nodes = NEW(Node, forest->count),
                         .node_count = forest->count,
                         .threads = forest->threads};
    NodeNumber *number = place_nodes(forest, &tree);
    for (Index i = 0; i < vertices->count; i++)
        tree.order[tree.nodes[number[i]].lo] = vertices->number[i];
    renumber_graph(&tree.threads, number);
    release(number);
    release(forest->sprouts);
    release(forest->children);
    release(forest->scratch);
    sort_graph(&tree.threads);
    return tree;
}
