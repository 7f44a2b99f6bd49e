#include "base/memory.h"
#include "quadtree/cluster_quadtree.h"

typedef struct {
    const ClusterSquares *squares;
    size_t next;   /* split */
    Index *parent; /* for each Ref, until it has been seen in a leaf */
} ShapeScan;

static bool check_cluster(ShapeScan *scan, const Tree *clusters, Index cluster, Index children,
                          Fault *fault) {
    const Index refs = clusters->leaf_count + clusters->node_count;
    for (size_t awaited = 1; awaited; awaited--, scan->next++) {
        if (scan->next == scan->squares->split_count)
            return FAULT(fault, "squares", WHOLE_SECTION,
                         "the squares end before the quadtree of node %u is complete", cluster);
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            const Ref ref = scan->squares->splits[scan->next].quadrants[quadrant];
            awaited += ref == SPLIT_SQUARE;
            if (ref >= SPLIT_SQUARE)
                continue;
            if (ref >= refs || scan->parent[ref] != cluster)
                return FAULT(fault, "squares", scan->next,
                             "%u is not a child of node %u, or is in a second leaf", ref, cluster);
            scan->parent[ref] = NO_INDEX;
            children--;
        }
    }
    return !children ||
           FAULT(fault, "squares", scan->next - 1,
                 "the quadtree of node %u ends without %u of its children", cluster, children);
}

bool check_cluster_squares(const Tree *clusters, const ClusterSquares *squares, Fault *fault) {
    Children children = tree_children(clusters);
    ShapeScan scan = {squares, 0,
                      new_unset_indices((size_t)clusters->leaf_count + clusters->node_count)};
    bool sound = true;
    for (Index i = 0; i < clusters->node_count && sound; i++) {
        for (Index k = children.start[i]; k < children.start[i + 1]; k++)
            scan.parent[children.refs[k]] = i;
        sound = check_cluster(&scan, clusters, i, children.start[i + 1] - children.start[i], fault);
    }
    release(scan.parent);
    children_release(&children);
    return sound && (scan.next == squares->split_count ||
                     FAULT(fault, "squares", scan.next, "this square belongs to no cluster"));
}

bool check_quadtree_c(double c, Fault *fault) {
    return c >= 2 || FAULT(fault, "params", WHOLE_SECTION,
                           "a cluster quadtree needs c of at least 2; use dt2ct -c 2 or more (its "
                           "default is 8)");
}
