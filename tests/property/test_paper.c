#include "check/check.h"
#include "delaunay/paper/hereditary.h"
#include "emst/paper/supergraph.h"
#include "quadtree/paper/explore.h"
#include "quadtree/paper/isolated.h"
#include "quadtree/paper/shift.h"
#include "support.h"

#include <math.h>

static void supergraph_holds_the_tree_of_prim(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, seed < 19 ? 300 : 50, PAPER_EPSILON);
    const Graph pairs = all_pairs(&scene->cells), expected = plain_spanning_tree(&scene->sites);
    const Metric metric = {scene->cells.leaves, scene->quadtree.order, scene->cells.exact_below};
    SupergraphCounts counts = {0};
    const KeyedGraph keyed =
        extract_tree(&metric, scene->quadtree.leaf_count,
                     build_supergraph(&scene->cells, &pairs, ALL_CONES, &counts));
    const Graph tree = numbered_graph(&metric, keyed.edges, keyed.count);
    CHECK(same_graph(tree, expected));
    release(tree.edges);
    release(expected.edges);
    release(pairs.edges);
    scene_release(scene);
}

/* Certifies squares on a tree, and releases both. */
static void check_squares(const Scene *scene, Tree *tree, const Grid *grid,
                          ClusterSquares squares) {
    Fault fault;
    CHECK(tree_check_nesting(tree, &fault) && check_cluster_squares(tree, &squares, &fault));
    CHECK(certify_cluster_squares(&scene->sites, tree, grid, &squares, &fault));
    release(squares.splits);
    tree_release(tree);
}

static void exploring_gives_a_cluster_quadtree(uint64_t seed, Random *random) {
    const double c = seed % 2 ? 2 : 8;
    Scene *scene = random_scene(seed, random, seed < 19 ? 2000 : 80, 1);
    Triangulation dt = triangulate(&scene->sites);
    Tree clusters = clusters_of(&scene->sites, c), joined;
    ClusterSquares squares;
    Fault fault;
    CHECK(explore_cluster_squares(&scene->sites, &clusters, &dt, c, &squares, &fault));
    check_squares(scene, &clusters, NULL, squares);
    CHECK(quadtree_of_triangulation(&scene->sites, &dt, &joined, &fault));
    CHECK(certify_quadtree(&scene->sites, &joined, &fault));
    tree_release(&joined);
    triangulation_release(&dt);
    scene_release(scene);
}

static void quadtrees_show_their_clusters(uint64_t seed, Random *random) {
    const double c = seed % 2 ? 2 : 8;
    Scene *scene = random_scene(seed, random, seed < 19 ? 2000 : 80, 1);
    Tree clusters = isolated_clusters(&scene->sites, &scene->cells, c);
    Fault fault;
    CHECK(tree_check_nesting(&clusters, &fault) &&
          certify_clusters(&scene->sites, &clusters, c, 2 * c, &fault));
    tree_release(&clusters);
    scene_release(scene);
}

static Tree copy_of(const Tree *tree) {
    Tree copy = *tree;
    copy.order =
        memcpy(NEW(Index, tree->leaf_count), tree->order, tree->leaf_count * sizeof(Index));
    copy.nodes = NEW(Node, tree->leaf_count);
    for (Index i = 0; i < tree->node_count; i++)
        copy.nodes[i] = tree->nodes[i];
    return copy;
}

static void any_base_square_gets_a_balanced_tree(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, seed < 19 ? 1000 : 50, 1);
    const Box box =
        scene->sites.count ? bounding_box(scene->sites.at, scene->sites.count) : (Box){0};
    const double side = MAX(box.high.x - box.low.x, box.high.y - box.low.y);
    const Box base = box_grown(&box, seed % 3 ? side * random_unit(random) : 0);
    Grid grid = shifted_grid(base.low, MIN(side * (3 + random_unit(random)) + 0x1p-1074, DBL_MAX));
    if (seed % 4 == 0 || !grid_holds(&grid, box.high))
        grid = aligned_grid(&box);
    Tree parts = grid.shifted ? shift_quadtree(&scene->cells, &grid) : copy_of(scene->cells.tree);
    check_squares(scene, &parts, &grid, balance_quadtree(&scene->sites, &parts, &grid));
    scene_release(scene);
}

/* The discs overlap as they please, and a sample is its disc's centre or some other. */
static void a_guide_sorts_any_samples(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, 100, 1);
    const Sites *centres = &scene->sites;
    Sites samples = {.at = NEW(Point, centres->count), .count = centres->count};
    Discs discs = {NEW(double, centres->count), NULL, NULL};
    for (Index row = 0; row < centres->count; row++) {
        const Point p = samples.at[row] = centres->at[random_below(random, centres->count)];
        discs.radii[row] =
            MIN(2 * (fabs(p.x - centres->at[row].x) + fabs(p.y - centres->at[row].y)), DBL_MAX);
    }
    discs.starts = find_starts(centres, &scene->quadtree, discs.radii);
    discs.ranks = seed % 2 ? rank_corners(centres, discs.radii) : NULL;
    CHECK(certify_starts(centres, &scene->quadtree, &discs, &(Fault){0}));
    Sequence guided = sort_by_guide(centres, &scene->quadtree, &discs, &samples),
             expected = z_sort(samples.at, NULL, samples.count);
    CHECK(!memcmp(guided.number, expected.number, samples.count * sizeof(Index)));
    sequence_release(&guided);
    sequence_release(&expected);
    release(discs.radii);
    release(discs.ranks);
    release(discs.starts);
    sites_release(&samples);
    scene_release(scene);
}

int main(void) {
    for_seeds("the supergraph holds the tree of Prim", 300, supergraph_holds_the_tree_of_prim);
    for_seeds("exploring gives a cluster quadtree", 400, exploring_gives_a_cluster_quadtree);
    for_seeds("quadtrees show their clusters", 1500, quadtrees_show_their_clusters);
    for_seeds("any base square gets a balanced tree", 400, any_base_square_gets_a_balanced_tree);
    for_seeds("a guide sorts any samples", 300, a_guide_sorts_any_samples);
    return 0;
}
