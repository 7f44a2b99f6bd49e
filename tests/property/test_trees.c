#include "check/check.h"
#include "quadtree/compressed.h"
#include "support.h"

/* `members` has a bit for each place in the order. */
static bool is_cluster(const Point *at, Index count, unsigned members, double c) {
    Box box = box_of_point(at[lowest_bit(members)]);
    for (Index i = 0; i < count; i++)
        box = members >> i & 1 ? box_union(box, box_of_point(at[i])) : box;
    for (Index in = 0; in < count; in++)
        for (Index out = 0; out < count; out++)
            if ((members >> in & 1) > (members >> out & 1) &&
                (plain_compare(at[in], at[out], c, (Point){box.low.x, box.low.x},
                               (Point){box.high.x, box.high.x}) < 0 ||
                 plain_compare(at[in], at[out], c, (Point){box.low.y, box.low.y},
                               (Point){box.high.y, box.high.y}) < 0))
                return false;
    return true;
}

static void nodes_are_exactly_the_clusters(uint64_t seed, Random *random) {
    static const double constants[] = {1.0000000000000002, 1.5, 2, 8};
    const double c = constants[random_below(random, COUNT_OF(constants))];
    Sites sites = random_sites(seed, random, 9);
    Tree tree = clusters_of(&sites, c);
    Point *at = gather_points(sites.at, tree.order, tree.leaf_count);
    for (unsigned members = 1; members < 1U << tree.leaf_count; members++) {
        bool is_node = !(members & (members - 1));
        for (Index i = 0; i < tree.node_count; i++)
            is_node |= members == (1U << tree.nodes[i].hi) - (1U << tree.nodes[i].lo);
        CHECK(is_node == is_cluster(at, tree.leaf_count, members, c));
    }
    release(at);
    tree_release(&tree);
    sites_release(&sites);
}

static void joining_equals_sorting(uint64_t seed, Random *random) {
    const double c = seed % 2 ? 2 : 8;
    Sites sites = random_sites(seed, random, seed < 19 ? 5000 : 100);
    Sequence sorted = sorted_vertices(&sites);
    Tree clusters = clusters_of(&sites, c), expected = quadtree_of_sorted(&sorted), joined;
    ClusterSquares squares;
    Fault fault;
    CHECK(tree_check_nesting(&clusters, &fault) &&
          certify_clusters(&sites, &clusters, c, c, &fault));
    CHECK(build_cluster_squares(&sites, &clusters, c, NULL, &squares, &fault));
    CHECK(check_cluster_squares(&clusters, &squares, &fault) &&
          certify_cluster_squares(&sites, &clusters, NULL, &squares, &fault));
    CHECK(join_cluster_squares(&sites, &clusters, &squares, &joined, &fault));
    CHECK(tree_check_nesting(&joined, &fault) && certify_quadtree(&sites, &joined, &fault));
    CHECK(!memcmp(joined.order, expected.order, joined.leaf_count * sizeof(Index)));
    release(squares.splits);
    tree_release(&clusters);
    tree_release(&expected);
    tree_release(&joined);
    sites_release(&sites);
}

/* Joining checks the shape on its way, by other means than the check that names the fault. */
static void joining_refuses_every_wrong_shape(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 30);
    Tree clusters = clusters_of(&sites, 2), joined = {0};
    ClusterSquares squares;
    Fault expected, got;
    CHECK(build_cluster_squares(&sites, &clusters, 2, NULL, &squares, &got));
    if (squares.split_count) {
        Ref *one = &squares.splits[random_below(random, squares.split_count)]
                        .quadrants[random_below(random, 4)],
            *other = &squares.splits[random_below(random, squares.split_count)]
                          .quadrants[random_below(random, 4)];
        if (seed % 2)
            SWAP(Ref, *one, *other);
        else
            *one = (Ref)random_below(random, clusters.leaf_count + clusters.node_count + 2) - 2;
    }
    const bool is_joined = join_cluster_squares(&sites, &clusters, &squares, &joined, &got);
    if (!check_cluster_squares(&clusters, &squares, &expected))
        CHECK(!is_joined && got.row == expected.row && !strcmp(got.cause, expected.cause));
    CHECK(!is_joined || certify_quadtree(&sites, &joined, &got));
    release(squares.splits);
    tree_release(&clusters);
    tree_release(&joined);
    sites_release(&sites);
}

int main(void) {
    for_seeds("joining refuses every wrong shape", 4000, joining_refuses_every_wrong_shape);
    for_seeds("nodes are exactly the clusters", 570, nodes_are_exactly_the_clusters);
    for_seeds("joining equals sorting", 1000, joining_equals_sorting);
    return 0;
}
