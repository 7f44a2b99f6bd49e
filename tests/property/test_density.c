/* DBSCAN, HDBSCAN and the neighbours of other points, against brute force. */
#include "base/scaled.h"
#include "density/clustering.h"
#include "emst/quadtree/spanning.h"
#include "proximity/nearest.h"
#include "quadtree/compressed.h"
#include "support.h"

enum { MOST = 150 };

/* Whole numbers in a few heaps, so that squared lengths are exact and often equal. */
static Scene *heaps(uint64_t seed, Random *random) {
    const Sites sites =
        new_sites((Index[]){2, 3, 2, 4, 5, 8}[seed / 3 % 6], 1 + (Index)random_below(random, MOST));
    for (Index row = 0; row < sites.count; row++) {
        const uint64_t heap = random_below(random, 1 + seed % 5),
                       width = 2 + seed % 7 * (1 + heap * (seed % 11)) / (1 + sites.space.further);
        double *place = place_of_row(&sites, row);
        for (Index k = 0; k < dimensions_of(sites.space); k++)
            place[k] = (double)random_below(random, width) - 2;
        place[seed % dimensions_of(sites.space)] += (double)(heap * (seed % 13) * 9);
    }
    return scene_of(sites, 1);
}

static Scene *reversed(const Sites *sites) {
    const Sites other = new_sites(dimensions_of(sites->space), sites->count);
    for (Index row = 0; row < sites->count; row++)
        memcpy(place_of_row(&other, row), place_of_row(sites, sites->count - 1 - row),
               dimensions_of(sites->space) * sizeof(double));
    return scene_of(other, 1);
}

static double square(const Sites *sites, Index a, Index b) {
    const double *p = place_of_row(sites, a), *q = place_of_row(sites, b);
    double sum = 0;
    for (Index k = 0; k < dimensions_of(sites->space); k++)
        sum += (p[k] - q[k]) * (p[k] - q[k]);
    return sum;
}

static bool row_precedes(const Sites *sites, Index a, Index b) {
    const double *p = place_of_row(sites, a), *q = place_of_row(sites, b);
    Index k = 0;
    while (k + 1 < dimensions_of(sites->space) && p[k] == q[k])
        k++;
    return p[k] < q[k];
}

/* The squares of the mutual reachabilities, and then of the least height that joins two rows. */
typedef struct {
    double core[MOST], joined[MOST][MOST];
} Heights;

static void plain_heights(const Sites *sites, Index k, Heights *all) {
    const Index n = sites->count;
    for (Index a = 0; a < n; a++) {
        Keyed squares[MOST];
        for (Index b = 0; b < n; b++)
            squares[b] = (Keyed){.key = (uint64_t)square(sites, a, b)};
        sort_keyed(squares, n);
        all->core[a] = k <= n ? (double)squares[k - 1].key : INFINITY;
    }
    for (Index a = 0; a < n; a++)
        for (Index b = 0; b < n; b++)
            all->joined[a][b] = MAX(square(sites, a, b), MAX(all->core[a], all->core[b]));
    for (Index via = 0; via < n; via++)
        for (Index a = 0; a < n; a++)
            for (Index b = 0; b < n; b++)
                all->joined[a][b] =
                    MIN(all->joined[a][b], MAX(all->joined[a][via], all->joined[via][b]));
}

static void check_partition(const Clustering *got, const Index *expected, Index count) {
    for (Index a = 0; a < count; a++) {
        CHECK((got->labels[a] == NOISE) == (expected[a] == NO_INDEX));
        for (Index b = 0; b < a; b++)
            CHECK((got->labels[a] == got->labels[b]) == (expected[a] == expected[b]));
    }
}

static void dbscan_meets_its_definition(uint64_t seed, Random *random) {
    static Heights all;
    Scene *scene = heaps(seed, random);
    const Sites *sites = &scene->sites;
    const Index k = 1 + (Index)random_below(random, 9);
    const double distance = (double)random_below(random, 7), limit = distance * distance;
    plain_heights(sites, k, &all);
    Clustering got = IN_SPACE(sites->space, dbscan)(sites, &scene->cells, distance, k);
    Index expected[MOST];
    for (Index a = 0; a < sites->count; a++) {
        Index anchor = NO_INDEX;
        for (Index b = 0; b < sites->count; b++)
            if (all.core[b] <= limit && square(sites, a, b) <= limit &&
                (anchor == NO_INDEX || square(sites, a, b) < square(sites, a, anchor) ||
                 (square(sites, a, b) == square(sites, a, anchor) &&
                  row_precedes(sites, b, anchor))))
                anchor = b;
        expected[a] = anchor == NO_INDEX ? NO_INDEX : 0;
        while (anchor != NO_INDEX && all.joined[anchor][expected[a]] > limit)
            expected[a]++;
        CHECK(got.strengths[a] == (all.core[a] <= limit));
    }
    check_partition(&got, expected, sites->count);
    clustering_release(&got);
    scene_release(scene);
}

typedef struct {
    const Heights *all;
    Selection selection;
    Index *labels, next_label;
    bool close_call; /* two stabilities that rounding could order either way */
} Plain;

/* Moves the rows that hang together with the first below a height to the front; returns how many.
 */
static Index take_piece(const Heights *all, Index *rows, Index count, double height) {
    Index size = 1;
    for (Index i = 1; i < count; i++)
        if (all->joined[rows[0]][rows[i]] < height) {
            SWAP(Index, rows[i], rows[size]);
            size++;
        }
    return size;
}

/* From the top down: follows a cluster until it splits or fades, and returns its best stability. */
static double plain_cluster(Plain *job, Index *rows, Index count, double birth) {
    double stability = 0, below = 0;
    Index *left = rows, left_count = count, large = 1;
    while (large == 1) {
        double height = 0;
        for (Index i = 0; i < left_count; i++)
            height = MAX(height, job->all->joined[left[0]][left[i]]);
        Index starts[MOST], sizes[MOST];
        large = 0;
        for (Index start = 0, size; start < left_count; start += size)
            if ((size = take_piece(job->all, left + start, left_count - start, height)) >=
                job->selection.min_cluster_size)
                starts[large] = start, sizes[large++] = size;
        stability += (left_count - (large == 1 ? sizes[0] : 0)) * (1 / sqrt(height) - birth);
        for (Index i = 0; large > 1 && i < large; i++)
            below += plain_cluster(job, left + starts[i], sizes[i], 1 / sqrt(height));
        if (large == 1)
            left += starts[0], left_count = sizes[0];
    }
    job->close_call |= large && fabs(stability - below) < 1e-9;
    for (Index i = 0;
         birth > 0 && (!large || (!job->selection.leaves && stability >= below)) && i < count; i++)
        job->labels[rows[i]] = job->next_label;
    job->next_label++;
    return MAX(stability, below);
}

static void hdbscan_meets_its_definition(uint64_t seed, Random *random) {
    static Heights all;
    Scene *scene = heaps(seed, random), *other = reversed(&scene->sites);
    const Index count = scene->sites.count;
    const Selection selection = {.min_cluster_size = 2 + (Index)random_below(random, 9),
                                 .min_samples = 1 + (Index)random_below(random, 14),
                                 .leaves = seed % 3 == 0};
    Plain job = {&all, selection, new_unset_indices(count), 0, false};
    Index *rows = new_identity(count);
    plain_heights(&scene->sites, selection.min_samples, &all);
    if (count >= MAX(selection.min_samples, selection.min_cluster_size))
        plain_cluster(&job, rows, count, 0);
    Clustering got = IN_SPACE(scene->sites.space, hdbscan)(&scene->sites, &scene->cells, selection),
               again =
                   IN_SPACE(scene->sites.space, hdbscan)(&other->sites, &other->cells, selection);
    if (!job.close_call)
        check_partition(&got, job.labels, count);
    for (Index row = 0; row < count; row++) {
        rows[row] = (Index)(int)again.labels[count - 1 - row];
        CHECK(got.strengths[row] == again.strengths[count - 1 - row]);
    }
    check_partition(&got, rows, count);
    release(rows);
    release(job.labels);
    clustering_release(&got);
    clustering_release(&again);
    scene_release(scene);
    scene_release(other);
}

static KeyedEdge plain_reach(const Cells *cells, const KeyedEdge *cores, Index a, Index b) {
    const KeyedEdge
        core =
            cores[compare_heights(&(Metric){cells->leaves, NULL, 0}, cores[a], cores[b]) < 0 ? b
                                                                                             : a],
        length = keyed_edge(cells->leaves, a, b);
    return compare_heights(&(Metric){cells->leaves, NULL, 0}, core, length) < 0 ? length : core;
}

/* Those between basins, and the cores of all leaves but the densest of each basin. */
static KeyedEdge *weights_of_tree(const Cells *cells, Basins *basins) {
    const KeyedEdge *cores = basins->cores;
    WeightedEdge *ties = join_basins(cells, basins);
    KeyedEdge *weights = NEW(KeyedEdge, cells->tree->leaf_count);
    Index *densest = new_unset_indices(basins->count), count = 0;
    for (; count + 1 < basins->count; count++)
        weights[count] = plain_reach(cells, cores, ties[count].a, ties[count].b);
    for (Index leaf = 0; leaf < cells->tree->leaf_count; leaf++) {
        Index *held = &densest[basins->basin_of[leaf]], other = leaf;
        if (*held == NO_INDEX ||
            compare_heights(&(Metric){cells->leaves, NULL, 0}, cores[leaf], cores[*held]) < 0)
            SWAP(Index, *held, other);
        if (other != NO_INDEX)
            weights[count++] = cores[other];
    }
    RELEASE_ALL(ties, densest);
    return weights;
}

/* All minimum spanning trees have the same weights, so Prim's must have these. */
static void the_tree_is_minimal_on_every_family(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, 400, 1);
    const Index leaves = scene->quadtree.leaf_count;
    if (leaves >= 13) {
        const Cells *cells = &scene->cells;
        const Point *at = cells->leaves;
        Index *before = rows_before(&scene->sites, &scene->quadtree), *left = new_identity(leaves);
        Basins basins = find_basins(cells, before, 1 + (Index)(seed % 13));
        KeyedEdge *cores = basins.cores, *best = NEW(KeyedEdge, leaves),
                  *got = weights_of_tree(cells, &basins);
        for (Index size = leaves - 1; size; size--) {
            Index least = 0;
            for (Index i = 0; i < size; i++) {
                const KeyedEdge edge = plain_reach(cells, cores, left[i], left[size]);
                best[i] = size == leaves - 1 || compare_heights(&(Metric){cells->leaves, NULL, 0},
                                                                edge, best[i]) < 0
                              ? edge
                              : best[i];
                least = compare_heights(&(Metric){cells->leaves, NULL, 0}, best[i], best[least]) < 0
                            ? i
                            : least;
            }
            SWAP(Index, left[least], left[size - 1]);
            SWAP(KeyedEdge, best[least], best[size - 1]);
        }
        sort_edges(&(Metric){at, NULL, 0}, best, leaves - 1);
        sort_edges(&(Metric){at, NULL, 0}, got, leaves - 1);
        for (Index i = 0; i + 1 < leaves; i++)
            CHECK(!compare_heights(&(Metric){cells->leaves, NULL, 0}, best[i], got[i]));
        RELEASE_ALL(before, left, cores, best, got, basins.basin_of);
    }
    scene_release(scene);
}

static bool comes_before(const Point *at, Point p, Index a, Index b) {
    const int order = compare_lengths(p, at[a], p, at[b]);
    return order ? order < 0 : a < b;
}

static void other_points_get_their_nearest(uint64_t seed, Random *random) {
    Scene *scene = random_scene(seed, random, 300, 1);
    Sites queries = random_sites(seed + seed % 2, random, 40);
    Nearest nearest = nearest_to(&scene->sites, &scene->cells, &queries, 1 + (Index)(seed % 5));
    for (Index query = 0; query < queries.count; query++)
        for (Index k = 0; k < nearest.width; k++) {
            const Index got =
                nearest
                    .number[nearest.lists[(size_t)nearest.list_of_row[query] * nearest.width + k]];
            Index earlier = 0;
            for (Index row = 0; row < scene->sites.count; row++)
                earlier += comes_before(scene->sites.at, queries.at[query], row, got);
            CHECK(earlier == k);
        }
    nearest_release(&nearest);
    sites_release(&queries);
    scene_release(scene);
}

int main(void) {
    for_seeds("dbscan", 200, dbscan_meets_its_definition);
    for_seeds("hdbscan", 300, hdbscan_meets_its_definition);
    for_seeds("reachability", 120, the_tree_is_minimal_on_every_family);
    for_seeds("others", 120, other_points_get_their_nearest);
}
