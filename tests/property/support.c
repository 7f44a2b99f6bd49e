#include "support.h"

#include "base/threads.h"
#include "cluster/cluster_tree.h"
#include "delaunay/divide.h"
#include "emst/boruvka.h"
#include "exact/dyadic.h"
#include "exact/edge_order.h"
#include "generate/families.h"
#include "quadtree/compressed.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *running;
static uint64_t running_seed;

void check_failed(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: %s, seed %llu: not true: %s\n", file, line, running,
            (unsigned long long)running_seed, condition);
    _Exit(EXIT_FAILURE);
}

static void on_failure(const char *message) {
    check_failed("fail", 0, message);
}

void for_seeds(const char *name, uint64_t count, Property *property) {
    fail_with(on_failure);
    running = name;
    for (running_seed = 0; running_seed < count; running_seed++) {
        threads_set(1 + (unsigned)(running_seed % 3));
        property(running_seed, &(Random){scramble(running_seed)});
    }
    printf("ok %s\n", name);
}

static Sites with_duplicates(Sites sites) {
    find_duplicates(&sites);
    return sites;
}

Sites family_sites(size_t family, Index count, uint64_t seed) {
    const Sites sites = {.at = NEW(Point, count), .count = count};
    for (Index i = 0; i < count; i++)
        sites.at[i] = generated_point(&(Recipe){family, count, seed}, i);
    return with_duplicates(sites);
}

static double awkward_value(uint64_t style, Random *random) {
    if (style < 3)
        return ldexp((double)random_below(random, 9) - 4, style == 0   ? 0
                                                          : style == 1 ? -1074
                                                                       : 1021);
    const double line = (double)random_below(random, 3) * 32, offset = random_unit(random) - 0.5;
    return line + ldexp(offset, -(int)random_below(random, 45));
}

Sites random_sites(uint64_t seed, Random *random, Index most) {
    const Index count = (Index)random_below(random, most + 1U);
    const uint64_t family = seed % (FAMILY_COUNT + 5);
    if (family < FAMILY_COUNT)
        return family_sites((size_t)family, count, seed);
    const Sites sites = {.at = NEW(Point, count), .count = count};
    for (Index i = 0; i < count; i++) {
        sites.at[i].x = awkward_value(family - FAMILY_COUNT, random);
        sites.at[i].y = awkward_value(family - FAMILY_COUNT, random);
    }
    return with_duplicates(sites);
}

Sequence sorted_vertices(const Sites *sites) {
    Index *rows = vertex_rows(sites);
    const Sequence sorted = z_sort(sites->at, rows, vertex_count(sites));
    release(rows);
    return sorted;
}

Triangulation triangulate(const Sites *sites) {
    Sequence sorted = sorted_vertices(sites);
    return delaunay_of_sorted(&sorted);
}

static void area(Dyadic *result, Point a, Point b, Point c) {
    DyadicVector ab, ac;
    dyadic_vector(&ab, a, b);
    dyadic_vector(&ac, a, c);
    dyadic_cross(result, &ab, &ac);
}

int plain_orientation(Point a, Point b, Point c) {
    Dyadic twice;
    area(&twice, a, b, c);
    return twice.sign;
}

int plain_circle_side(Point a, Point b, Point c, Point d) {
    const Point corners[] = {a, b, c};
    Dyadic sums[4], lift, minor, term;
    dyadic_set(&sums[0], 0);
    for (int i = 0; i < 3; i++) {
        dyadic_squared_length(&lift, corners[i], d);
        area(&minor, d, corners[(i + 1) % 3], corners[(i + 2) % 3]);
        dyadic_multiply(&term, &lift, &minor);
        dyadic_add(&sums[i + 1], &sums[i], &term);
    }
    return sums[3].sign;
}

int plain_compare(Point a, Point b, double factor, Point c, Point d) {
    Dyadic ab, cd, square, scaled;
    dyadic_squared_length(&ab, a, b);
    dyadic_squared_length(&cd, c, d);
    dyadic_squared_length(&square, (Point){0, 0}, (Point){factor, 0});
    dyadic_multiply(&scaled, &square, &cd);
    return dyadic_compare(&ab, &scaled);
}

static bool is_less(const Point *at, Edge e, Edge f) {
    const int sign = compare_lengths(at[e.a], at[e.b], at[f.a], at[f.b]);
    return sign ? sign < 0
                : pair_key(MIN(e.a, e.b), MAX(e.a, e.b)) < pair_key(MIN(f.a, f.b), MAX(f.a, f.b));
}

Graph plain_spanning_tree(const Sites *sites) {
    const Index count = vertex_count(sites);
    Index *rows = vertex_rows(sites);
    Edge *links = NEW(Edge, count); /* from the tree to each vertex outside it */
    KeyedEdge *taken = NEW(KeyedEdge, count);
    for (Index i = 1; i < count; i++)
        links[i] = (Edge){rows[0], rows[i]};
    for (Index done = 1; done < count; done++) {
        for (Index i = done + 1; i < count; i++)
            if (is_less(sites->at, links[i], links[done]))
                SWAP(Edge, links[i], links[done]);
        taken[done - 1] = (KeyedEdge){0, links[done].a, links[done].b};
        for (Index i = done + 1; i < count; i++)
            if (is_less(sites->at, (Edge){links[done].b, links[i].b}, links[i]))
                links[i].a = links[done].b;
    }
    release(links);
    release(rows);
    return numbered_graph(&(Metric){sites->at, NULL, 0}, taken, MAX(count, 1) - 1);
}

bool same_graph(Graph a, Graph b) {
    return a.count == b.count && (!a.count || !memcmp(a.edges, b.edges, a.count * sizeof(Edge)));
}

bool same_triangulation(const Triangulation *a, const Triangulation *b) {
    return a->triangle_count == b->triangle_count && a->hull_count == b->hull_count &&
           (!a->triangle_count ||
            !memcmp(a->triangles, b->triangles, a->triangle_count * sizeof(Triangle))) &&
           (!a->hull_count || !memcmp(a->hull, b->hull, a->hull_count * sizeof(Index)));
}

Tree clusters_of(const Sites *sites, double c) {
    Triangulation dt = triangulate(sites);
    RoughGraph sides = short_sides(sites, &dt);
    Tree tree;
    CHECK(cluster_tree(sites, &sides, c, &tree));
    triangulation_release(&dt);
    return tree;
}

typedef struct {
    Graph pairs;
    Turn turn;
} Collector;

static void collect(void *context, PairBlock block) {
    Collector *collector = context;
    turn_await(&collector->turn, block.task);
    for (size_t i = 0; i < block.count; i++)
        PUSH(collector->pairs.edges, collector->pairs.count, block.pairs[i]);
    if (block.ends_task)
        turn_end(&collector->turn);
}

Graph pairs_in(Space space, const Cells *cells) {
    Collector collector = {0};
    IN_SPACE(space, decompose)(cells, collect, &collector);
    return collector.pairs;
}

Graph all_pairs(const Cells *cells) {
    return pairs_in((Space){0}, cells);
}

Sites new_sites(Index dimensions, Index count) {
    const Space space = {dimensions - 2, 0};
    return (Sites){.at = NEW_ZEROED(Point, count),
                   .coordinates =
                       space.further ? NEW_ZEROED(double, (size_t)count *width_of(space)) : NULL,
                   .count = count,
                   .space = space};
}

double *place_of_row(const Sites *sites, Index row) {
    return (sites->coordinates ? sites->coordinates : (double *)sites->at) +
           (size_t)row * width_of(sites->space);
}

Sites random_places(uint64_t seed, Random *random, Index most) {
    const Index dimensions = (Index[]){2, 3, 4, 5, 8}[seed % 5];
    const Sites sites = new_sites(dimensions, (Index)random_below(random, most + 1U));
    const uint64_t family = seed % (FAMILY_COUNT + 5);
    for (Index row = 0; row < sites.count; row++) {
        double *place = place_of_row(&sites, row);
        if (family < FAMILY_COUNT)
            generate_place(&(Recipe){(size_t)family, sites.count, seed}, row, dimensions, place);
        for (Index k = 0; family >= FAMILY_COUNT && k < dimensions; k++)
            place[k] = awkward_value(family - FAMILY_COUNT, random);
    }
    return sites;
}

Scene *scene_of(Sites sites, double epsilon) {
    Scene *scene = COPY(Scene, {.sites = sites});
    Sequence sorted = IN_SPACE(sites.space, z_sort_sites)(&scene->sites);
    scene->quadtree = IN_SPACE(sites.space, quadtree_of_sorted)(&sorted);
    CHECK(IN_SPACE(sites.space, cells_of_quadtree)(&scene->sites, &scene->quadtree, epsilon,
                                                   &scene->cells, &(Fault){0}));
    IN_SPACE(sites.space, cells_find_parents)(&scene->cells);
    return scene;
}

Scene *random_scene(uint64_t seed, Random *random, Index most, double epsilon) {
    return scene_of(random_sites(seed, random, most), epsilon);
}

static void plain_square(Dyadic *sum, const Sites *sites, Index a, Index b) {
    dyadic_set(sum, 0);
    for (Index k = 0; k < dimensions_of(sites->space); k++) {
        Dyadic from, to, span, square, before = *sum;
        dyadic_set(&from, place_of_row(sites, a)[k]);
        dyadic_set(&to, place_of_row(sites, b)[k]);
        dyadic_subtract(&span, &to, &from);
        dyadic_multiply(&square, &span, &span);
        dyadic_add(sum, &before, &square);
    }
}

static int compare_squares(const void *context, const Keyed *left, const Keyed *right) {
    const Dyadic *squares = context;
    return dyadic_compare(&squares[left->key], &squares[right->key]);
}

Index *plain_length_ranks(const Sites *sites) {
    const size_t rows = sites->count, count = rows * (rows + 1) / 2;
    Dyadic *squares = NEW(Dyadic, count);
    Keyed *pairs = NEW(Keyed, count);
    for (Index a = 0, i = 0; a < rows; a++)
        for (Index b = 0; b <= a; b++, i++) {
            plain_square(&squares[i], sites, a, b);
            pairs[i] = (Keyed){i, a, b};
        }
    sort_compared(pairs, count, compare_squares, squares);
    Index *ranks = NEW(Index, rows * rows), rank = 0;
    for (size_t i = 0; i < count; i++) {
        rank += i && compare_squares(squares, &pairs[i - 1], &pairs[i]);
        ranks[pairs[i].a * rows + pairs[i].b] = ranks[pairs[i].b * rows + pairs[i].a] = rank;
    }
    RELEASE_ALL(squares, pairs);
    return ranks;
}

void scene_release(Scene *scene) {
    cells_release(&scene->cells);
    tree_release(&scene->quadtree);
    sites_release(&scene->sites);
    release(scene);
}
