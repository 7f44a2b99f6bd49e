/* Larger and tighter inputs, for the branches that small random ones seldom reach. */
#include "base/adjacency.h"
#include "delaunay/greedy.h"
#include "exact/predicates.h"
#include "support.h"

/* Whole numbers below `range`, times a step. */
static Scene *scattered(Index count, uint64_t range, double step, Random *random) {
    const Sites sites = new_sites(2, count);
    for (Index row = 0; row < count; row++)
        EACH_AXIS (k)
            AXIS(sites.at[row], k) = step * (double)random_below(random, range);
    return scene_of(sites, 1);
}

/* Packets and pairs share no search. */
static void both_searches_agree(uint64_t seed, Random *random) {
    Scene *scene = scattered(1500, (uint64_t[]){50, 90, 4000, 1 << 20}[seed % 4], 1, random);
    const Graph pairs = all_pairs(&scene->cells);
    const Index k = 1 + (Index)(seed % 5);
    Nearest fast = find_nearest(&scene->sites, &scene->cells, k),
            paper = nearest_from_pairs(&scene->sites, &scene->cells, &pairs, k);
    CHECK(!memcmp(fast.lists, paper.lists,
                  (size_t)scene->quadtree.leaf_count * fast.width * sizeof(Index)));
    PairFile *file = pair_file_new(&scene->cells);
    Graph tree, expected = quadtree_spanning_tree(&scene->cells);
    pair_file_add(file, pairs.edges, pairs.count, 0);
    CHECK(tree_from_pairs(file, &tree, &(Fault){0}) && same_graph(tree, expected));
    nearest_release(&fast);
    nearest_release(&paper);
    RELEASE_ALL(pairs.edges, tree.edges, expected.edges);
    scene_release(scene);
}

/* With one sample every point is core, and the clusters are those of the tree's short edges. */
static void dbscan_joins_all_that_is_near(uint64_t seed, Random *random) {
    Scene *scene = scattered(2000, 1000, 1, random);
    const double distance = 14 + (double)seed;
    Clustering got = dbscan(&scene->sites, &scene->cells, distance, 1);
    const Graph tree = quadtree_spanning_tree(&scene->cells);
    for (const Edge *edge = tree.edges; edge < tree.edges + tree.count; edge++)
        CHECK((got.labels[edge->a] == got.labels[edge->b]) ==
              (rounded_squared_length(scene->sites.at[edge->a], scene->sites.at[edge->b]) <=
               distance * distance));
    release(tree.edges);
    clustering_release(&got);
    scene_release(scene);
}

/* The first row is as near to a core of either heap, and Z order meets the greater one first. */
static void a_border_point_takes_the_least_core(uint64_t seed, Random *random) {
    const Point places[] = {{8, 8}, {5, 12}, {11, 4}, {4, 13}, {4, 13}, {12, 3}, {12, 3}};
    const Sites sites = new_sites(2, COUNT_OF(places));
    const double shift = (double)(random_below(random, 100) * seed);
    for (Index row = 0; row < sites.count; row++)
        sites.at[row] = (Point){places[row].x + shift, places[row].y};
    Scene *scene = scene_of(sites, 1);
    Clustering got = dbscan(&scene->sites, &scene->cells, 5, 4);
    CHECK(got.cluster_count == 2 && got.strengths[0] == 0 && got.labels[0] == got.labels[1]);
    clustering_release(&got);
    scene_release(scene);
}

static void keys_below_the_limit_are_exact(uint64_t seed, Random *random) {
    const uint64_t x = random_below(random, (uint64_t)1 << (20 + seed % 12)) | 1;
    const Point at[] = {{0, 0}, {(double)x, 0}, {(double)x, 1}};
    CHECK(length_key(at[0], at[1]) >= exact_key_limit(at, 3) ||
          length_key(at[0], at[1]) < length_key(at[0], at[2]));
}

/* On a lattice of tenths, equal lengths round to keys that are spread over a few hundred units. */
static void thinning_keeps_near_ties(uint64_t seed, Random *random) {
    Scene *scene = scattered(200, 16 + seed % 9, 0.1, random);
    for (Index row = 0; row < scene->sites.count; row++)
        scene->sites.at[row].x += (double)random_below(random, 40) * 0x1p-52;
    find_duplicates(&scene->sites);
    Graph all = {NEW(Edge, 0), 0};
    for (Index a = 0; a < scene->sites.count; a++)
        for (Index b = 0; b < a; b++)
            PUSH(all.edges, all.count, (Edge){b, a});
    join_vertices(&scene->sites, &all);
    Graph got = spanning_forest(&scene->sites, &all),
          expected = boruvka_forest(&scene->sites, &all);
    sort_graph(&got);
    sort_graph(&expected);
    CHECK(same_graph(got, expected));
    RELEASE_ALL(all.edges, got.edges, expected.edges);
    scene_release(scene);
}

static bool crosses(const Point *at, Edge e, Edge f) {
    return orientation(&at[e.a], &at[e.b], &at[f.a]) * orientation(&at[e.a], &at[e.b], &at[f.b]) <
               0 &&
           orientation(&at[f.a], &at[f.b], &at[e.a]) * orientation(&at[f.a], &at[f.b], &at[e.b]) <
               0;
}

/* In a greedy triangulation, an edge that is left out crosses a lesser one that is in. Here that is
 * tried for all between near neighbours, of points in general position. */
static void no_short_edge_is_passed_over(uint64_t seed, Random *random) {
    (void)random;
    Scene *scene = scene_of(family_sites(seed % 2 * 2, 1500, seed), 1);
    const Sites *sites = &scene->sites;
    Triangulation dt = triangulate(sites);
    Graph got;
    CHECK(greedy_triangulation(sites, &dt, &got, &(Fault){0}));
    Adjacency around = adjacency_with_loops(&got, sites->count);
    Nearest nearest = find_nearest(sites, &scene->cells, 60);
    for (Index a = 0; a < sites->count; a++)
        for (Index i = 1; i < 12; i++) {
            const Index *list = nearest.lists + (size_t)nearest.list_of_row[a] * nearest.width;
            const Edge e = {a, nearest.number[list[i]]};
            bool is_settled = false;
            for (size_t k = around.start[a]; k < around.start[a + 1]; k++)
                is_settled |= around.to[k] == e.b;
            for (Index j = 0; !is_settled && j < nearest.width + sites->count; j++) {
                const Index c = j < nearest.width ? nearest.number[list[j]] : j - nearest.width;
                for (size_t k = around.start[c]; k < around.start[c + 1]; k++)
                    is_settled |= compare_lengths(sites->at[c], sites->at[around.to[k]],
                                                  sites->at[e.a], sites->at[e.b]) < 0 &&
                                  crosses(sites->at, e, (Edge){c, around.to[k]});
            }
            CHECK(is_settled);
        }
    adjacency_release(&around);
    nearest_release(&nearest);
    triangulation_release(&dt);
    release(got.edges);
    scene_release(scene);
}

int main(void) {
    for_seeds("searches", 40, both_searches_agree);
    for_seeds("joining", 12, dbscan_joins_all_that_is_near);
    for_seeds("borders", 20, a_border_point_takes_the_least_core);
    for_seeds("exact keys", 120, keys_below_the_limit_are_exact);
    for_seeds("thinning", 40, thinning_keeps_near_ties);
    for_seeds("greedy", 12, no_short_edge_is_passed_over);
    return 0;
}
