#include "base/union_find.h"
#include "check/check.h"
#include "delaunay/from_tree.h"
#include "delaunay/medians.h"
#include "delaunay/paper/deterministic.h"
#include "delaunay/split.h"
#include "emst/boruvka.h"
#include "emst/paper/supergraph.h"
#include "support.h"

#include <math.h>

/* The definition: the circle is empty, and the triangle is in the fan of the points on it. */
static bool is_canonical(const Sites *sites, Point a, Point b, Point c) {
    if (plain_orientation(a, b, c) <= 0)
        return false;
    while (point_precedes(b, a) || point_precedes(c, a)) {
        SWAP(Point, a, b);
        SWAP(Point, b, c);
    }
    for (const Point *p = sites->at; p < sites->at + sites->count; p++) {
        const int side = plain_circle_side(a, b, c, *p);
        if (side > 0 || (side == 0 && (point_precedes(*p, a) || plain_orientation(b, c, *p) < 0)))
            return false;
    }
    return true;
}

static void triangles_are_those_of_the_definition(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 14);
    Triangulation dt = triangulate(&sites);
    Index *rows = vertex_rows(&sites), found = 0;
    const Index *end = rows + vertex_count(&sites);
    for (const Index *a = rows; a < end; a++)
        for (const Index *b = a + 1; b < end; b++)
            for (const Index *c = a + 1; c < end; c++)
                if (is_canonical(&sites, sites.at[*a], sites.at[*b], sites.at[*c]))
                    CHECK(
                        found < dt.triangle_count &&
                        !memcmp(&dt.triangles[found++], &(Triangle){*a, *b, *c}, sizeof(Triangle)));
    CHECK(found == dt.triangle_count);
    release(rows);
    triangulation_release(&dt);
    sites_release(&sites);
}

static Index size_for(uint64_t seed) {
    return seed < 19 ? 18000 : 80;
}

static void any_tree_gives_the_certified_triangulation(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, size_for(seed) / 2);
    Triangulation expected = triangulate(&sites), dt;
    Fault fault;
    CHECK(certify_triangulation(&sites, &expected, &fault));
    Index *rows = vertex_rows(&sites);
    Graph tree = {NEW(Edge, sites.count), 0};
    for (Index i = 1; i < vertex_count(&sites); i++)
        tree.edges[tree.count++] = (Edge){rows[random_below(random, i)], rows[i]};
    CHECK(delaunay_from_tree(&sites, &tree, seed % 2, &dt, &fault) &&
          same_triangulation(&dt, &expected));
    release(rows);
    release(tree.edges);
    triangulation_release(&dt);
    triangulation_release(&expected);
    sites_release(&sites);
}

static void medians_and_the_minimum_tree_give_it_too(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, size_for(seed));
    Triangulation expected = triangulate(&sites), dt;
    Graph tree;
    CHECK(triangulation_tree(&sites, &expected, &tree, &(Fault){0}));
    CHECK(delaunay_from_tree(&sites, &tree, true, &dt, &(Fault){0}) &&
          same_triangulation(&dt, &expected));
    triangulation_release(&dt);
    Sequence sorted = sorted_vertices(&sites);
    if (sorted.count > 1) {
        Rings rings = rings_new(sorted.at, sorted.count);
        dt = rings_finish(&rings, triangulate_by_medians(&rings), sorted.number);
        CHECK(same_triangulation(&dt, &expected));
    }
    sequence_release(&sorted);
    release(tree.edges);
    triangulation_release(&dt);
    triangulation_release(&expected);
    sites_release(&sites);
}

/* The tiny build has small groups and hardly a budget, so it undoes and merges all the time. */
static void no_chance_is_needed(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, seed < 19 ? 1500 : 200, PAPER_EPSILON);
    Triangulation expected = triangulate(&scene->sites);
    RedCounts reds = {0};
    Triangulation dt = deterministic_from_quadtree(&scene->cells, &reds);
    CHECK(same_triangulation(&dt, &expected));
    CHECK(reds.inserted <= reds.all);
    CHECK(reds.all || vertex_count(&scene->sites) <= 64 || !expected.triangle_count);
    triangulation_release(&dt);
    triangulation_release(&expected);
    scene_release(scene);
}

/* Cuts a leaf off, and hangs it on one of the vertices that follow its neighbour in Z order. */
static void move_a_leaf(const Sites *sites, Graph *tree, Random *random) {
    Index *degree = NEW_ZEROED(Index, sites->count);
    for (size_t i = 0; i < tree->count; i++) {
        degree[tree->edges[i].a]++;
        degree[tree->edges[i].b]++;
    }
    Edge *edge = &tree->edges[random_below(random, tree->count)];
    while (degree[edge->a] > 1 && degree[edge->b] > 1)
        edge = &tree->edges[(size_t)(edge + 1 - tree->edges) % tree->count];
    const Edge old = degree[edge->a] == 1 ? *edge : (Edge){edge->b, edge->a};
    Sequence sorted = sorted_vertices(sites);
    Index place = 0;
    while (sorted.number[place] != old.b)
        place++;
    const Index other = sorted.number[(place + 1 + random_below(random, 3)) % sorted.count];
    if (other != old.a)
        *edge = (Edge){old.a, other};
    sequence_release(&sorted);
    release(degree);
}

/* Joins the parts of a tree that has lost some edges by the first sides of triangles that will do.
 */
static void rejoin_by_sides(const Sites *sites, const Triangulation *dt, Graph *tree,
                            Random *random) {
    SetLink *sets = sets_new(sites->count);
    size_t kept = 0;
    for (size_t i = 0; i < tree->count; i++)
        if (random_below(random, 40) && sets_join(sets, tree->edges[i].a, tree->edges[i].b))
            tree->edges[kept++] = tree->edges[i];
    for (const Triangle *t = dt->triangles; t < dt->triangles + dt->triangle_count; t++)
        for (int k = 0; k < 2; k++)
            if (sets_join(sets, t->a, k ? t->b : t->c))
                tree->edges[kept++] = (Edge){t->a, k ? t->b : t->c};
    release(sets);
}

static void a_given_tree_is_followed_or_refused(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 150);
    Triangulation expected = triangulate(&sites), dt = {0};
    Graph tree;
    Fault fault;
    CHECK(triangulation_tree(&sites, &expected, &tree, &fault));
    const uint64_t damage = tree.count ? random_below(random, 4) : 0;
    if (damage == 1 && expected.triangle_count)
        rejoin_by_sides(&sites, &expected, &tree, random);
    if (damage > 1)
        move_a_leaf(&sites, &tree, random);
    if (deterministic_from_tree(&sites, &tree, &dt, &(RedCounts){0}, &fault))
        CHECK(same_triangulation(&dt, &expected));
    else
        CHECK(damage && strstr(fault.cause, "minimum spanning tree"));
    release(tree.edges);
    triangulation_release(&dt);
    triangulation_release(&expected);
    sites_release(&sites);
}

static void splitting_equals_starting_again(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, size_for(seed));
    Triangulation whole = triangulate(&sites), dt;
    bool *keep = NEW(bool, sites.count);
    const double share = sqrt(random_unit(random));
    for (Index i = 0; i < sites.count; i++)
        keep[i] = seed % 4 ? random_unit(random) < share : sites.at[i].y < sites.at[0].y;
    Subset subset = subset_of(&sites, keep);
    Triangulation expected = triangulate(&subset.sites);
    Index reused;
    Fault fault;
    CHECK(certify_sites(&subset.sites, &fault));
    CHECK(delaunay_of_subset(&whole, &subset, &dt, &reused, &fault) &&
          same_triangulation(&dt, &expected));
    release(keep);
    subset_release(&subset);
    triangulation_release(&whole);
    triangulation_release(&dt);
    triangulation_release(&expected);
    sites_release(&sites);
}

int main(void) {
    for_seeds("triangles are those of the definition", 380, triangles_are_those_of_the_definition);
    for_seeds("any tree gives the certified triangulation", 1000,
              any_tree_gives_the_certified_triangulation);
    for_seeds("medians and the minimum tree give it too", 1000,
              medians_and_the_minimum_tree_give_it_too);
    for_seeds("no chance is needed", 400, no_chance_is_needed);
    for_seeds("a given tree is followed or refused", 1500, a_given_tree_is_followed_or_refused);
    for_seeds("splitting equals starting again", 1000, splitting_equals_starting_again);
    return 0;
}
