/* The quadtree side in 2, 3, 4, 5 and 8 dimensions, against exact ranks of all lengths. */
#include "base/adjacency.h"
#include "base/union_find.h"
#include "delaunay/greedy.h"
#include "exact/predicates.h"
#include "support.h"

#include <math.h>

enum { MOST = 90, SEEDS = 240 };

typedef struct {
    Scene *scene;
    const Sites *sites;

    Index *ranks;
} Trial;

static Trial trial_of(Sites sites, double epsilon) {
    Scene *scene = scene_of(sites, epsilon);
    return (Trial){scene, &scene->sites, plain_length_ranks(&scene->sites)};
}

static void trial_release(const Trial *trial) {
    release(trial->ranks);
    scene_release(trial->scene);
}

static Index rank_of(const Trial *trial, Index a, Index b) {
    return trial->ranks[a * trial->sites->count + b];
}

/* That a list has the nearest of the first `rows` rows, in the order of (length, row). */
static void check_list(const Trial *trial, Index query, Index rows, const Nearest *nearest,
                       Index list) {
    for (Index k = 0; k < nearest->width; k++) {
        const Index got =
            nearest
                ->number[nearest->lists[(size_t)nearest->list_of_row[list] * nearest->width + k]];
        Index earlier = 0;
        for (Index row = 0; row < rows; row++)
            earlier += pair_key(rank_of(trial, query, row), row) <
                       pair_key(rank_of(trial, query, got), got);
        CHECK(earlier == k);
    }
}

static KeyedGraph all_edges_in_order(const Trial *trial) {
    const Index count = vertex_count(trial->sites);
    Index *rows = vertex_rows(trial->sites);
    Keyed *edges = NEW(Keyed, (size_t)count * count);
    size_t total = 0;
    for (Index a = 0; a < count; a++)
        for (Index b = a + 1; b < count; b++)
            edges[total++] = (Keyed){rank_of(trial, rows[a], rows[b]), rows[a], rows[b]};
    sort_keyed(edges, total);
    release(rows);
    return (KeyedGraph){edges, total};
}

static Graph plain_tree(const Trial *trial) {
    const KeyedGraph all = all_edges_in_order(trial);
    Keyed *edges = all.edges;
    SetLink *sets = sets_new(trial->sites->count);
    Graph tree = {NEW(Edge, trial->sites->count), 0};
    for (size_t i = 0; i < all.count; i++)
        if (sets_join(sets, edges[i].a, edges[i].b))
            tree.edges[tree.count++] = (Edge){edges[i].a, edges[i].b};
    sort_graph(&tree);
    RELEASE_ALL(edges, sets);
    return tree;
}

/* Hangs a leaf of the tree on another vertex. */
static bool spoil(Graph *tree, Random *random) {
    for (size_t i = 0; tree->count > 1 && i < tree->count; i++) {
        const Edge edge = tree->edges[i], other = tree->edges[random_below(random, tree->count)];
        size_t degree = 0;
        for (size_t k = 0; k < tree->count; k++)
            degree += tree->edges[k].a == edge.b || tree->edges[k].b == edge.b;
        if (degree == 1 && other.a != edge.a && other.a != edge.b) {
            tree->edges[i].a = other.a;
            sort_graph(tree);
            return true;
        }
    }
    return false;
}

static void neighbours_and_trees_are_exact(uint64_t seed, Random *random) {
    const Trial trial = trial_of(random_places(seed, random, MOST), 1);
    const Sites *sites = trial.sites;
    const Cells *cells = &trial.scene->cells;
    CHECK(IN_SPACE(trial.sites->space, certify_sites)(sites, &(Fault){0}));
    CHECK(IN_SPACE(trial.sites->space, certify_quadtree)(sites, cells->tree, &(Fault){0}));
    Nearest nearest = IN_SPACE(trial.sites->space,
                               find_nearest)(sites, cells, 1 + (Index)(seed % 7 ? seed % 9 : 40));
    for (Index row = 0; row < sites->count; row++)
        check_list(&trial, row, sites->count, &nearest, row);
    Graph tree = IN_SPACE(trial.sites->space, quadtree_spanning_tree)(cells),
          expected = plain_tree(&trial);
    CHECK(same_graph(tree, expected));
    CHECK(IN_SPACE(trial.sites->space, certify_by_cuts)(sites, &tree, &(Fault){0}));
    CHECK(!spoil(&tree, random) ||
          !IN_SPACE(trial.sites->space, certify_by_cuts)(sites, &tree, &(Fault){0}));
    const KeyedGraph merges = IN_SPACE(trial.sites->space, tree_of_rows)(sites, &expected);
    for (const KeyedEdge *edge = merges.edges + 1; edge < merges.edges + merges.count; edge++)
        CHECK(rank_of(&trial, edge[-1].a, edge[-1].b) <= rank_of(&trial, edge->a, edge->b));
    nearest_release(&nearest);
    RELEASE_ALL(tree.edges, expected.edges, merges.edges);
    trial_release(&trial);
}

static Sites some_rows(const Sites *sites, Index lo, Index hi) {
    const Sites part = new_sites(dimensions_of(sites->space), hi - lo);
    for (Index row = lo; row < hi; row++)
        memcpy(place_of_row(&part, row - lo), place_of_row(sites, row),
               dimensions_of(sites->space) * sizeof(double));
    return part;
}

static void other_points_find_their_nearest(uint64_t seed, Random *random) {
    const Trial trial = trial_of(random_places(seed, random, MOST), 1);
    const Index count = trial.sites->count, kept = count * 2 / 3;
    Scene *scene = scene_of(some_rows(trial.sites, 0, kept), 1);
    Sites queries = some_rows(trial.sites, kept, count);
    Nearest nearest = IN_SPACE(trial.sites->space, nearest_to)(&scene->sites, &scene->cells,
                                                               &queries, 1 + (Index)(seed % 7));
    for (Index query = 0; query < queries.count; query++)
        check_list(&trial, kept + query, kept, &nearest, query);
    nearest_release(&nearest);
    sites_release(&queries);
    scene_release(scene);
    trial_release(&trial);
}

static void pairs_give_the_same_in_three_dimensions(uint64_t seed, Random *random) {
    const Trial trial = trial_of(random_places(5 * seed + 1, random, MOST), seed % 2 ? 1 : 0.5);
    const Cells *cells = &trial.scene->cells;
    const Graph pairs = pairs_in(trial.sites->space, cells), expected = plain_tree(&trial);
    CHECK(IN_SPACE(trial.sites->space, certify_pairs)(trial.sites, cells->tree, cells->epsilon,
                                                      &pairs, &(Fault){0}));
    PairFile *file = IN_SPACE(trial.sites->space, pair_file_new)(cells);
    Graph tree;
    IN_SPACE(trial.sites->space, pair_file_add)(file, pairs.edges, pairs.count, 0);
    CHECK(IN_SPACE(trial.sites->space, pair_file_check)(file, &(Fault){0}));
    CHECK(IN_SPACE(trial.sites->space, tree_from_pairs)(file, &tree, &(Fault){0}) &&
          same_graph(tree, expected));
    Nearest nearest = IN_SPACE(trial.sites->space, nearest_from_pairs)(trial.sites, cells, &pairs,
                                                                       1 + (Index)(seed % 5));
    for (Index row = 0; row < trial.sites->count; row++)
        check_list(&trial, row, trial.sites->count, &nearest, row);
    nearest_release(&nearest);
    RELEASE_ALL(pairs.edges, expected.edges, tree.edges);
    trial_release(&trial);
}

static bool same_clusters(Clustering a, Clustering b, Index count) {
    const bool same = !memcmp(a.labels, b.labels, count * sizeof(double)) &&
                      !memcmp(a.strengths, b.strengths, count * sizeof(double));
    clustering_release(&a);
    clustering_release(&b);
    return same;
}

static void constant_coordinates_change_nothing(uint64_t seed, Random *random) {
    Scene *flat = random_scene(seed, random, 300, 1);
    const Index count = flat->sites.count, dimensions = 3 + (Index)(seed % 6);
    const Sites sites = new_sites(dimensions, count);
    for (Index row = 0; row < count; row++)
        for (Index k = 0; k < dimensions; k++)
            place_of_row(&sites, row)[k] =
                k < 2 ? AXIS(flat->sites.at[row], k) : (double[]){0, -0.1, 1e300}[(seed + k) % 3];
    Scene *raised = scene_of(sites, 1);
    const Graph tree = IN_SPACE(sites.space, quadtree_spanning_tree)(&raised->cells),
                expected = plain_spanning_tree(&flat->sites),
                planar = quadtree_spanning_tree(&flat->cells);
    CHECK(same_graph(tree, expected) && same_graph(planar, expected));
    const double distance =
        tree.count ? scaled_ratio(edge_length(&flat->sites, tree.edges[tree.count / 2]), plain(1))
                   : 1;
    CHECK(isinf(distance) ||
          same_clusters(IN_SPACE(sites.space, dbscan)(&raised->sites, &raised->cells, distance, 3),
                        dbscan(&flat->sites, &flat->cells, distance, 3), count));
    const Selection selection = {.min_cluster_size = 5, .min_samples = 1 + (Index)(seed % 13)};
    CHECK(same_clusters(IN_SPACE(sites.space, hdbscan)(&raised->sites, &raised->cells, selection),
                        hdbscan(&flat->sites, &flat->cells, selection), count));
    RELEASE_ALL(tree.edges, expected.edges, planar.edges);
    scene_release(raised);
    scene_release(flat);
}

/* The nearest of the rows that are present, the least by coordinates on a tie; or NO_INDEX. */
static Index plain_nearest(const Trial *trial, const bool *present, Index query) {
    Index best = NO_INDEX;
    for (Index row = 0; row < trial->sites->count; row++)
        if (present[row] &&
            (best == NO_INDEX || rank_of(trial, query, row) < rank_of(trial, query, best)))
            best = row;
    return best;
}

static Index row_at(const Sites *sites, const uint32_t *coordinates) {
    Index row = 0;
    while (row < sites->count && (place_of_row(sites, row)[0] != coordinates[0] ||
                                  place_of_row(sites, row)[1] != coordinates[1] ||
                                  place_of_row(sites, row)[2] != coordinates[2]))
        row++;
    CHECK(row < sites->count);
    return row;
}

static void check_closest(const Trial *trial, bool *present, Answer answer) {
    Index least = NO_INDEX;
    for (Index a = 0; a < trial->sites->count; a++)
        for (Index b = 0; present[a] && b < a; b++)
            least = present[b] ? MIN(least, rank_of(trial, a, b)) : least;
    CHECK(answer.count == (least == NO_INDEX ? 0 : 2));
    if (answer.count) {
        const Index a = row_at(trial->sites, answer.coordinates),
                    b = row_at(trial->sites, answer.coordinates + 3);
        CHECK(present[a] && present[b] && rank_of(trial, a, b) == least);
    }
}

static void a_changing_set_in_three_dimensions(uint64_t seed, Random *random) {
    const Sites sites = new_sites(3, 60);
    for (Index i = 0; i < 3 * sites.count; i++)
        sites.coordinates[i] = (uint32_t)((random_word(random) >> (32 + seed % 31)) - seed % 3);
    const Trial trial = trial_of(sites, 1);
    Tracker tracker = {.set = IN_SPACE(sites.space, lattice_set_new)(seed)};
    bool present[60] = {false};
    for (int i = 0; i < 300; i++) {
        const double *p = place_of_row(&sites, (Index)random_below(random, sites.count));
        const Command command = {(Verb)random_below(random, 4),
                                 {(uint32_t)p[0], (uint32_t)p[1], (uint32_t)p[2]}};
        const Index row = row_at(&sites, command.coordinates),
                    best = plain_nearest(&trial, present, row);
        const Answer answer = IN_SPACE(sites.space, tracker_obey)(&tracker, &command, 0);
        if (command.verb == COMMAND_CLOSEST) {
            check_closest(&trial, present, answer);
        } else if (command.verb == COMMAND_NEAR) {
            CHECK(answer.count == (best != NO_INDEX));
            CHECK(!answer.count || (present[row_at(&sites, answer.coordinates)] &&
                                    rank_of(&trial, row, row_at(&sites, answer.coordinates)) ==
                                        rank_of(&trial, row, best)));
        } else {
            CHECK(answer.count == (present[row] != (command.verb == COMMAND_ADD)));
            present[row] = command.verb == COMMAND_ADD;
        }
    }
    IN_SPACE(sites.space, tracker_release)(&tracker);
    trial_release(&trial);
}

static void thinning_keeps_the_earlier_rows(uint64_t seed, Random *random) {
    Sites sites = random_places(seed, random, MOST);
    if (sites.count < 2) {
        sites_release(&sites);
        return;
    }
    /* Rows 0 and 1 are moved to be exactly the distance apart. */
    const double distance = fabs(place_of_row(&sites, 0)[0] / 2 - place_of_row(&sites, 1)[0] / 2) /
                            (double)(1 + seed % 4);
    for (Index k = 0; k < dimensions_of(sites.space); k++)
        place_of_row(&sites, 0)[k] = place_of_row(&sites, 1)[k] = 0;
    place_of_row(&sites, 1)[0] = distance;
    const Trial trial = trial_of(sites, 1);
    bool *kept =
        IN_SPACE(trial.sites->space, thin_rows)(trial.sites, &trial.scene->cells, distance);
    for (Index row = 0; row < sites.count; row++) {
        bool is_clear = true;
        for (Index other = 0; other < row; other++)
            is_clear &= !kept[other] || rank_of(&trial, row, other) > rank_of(&trial, 0, 1);
        CHECK(kept[row] == is_clear);
    }
    release(kept);
    trial_release(&trial);
}

/* Each merge must be the least, by the order (length, A, B), of the greatest edges between
 * clusters. */
static void complete_linkage_is_exact(uint64_t seed, Random *random) {
    static uint64_t greatest[MOST][MOST];
    const Trial trial = trial_of(random_places(seed, random, MOST), 1);
    const Dendrogram got =
        IN_SPACE(trial.sites->space, agglomerate)(trial.sites, &trial.scene->cells, LINK_COMPLETE);
    Index *rows = vertex_rows(trial.sites), count = vertex_count(trial.sites);
    for (Index a = 0; a < count; a++)
        for (Index b = 0; b < count; b++)
            greatest[a][b] = pair_key(rank_of(&trial, rows[a], rows[b]),
                                      MIN(rows[a], rows[b]) * MOST + MAX(rows[a], rows[b]));
    for (const KeyedEdge *merge = got.tree.edges + trial.sites->duplicate_count; count > 1;
         merge++, count--) {
        Edge least = {0, 1};
        for (Index b = 1; b < count; b++)
            for (Index a = 0; a < b; a++)
                least = greatest[a][b] < greatest[least.a][least.b] ? (Edge){a, b} : least;
        CHECK(merge->a * MOST + merge->b == (Index)greatest[least.a][least.b]);
        for (Index c = 0; c < count; c++)
            greatest[least.a][c] = greatest[c][least.a] =
                MAX(greatest[least.a][c], greatest[least.b][c]);
        for (Index c = 0; c < count; c++)
            greatest[least.b][c] = greatest[c][least.b] = greatest[count - 1][c];
    }
    RELEASE_ALL(rows, got.tree.edges);
    trial_release(&trial);
}

typedef struct {
    long double sums[MOST_DIMENSIONS], size;
} Mass;

static long double ward_height(const Mass *a, const Mass *b) {
    long double square = 0;
    for (int k = 0; k < MOST_DIMENSIONS; k++) {
        const long double span = a->sums[k] / a->size - b->sums[k] / b->size;
        square += span * span;
    }
    return sqrtl(2 * a->size * b->size / (a->size + b->size) * square);
}

/* Ties may go either way, so each merge is checked to be a cheapest one at its time. */
static void ward_merges_the_cheapest(uint64_t seed, Random *random) {
    const Sites sites = new_sites(2 + (Index)(seed % 7), 1 + (Index)random_below(random, 60));
    Mass masses[60] = {0};
    for (Index row = 0; row < sites.count; row++)
        for (Index k = 0; k < dimensions_of(sites.space); k++, masses[row].size = 1)
            masses[row].sums[k] = place_of_row(&sites, row)[k] =
                seed % 2 ? random_unit(random) : (double)random_below(random, 4);
    Scene *scene = scene_of(sites, 1);
    const Dendrogram got =
        IN_SPACE(sites.space, agglomerate)(&scene->sites, &scene->cells, LINK_WARD);
    SetLink *sets = sets_new(sites.count);
    CHECK(got.tree.count + 1 == sites.count);
    for (size_t i = 0; i < got.tree.count; i++) {
        const Index a = sets_find(sets, got.tree.edges[i].a),
                    b = sets_find(sets, got.tree.edges[i].b);
        const long double height = ward_height(&masses[a], &masses[b]);
        CHECK(a != b && fabsl(height - got.heights[i].mantissa) < 1e-12);
        for (Index c = 0; c < sites.count; c++)
            for (Index d = 0; masses[c].size > 0 && d < c; d++)
                CHECK(masses[d].size == 0 || ward_height(&masses[c], &masses[d]) > height - 1e-12);
        const Index root = sets_link(sets, a, b), gone = a ^ b ^ root;
        for (int k = 0; k < MOST_DIMENSIONS; k++)
            masses[root].sums[k] += masses[gone].sums[k];
        masses[root].size += masses[gone].size;
        masses[gone].size = 0;
    }
    RELEASE_ALL(sets, got.tree.edges, got.heights);
    scene_release(scene);
}

static bool is_blocked(const Sites *sites, const Graph *taken, Edge e) {
    const Point *at = sites->at;
    for (Index row = 0; row < sites->count; row++)
        if (!orientation(&at[e.a], &at[e.b], &at[row]) && !same_point(at[row], at[e.a]) &&
            !same_point(at[row], at[e.b]) &&
            point_precedes(at[e.a], at[row]) == point_precedes(at[row], at[e.b]))
            return true;
    for (const Edge *f = taken->edges; f < taken->edges + taken->count; f++)
        if (orientation(&at[e.a], &at[e.b], &at[f->a]) *
                    orientation(&at[e.a], &at[e.b], &at[f->b]) <
                0 &&
            orientation(&at[f->a], &at[f->b], &at[e.a]) *
                    orientation(&at[f->a], &at[f->b], &at[e.b]) <
                0)
            return true;
    return false;
}

static void the_greedy_triangulation_meets_its_definition(uint64_t seed, Random *random) {
    const bool is_large = seed % 4 == 0; /* only then do cleared ears leave edges to flip */
    const Trial trial = trial_of(is_large ? family_sites(seed / 4 % 3, 120, seed)
                                          : random_sites(seed + seed / 24, random, 45),
                                 1);
    const KeyedGraph edges = all_edges_in_order(&trial);
    Triangulation dt = triangulate(trial.sites);
    Graph expected = {NEW(Edge, edges.count), 0}, got;
    for (const KeyedEdge *edge = edges.edges; edge < edges.edges + edges.count; edge++)
        if (!is_blocked(trial.sites, &expected, (Edge){edge->a, edge->b}))
            expected.edges[expected.count++] = (Edge){edge->a, edge->b};
    sort_graph(&expected);
    CHECK(greedy_triangulation(trial.sites, &dt, &got, &(Fault){0}) && same_graph(got, expected));
    RELEASE_ALL(edges.edges, expected.edges, got.edges);
    triangulation_release(&dt);
    trial_release(&trial);
}

int main(void) {
    for_seeds("neighbours and trees", SEEDS, neighbours_and_trees_are_exact);
    for_seeds("other points", SEEDS / 2, other_points_find_their_nearest);
    for_seeds("pairs", 48, pairs_give_the_same_in_three_dimensions);
    for_seeds("constant coordinates", 96, constant_coordinates_change_nothing);
    for_seeds("changing set", 62, a_changing_set_in_three_dimensions);
    for_seeds("thinning", SEEDS / 2, thinning_keeps_the_earlier_rows);
    for_seeds("complete linkage", SEEDS / 2, complete_linkage_is_exact);
    for_seeds("Ward's linkage", 70, ward_merges_the_cheapest);
    for_seeds("greedy", 144, the_greedy_triangulation_meets_its_definition);
    return 0;
}
