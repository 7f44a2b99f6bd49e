#include "base/adjacency.h"
#include "check/check.h"
#include "emst/boruvka.h"
#include "emst/from_pairs.h"
#include "emst/staircase.h"
#include "support.h"

#include <math.h>

static void check_each_pair_once(const Tree *tree, const Graph *pairs) {
    const size_t count = tree->leaf_count;
    uint8_t *times = NEW_ZEROED(uint8_t, count * count);
    for (size_t i = 0; i < pairs->count; i++) {
        const Node u = tree_span(tree, pairs->edges[i].a), v = tree_span(tree, pairs->edges[i].b);
        for (size_t p = u.lo; p < u.hi; p++)
            for (size_t q = v.lo; q < v.hi; q++)
                times[MIN(p, q) * count + MAX(p, q)]++;
    }
    for (size_t i = 0; i < count * count; i++)
        CHECK(times[i] == (i / count < i % count));
    release(times);
}

static void pairs_give_the_tree_of_prim(uint64_t seed, Random *random) {
    const double epsilon = seed % 4 ? 1 : 0.2 + 0.8 * random_unit(random);
    Scene *scene = random_scene(seed, random, seed < 19 ? 700 : 60, epsilon);
    const Graph pairs = all_pairs(&scene->cells);
    Fault fault;
    check_each_pair_once(&scene->quadtree, &pairs);
    CHECK(certify_pairs(&scene->sites, &scene->quadtree, epsilon, &pairs, &fault));
    PairFile *file = pair_file_new(&scene->cells);
    Graph tree, expected = plain_spanning_tree(&scene->sites);
    const size_t half = pairs.count / 2;
    if (half)
        pair_file_add(file, pairs.edges + half, pairs.count - half, half);
    pair_file_add(file, pairs.edges, half ? half : pairs.count, 0);
    CHECK(pair_file_check(file, &fault));
    CHECK(tree_from_pairs(file, &tree, &fault) && same_graph(tree, expected));
    CHECK(certify_emst(&scene->sites, &tree, &fault));
    release(tree.edges);
    release(expected.edges);
    release(pairs.edges);
    scene_release(scene);
}

/* No side is separated from itself. The later half of the pairs is filed first. */
static void the_first_wrong_pair_is_named(uint64_t seed, Random *random) {
    Scene *scene = scene_of(family_sites(0, 200, seed), 1);
    const Graph pairs = all_pairs(&scene->cells);
    const size_t half = pairs.count / 2, wrong = random_below(random, half);
    pairs.edges[wrong].b = pairs.edges[wrong].a;
    pairs.edges[half + wrong].b = pairs.edges[half + wrong].a;
    PairFile *file = pair_file_new(&scene->cells);
    pair_file_add(file, pairs.edges + half, pairs.count - half, half);
    pair_file_add(file, pairs.edges, half, 0);
    Fault fault;
    CHECK(!pair_file_check(file, &fault) && fault.row == wrong);
    Graph tree;
    if (tree_from_pairs(file, &tree, &fault))
        release(tree.edges);
    release(pairs.edges);
    scene_release(scene);
}

/* Any two Refs, so that ties, overlaps and extreme sizes all come. */
static void batches_test_as_single_pairs_do(uint64_t seed, Random *random) {
    const double epsilons[] = {1, 1, 0.5, 0.6, 1e-300};
    Scene *scene =
        random_scene(seed, random, 40, epsilons[random_below(random, COUNT_OF(epsilons))]);
    const Cells *cells = &scene->cells;
    const Index refs = scene->quadtree.leaf_count + scene->quadtree.node_count;
    for (int batch = 0; refs && batch < 20; batch++) {
        const size_t count = 1 + random_below(random, PAIR_BATCH);
        Pair pairs[PAIR_BATCH];
        PairTests tests;
        for (size_t i = 0; i < count; i++)
            pairs[i] = (Pair){(Ref)random_below(random, refs), (Ref)random_below(random, refs)};
        test_pairs(cells, pairs, count, &tests);
        for (size_t i = 0; i < count; i++) {
            const Cell *u = &cells->cells[pairs[i].a], *v = &cells->cells[pairs[i].b];
            CHECK(tests.gaps[i] == pair_gap(cells, pairs[i]));
            CHECK(tests.separated[i] == cells_separated_exactly(cells, u, v));
            tests.covered -= (uint64_t)u->size * v->size;
        }
        CHECK(tests.covered == 0);
    }
    scene_release(scene);
}

static void check_forest(Graph forest, Graph expected) {
    sort_graph(&forest);
    CHECK(same_graph(forest, expected));
    release(forest.edges);
}

/* All edges but some, which leaves rows out, and may leave several trees. */
static void thinning_keeps_the_forest(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 150);
    Graph graph = {NEW(Edge, 0), 0};
    for (Index b = 0; b < sites.count; b++)
        for (Index a = 0; a < b; a++)
            if (seed % 2 ? random_below(random, 4) != 0 : (a + b) % 2 == 0)
                PUSH(graph.edges, graph.count, (Edge){a, b});
    Graph expected = boruvka_forest(&sites, &graph);
    sort_graph(&expected);
    check_forest(spanning_forest(&sites, &graph), expected);
    RELEASE_ALL(graph.edges, expected.edges);
    sites_release(&sites);
}

static void boruvka_gives_the_tree_of_prim(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 100);
    Triangulation dt = triangulate(&sites);
    Graph expected = plain_spanning_tree(&sites), complete = {0};
    Graph forest;
    Fault fault;
    CHECK(triangulation_tree(&sites, &dt, &forest, &fault));
    check_forest(forest, expected);
    Index *rows = vertex_rows(&sites);
    for (Index i = 0; i < vertex_count(&sites); i++)
        for (Index k = 0; k < i; k++)
            PUSH(complete.edges, complete.count, (Edge){rows[k], rows[i]});
    check_forest(spanning_forest(&sites, &complete), expected);
    release(rows);
    release(complete.edges);
    release(expected.edges);
    triangulation_release(&dt);
    sites_release(&sites);
}

enum { SIDE_POINTS = 40, PATCH = 12 };

static size_t staircase(const Point *at, Index first, Heading heading, int side, Stair *items) {
    for (Index i = 0; i < SIDE_POINTS; i++)
        items[i] = (Stair){.point = first + i};
    sort_across(at, heading, items, SIDE_POINTS);
    return keep_staircase(at, heading, side, items, SIDE_POINTS);
}

/* Two patches of distinct lattice points, as close as the method allows, in any direction. */
static void staircases_hold_the_least_edge(uint64_t seed, Random *random) {
    const double angle = seed % 2 ? 6.3 * random_unit(random) : (double)seed * atan(1) / 4;
    const int scale = (int)random_below(random, 2090) - 1074;
    Point at[2 * SIDE_POINTS];
    for (Index i = 0, cell = 0; i < 2 * SIDE_POINTS; i++) {
        cell = (i == SIDE_POINTS ? 0 : cell) + 1 + (Index)random_below(random, 3);
        const double far = i < SIDE_POINTS ? 0 : 7 * PATCH;
        const Index row = cell / PATCH;
        at[i] = (Point){ldexp(cell % PATCH + round(far * cos(angle)), scale) + 0.0,
                        ldexp(row + round(far * sin(angle)), scale) + 0.0};
    }
    const Metric metric = {at, NULL, 0};
    const Box near = bounding_box(at, SIDE_POINTS),
              far = bounding_box(at + SIDE_POINTS, SIDE_POINTS);
    const Heading heading = heading_between(&near, &far);
    Stair rows[SIDE_POINTS], columns[SIDE_POINTS];
    const KeyedEdge least =
        least_edge_between(&metric, rows, staircase(at, 0, heading, 1, rows), columns,
                           staircase(at, SIDE_POINTS, heading, -1, columns));
    for (Index i = 0; i < SIDE_POINTS * SIDE_POINTS; i++)
        CHECK(compare_edges(&metric, &least,
                            &(KeyedEdge){0, i / SIDE_POINTS, SIDE_POINTS + i % SIDE_POINTS}) <= 0);
}

int main(void) {
    for_seeds("batches test as single pairs do", 400, batches_test_as_single_pairs_do);
    for_seeds("pairs give the tree of Prim", 400, pairs_give_the_tree_of_prim);
    for_seeds("the first wrong pair is named", 10, the_first_wrong_pair_is_named);
    for_seeds("Boruvka gives the tree of Prim", 300, boruvka_gives_the_tree_of_prim);
    for_seeds("staircases hold the least edge", 1000, staircases_hold_the_least_edge);
    for_seeds("thinning keeps the forest", 150, thinning_keeps_the_forest);
    return 0;
}
