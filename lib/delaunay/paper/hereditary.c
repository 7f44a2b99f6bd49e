#include "delaunay/paper/hereditary.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/steps.h"
#include "cluster/cluster_tree.h"
#include "emst/boruvka.h"
#include "quadtree/compressed.h"
#include "quadtree/paper/explore.h"

bool quadtree_of_triangulation(const Sites *sites, const Triangulation *dt, Tree *quadtree,
                               Fault *fault) {
    const double c = 8;
    RoughGraph sides = short_sides(sites, dt);
    Tree clusters;
    if (!cluster_tree(sites, &sides, c, &clusters))
        return fault_unconnected_triangles(fault);
    ClusterSquares squares;
    bool built = explore_cluster_squares(sites, &clusters, dt, c, &squares, fault);
    if (built) {
        built = join_cluster_squares(sites, &clusters, &squares, quadtree, fault);

        release(squares.splits);
    }
    tree_release(&clusters);
    return built ||
           FAULT(fault, "triangles", WHOLE_SECTION,
                 "these triangles give no quadtree, so they are not the Delaunay triangulation");
}

Tree pruned_quadtree(const Tree *quadtree, const Subset *subset) {
    Sequence kept = {.number = NEW(Index, quadtree->leaf_count)};
    for (Index i = 0; i < quadtree->leaf_count; i++)
        if (subset->vertex[quadtree->order[i]] != NO_INDEX)
            kept.number[kept.count++] = subset->vertex[quadtree->order[i]];
    count_steps(quadtree->leaf_count);
    kept.at = gather_points(subset->sites.at, kept.number, kept.count);
    return quadtree_of_sorted(&kept);
}
