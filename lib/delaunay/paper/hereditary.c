#include "delaunay/paper/hereditary.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/steps.h"
#include "base/threads.h"
#include "cluster/cluster_tree.h"
#include "delaunay/from_tree.h"
#include "emst/boruvka.h"
#include "emst/from_pairs.h"
#include "quadtree/compressed.h"
#include "quadtree/paper/explore.h"

typedef struct {
    PairFile *file;
    Turn turn;
} Filing;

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
        count_steps(squares.split_count);
        release(squares.splits);
    }
    tree_release(&clusters);
    return built ||
           FAULT(fault, "triangles", WHOLE_SECTION,
                 "these triangles give no quadtree, so they are not the Delaunay triangulation");
}

static Tree prune(const Tree *quadtree, const Subset *subset) {
    Sequence kept = {.number = NEW(Index, quadtree->leaf_count)};
    for (Index i = 0; i < quadtree->leaf_count; i++)
        if (subset->vertex[quadtree->order[i]] != NO_INDEX)
            kept.number[kept.count++] = subset->vertex[quadtree->order[i]];
    kept.at = gather_points(subset->sites.at, kept.number, kept.count);
    return quadtree_of_sorted(&kept);
}

static void file_block(void *context, PairBlock block) {
    Filing *filing = context;
    Fault fault;
    turn_await(&filing->turn, block.task);
    if (!pair_file_add(filing->file, block.pairs, block.count, &fault))
        fail("internal error: %s", fault.cause);
    if (block.ends_task)
        turn_end(&filing->turn);
}

bool delaunay_of_pruned(const Tree *quadtree, const Subset *subset, Triangulation *dt,
                        Fault *fault) {
    Tree pruned = prune(quadtree, subset);
    Cells cells;
    Graph spanning;
    bool built = cells_of_quadtree(&subset->sites, &pruned, 1, &cells, fault);
    if (built) {
        Filing filing = {pair_file_new(&cells), {0}};
        decompose(&cells, file_block, &filing);
        built = tree_from_pairs(filing.file, &spanning, fault);
        count_steps(quadtree->leaf_count);
        cells_release(&cells);
    }
    tree_release(&pruned);
    if (built) {
        built = delaunay_from_tree(&subset->sites, &spanning, true, dt, fault);
        release(spanning.edges);
    }
    return built;
}
