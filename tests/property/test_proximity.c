/* Neighbours, spanners, tours, linkage and relaxed cluster trees, against brute force. */
#include "check/check.h"
#include "cluster/cluster_tree.h"
#include "cluster/linkage.h"
#include "emst/boruvka.h"
#include "proximity/nearest.h"
#include "proximity/paths.h"
#include "proximity/spanner.h"
#include "proximity/stretch_factor.h"
#include "proximity/tour.h"
#include "support.h"

#include <math.h>

#define SLACK (1 + 1e-12L)

static bool is_nearer(const Sites *sites, Index from, Index a, Index b) {
    const Point *at = sites->at;
    const int order = compare_lengths(at[from], at[a], at[from], at[b]);
    return order < 0 || (!order && a < b);
}

static void nearest_are_nearest(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, 120, 1);
    const Sites *sites = &scene->sites;
    const Index k = 1 + (Index)random_below(random, seed % 4 ? 6 : 60);
    const Graph pairs = all_pairs(&scene->cells);
    Nearest nearest = seed % 5 < 2 ? nearest_from_pairs(sites, &scene->cells, &pairs, k)
                                   : find_nearest(sites, &scene->cells, k);
    release(pairs.edges);
    for (Index row = 0; row < sites->count; row++) {
        const Index *list = nearest.lists + (size_t)nearest.list_of_row[row] * nearest.width;
        for (Index i = 1; i < nearest.width; i++)
            CHECK(is_nearer(sites, row, nearest.number[list[i - 1]], nearest.number[list[i]]));
        Index nearer = 0;
        for (Index other = 0; other < sites->count; other++)
            nearer += is_nearer(sites, row, other, nearest.number[list[nearest.width - 1]]);
        CHECK(nearer == nearest.width - 1);
    }
    nearest_release(&nearest);
    scene_release(scene);
}

/* The two methods share nothing but the shortlist. Here packets have far to walk. */
static void both_methods_agree_on_more_points(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, 2000, 1);
    const Index k = 1 + (Index)random_below(random, seed % 4 ? 10 : 31);
    const Graph pairs = all_pairs(&scene->cells);
    Nearest one = nearest_from_pairs(&scene->sites, &scene->cells, &pairs, k),
            other = find_nearest(&scene->sites, &scene->cells, k);
    CHECK(!memcmp(one.lists, other.lists,
                  (size_t)scene->quadtree.leaf_count * one.width * sizeof(Index)));
    release(pairs.edges);
    nearest_release(&one);
    nearest_release(&other);
    scene_release(scene);
}

/* By the algorithm of Floyd and Warshall. */
static long double plain_dilation(const Sites *sites, const Graph *graph) {
    const size_t n = sites->count;
    long double *path = NEW(long double, n *n), worst = 1;
    for (size_t i = 0; i < n * n; i++)
        path[i] = LDBL_MAX / 4;
    for (const Edge *e = graph->edges; e < graph->edges + graph->count; e++)
        path[e->a * n + e->b] = path[e->b * n + e->a] = direct_length(sites, e->a, e->b);
    for (size_t via = 0; via < n; via++)
        for (size_t i = 0; i < n * n; i++)
            path[i] = MIN(path[i], path[i / n * n + via] + path[via * n + i % n]);
    Index *vertices = vertex_rows(sites);
    for (Index i = 0; i < vertex_count(sites); i++)
        for (Index k = 0; k < i; k++)
            worst = MAX(worst, path[vertices[i] * n + vertices[k]] /
                                   direct_length(sites, vertices[i], vertices[k]));
    release(vertices);
    release(path);
    return worst;
}

static long double weight_of(const Sites *sites, const Graph *graph) {
    long double sum = 0;
    for (size_t i = 0; i < graph->count; i++)
        sum += direct_length(sites, graph->edges[i].a, graph->edges[i].b);
    return sum;
}

static void check_closest_pair(const Sites *sites, const Graph *graph, double dilation,
                               const Graph *emst) {
    const KeyedGraph sorted = sorted_by_length(sites, emst);
    if (sorted.count) {
        const Edge pair = closest_pair_in(sites, graph, dilation);
        CHECK(pair.a == sorted.edges->a && pair.b == sorted.edges->b);
    }
    release(sorted.edges);
}

static void spanners_keep_their_stretch(uint64_t seed, Random *random) {
    const double epsilon = (double[]){0.1, 0.25, 0.45}[seed % 3];
    Scene *scene = random_scene(seed, random, 40, epsilon);
    const Sites *sites = &scene->sites;
    const Graph spanner = spanner_of_pairs(&scene->quadtree, all_pairs(&scene->cells));
    const long double dilation = plain_dilation(sites, &spanner),
                      measured = measure_stretch_factor(sites, &spanner, MAX_POINTS).ratio;
    CHECK(dilation <= spanner_stretch(epsilon) && measured <= dilation * SLACK &&
          dilation <= measured * SLACK);
    CHECK(measure_stretch_factor(sites, &spanner, 3).ratio <= measured * SLACK);
    const Graph tree = spanning_forest(sites, &spanner), emst = plain_spanning_tree(sites);
    CHECK(tree.count == emst.count &&
          weight_of(sites, &tree) <= dilation * weight_of(sites, &emst) * SLACK);
    check_closest_pair(sites, &spanner, (double)dilation, &emst);
    release(spanner.edges);
    release(tree.edges);
    release(emst.edges);
    scene_release(scene);
}

/* The Delaunay edges, without some at random. */
static Graph thinned_triangulation(const Sites *sites, Random *random) {
    Triangulation dt = triangulate(sites);
    Graph graph = triangulation_edges(&dt);
    triangulation_release(&dt);
    for (size_t drops = graph.count / 8; drops--;) {
        const size_t doomed = random_below(random, graph.count);
        graph.edges[doomed] = graph.edges[--graph.count];
    }
    return graph;
}

static void clusters_need_only_dilation(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 40);
    const Graph graph = thinned_triangulation(&sites, random), emst = plain_spanning_tree(&sites);
    const long double dilation = plain_dilation(&sites, &graph) * SLACK;
    if (dilation < 1e9) {
        const double d = (double)dilation, c2 = seed % 2 ? 4 * (d + 1) + 1 : d + 1.5;
        const Graph spanning = spanning_forest(&sites, &graph);
        RoughGraph measured = rough_graph(&sites, &spanning);
        Tree clusters;
        CHECK(cluster_tree(&sites, &measured, c2, &clusters));
        Fault fault;
        CHECK(certify_clusters(&sites, &clusters, 2 * (c2 - 1) / (d + 1), c2, &fault));
        check_closest_pair(&sites, &graph, d, &emst);
        tree_release(&clusters);
        release(spanning.edges);
    }
    release(graph.edges);
    release(emst.edges);
    sites_release(&sites);
}

static void tours_are_short(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 60);
    const Graph emst = plain_spanning_tree(&sites);
    Index *tour = tour_of_tree(&sites, &emst);
    bool *seen = NEW_ZEROED(bool, sites.count);
    long double length = 0;
    for (Index i = 0; i < sites.count; i++) {
        CHECK(tour[i] < sites.count && !seen[tour[i]]);
        seen[tour[i]] = true;
        length += direct_length(&sites, tour[i], tour[(i + 1) % sites.count]);
    }
    CHECK(length <= 2 * weight_of(&sites, &emst) * SLACK);
    release(seen);
    release(tour);
    release(emst.edges);
    sites_release(&sites);
}

/* The closest two rows in different clusters or, given two clusters, in those. */
static Edge closest_across(const Sites *sites, const Index *cluster, const Merge *between) {
    Edge best = {NO_INDEX, NO_INDEX};
    for (Index a = 0; a < sites->count; a++)
        for (Index b = 0; b < sites->count; b++)
            if ((between ? cluster[a] == between->low && cluster[b] == between->high
                         : cluster[a] < cluster[b]) &&
                (best.a == NO_INDEX || compare_lengths(sites->at[a], sites->at[b],
                                                       sites->at[best.a], sites->at[best.b]) < 0))
                best = (Edge){a, b};
    CHECK(best.a != NO_INDEX);
    return best;
}

static void linkage_joins_the_closest(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 30);
    const Graph emst = plain_spanning_tree(&sites);
    const KeyedGraph tree = tree_of_rows(&sites, &emst);
    Merge *merges = linkage_matrix(&sites, &(Dendrogram){tree, NULL});
    Index *cluster = new_identity(sites.count);
    CHECK(tree.count + 1 == MAX(sites.count, 1));
    for (Index i = 0; i < tree.count; i++) {
        const Edge best = closest_across(&sites, cluster, NULL),
                   taken = closest_across(&sites, cluster, &merges[i]);
        const long double length = direct_length(&sites, best.a, best.b),
                          height = ldexpl(merges[i].height.mantissa, merges[i].height.exponent);
        CHECK(!plain_compare(sites.at[best.a], sites.at[best.b], 1, sites.at[taken.a],
                             sites.at[taken.b]));
        CHECK(height <= length * SLACK && length <= height * SLACK);
        Index size = 0, *labels = flat_labels(sites.count, &tree, i + 1);
        for (Index row = 0; row < sites.count; row++) {
            if (cluster[row] == merges[i].low || cluster[row] == merges[i].high)
                cluster[row] = sites.count + i;
            size += cluster[row] == sites.count + i;
            CHECK((cluster[row] == sites.count + i) == (labels[row] == labels[taken.a]));
        }
        CHECK(size == merges[i].size);
        release(labels);
    }
    release(cluster);
    release(merges);
    release(tree.edges);
    release(emst.edges);
    sites_release(&sites);
}

int main(void) {
    for_seeds("nearest neighbours", 100, nearest_are_nearest);
    for_seeds("both methods agree", 40, both_methods_agree_on_more_points);
    for_seeds("spanners", 100, spanners_keep_their_stretch);
    for_seeds("relaxed clusters", 150, clusters_need_only_dilation);
    for_seeds("tours", 60, tours_are_short);
    for_seeds("linkage", 60, linkage_joins_the_closest);
    return 0;
}
