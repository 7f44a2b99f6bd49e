/* In: a compressed quadtree. Out: the Delaunay triangulation of its points. The method is Buchin
 * and Mulzer's ("Delaunay triangulations in O(sort(n)) time and more", 2011).
 *
 * Draw an arrow from each point to its nearest neighbour. The arrows from any point lead to two
 * points that choose each other:
 *
 *      a --> b --> c <--> d <-- e
 *
 * Sample one of c and d, and each other point with probability 1/2, and triangulate the sample in
 * the same way. Then insert the rest against the arrows: b by a walk from c, and a from b. The disc
 * on an arrow is empty, so each triangle that such a walk crosses is one that the insertion
 * destroys.
 *
 * A triangle can arise in a round only if the sample has none of the s points in its circle, which
 * has probability at most 2^-s. O(n s^2) triangles have at most s (Clarkson and Shor), so a round
 * makes O(n) in expectation. Turning around a walk's start costs its degree, and at most six arrows
 * end there. The rounds halve, so the sum is linear.
 *
 * Three points that span the plane are in every sample, so that none lies on a line. That only
 * lowers the probability above, and adds three to the expected size of a sample. */
#include "delaunay/paper/from_quadtree.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/sites.h"
#include "base/steps.h"
#include "delaunay/half_edges.h"
#include "exact/predicates.h"
#include "proximity/nearest.h"
#include "quadtree/compressed.h"
#include "wspd/decompose.h"

/* A vertex of the mesh is its place in the quadtree's order. */
typedef struct {
    Mesh mesh;
    Index anchors[3]; /* the vertices that are in every sample */
    Random random;
    bool by_pairs;
} MeshGrowth;

/* Some vertices, in Z order. */
typedef struct {
    Index *vertices, count;
    Index *arrows; /* for each, the place of its nearest among them */
} VertexSample;

/* Each list starts with the leaf itself. */
static void take_arrows(void *arrows, Slice slice, const Index *lists) {
    for (size_t leaf = slice.lo; leaf < slice.hi; leaf++)
        ((Index *)arrows)[leaf] = lists[2 * (leaf - slice.lo) + 1];
}

static void find_arrows_by_pairs(Cells cells, Index *places, Index *arrows) {
    Tree placed = *cells.tree;
    placed.order = places;
    cells.tree = &placed;
    const Sites sites = {.at = cells.leaves, .count = placed.leaf_count};
    const Graph pairs = collect_pairs(&cells, true);
    Nearest nearest = nearest_from_pairs(&sites, &cells, &pairs, 1);
    take_arrows(arrows, (Slice){.hi = sites.count}, nearest.lists);
    nearest_release(&nearest);
    release(pairs.edges);
}

/* The leaves are numbered by their places, which leaves out duplicates and settles ties. */
static Index *find_arrows(const Cells *cells, bool by_pairs) {
    const Index count = cells->tree->leaf_count;
    Index *places = new_identity(count + 1), *arrows = NEW(Index, count);
    const Nearest entries = {
        .at = cells->leaves, .number = places, .first_entry = places, .width = 2};
    if (by_pairs)
        find_arrows_by_pairs(*cells, places, arrows);
    else
        visit_nearest(cells, &entries, take_arrows, arrows);
    release(places);
    return arrows;
}

/* A sample is still in Z order, so its quadtree needs no sort. */
static Index *arrows_of_sample(const MeshGrowth *growth, const VertexSample *sample) {
    Tree tree;
    Cells cells = cells_of_subset(growth->mesh.at, sample->vertices, sample->count, 1, &tree);
    Index *arrows = find_arrows(&cells, growth->by_pairs);
    cells_release(&cells);
    tree_release(&tree);
    return arrows;
}

static bool is_anchor(const MeshGrowth *growth, Index vertex) {
    return vertex == growth->anchors[0] || vertex == growth->anchors[1] ||
           vertex == growth->anchors[2];
}

/* Each point tosses a coin. Two that choose each other share one, and call opposite sides. */
static VertexSample draw_sample(MeshGrowth *growth, const VertexSample *whole) {
    const uint64_t seed = random_word(&growth->random);
    VertexSample sample = {.vertices = NEW(Index, whole->count)};
    for (Index place = 0; place < whole->count; place++) {
        const Index nearest = whole->arrows[place], vertex = whole->vertices[place];
        const bool is_second = nearest < place && whole->arrows[nearest] == place;
        const bool heads = scramble(seed + (is_second ? nearest : place)) & 1;
        if (heads != is_second || is_anchor(growth, vertex))
            sample.vertices[sample.count++] = vertex;
    }
    count_steps(whole->count);
    return sample;
}

static void insert_from(Mesh *mesh, Index vertex, Index neighbour) {
    const Location location =
        mesh_follow(mesh, mesh->leaving[neighbour], mesh->at[neighbour], mesh->at[vertex]);
    mesh_insert(mesh, vertex, location);
}

/* From each missing point, follows the arrows to the mesh, and inserts on the way back. */
static void insert_missing(Mesh *mesh, const VertexSample *whole) {
    Index *path = NEW(Index, whole->count);
    for (Index start = 0; start < whole->count; start++) {
        Index length = 0;
        for (Index place = start; mesh->leaving[whole->vertices[place]] == NO_INDEX;
             place = whole->arrows[place])
            path[length++] = place;
        while (length) {
            const Index place = path[--length];
            insert_from(mesh, whole->vertices[place], whole->vertices[whole->arrows[place]]);
        }
    }
    release(path);
}

/* So few points are inserted without arrows. */
enum { SMALLEST_SAMPLE = 8 };

static void start_mesh(MeshGrowth *growth, const VertexSample *smallest) {
    const Index *anchors = growth->anchors;
    mesh_set_triangle(&growth->mesh, anchors[0], anchors[1], anchors[2]);
    for (Index i = 0; i < smallest->count; i++)
        if (!is_anchor(growth, smallest->vertices[i]))
            insert_from(&growth->mesh, smallest->vertices[i], anchors[0]);
}

static void grow_mesh(MeshGrowth *growth, const Cells *cells) {
    VertexSample *samples = NULL, last = {.vertices = new_identity(cells->tree->leaf_count),
                                          .count = cells->tree->leaf_count};
    size_t count = 0;
    while (last.count > SMALLEST_SAMPLE) {
        last.arrows =
            count ? arrows_of_sample(growth, &last) : find_arrows(cells, growth->by_pairs);
        PUSH(samples, count, last);
        last = draw_sample(growth, &last);
    }
    start_mesh(growth, &last);
    while (count--) {
        insert_missing(&growth->mesh, &samples[count]);
        RELEASE_ALL(samples[count].vertices, samples[count].arrows);
    }
    RELEASE_ALL(samples, last.vertices);
}

/* On a line each node holds an interval, so it is enough to order the few children of each. */
static Triangulation order_along_line(const Cells *cells) {
    const Tree *tree = cells->tree;
    Index *start = NEW_ZEROED(Index, (size_t)tree->leaf_count + tree->node_count);
    for (Ref node = tree->leaf_count; node < tree->leaf_count + tree->node_count; node++) {
        const Ref *children = children_of(cells, &cells->cells[node]);
        const Index count = child_count(&cells->cells[node]);
        for (Index i = 0; i < count; i++) {
            start[children[i]] = start[node];
            for (Index k = 0; k < count; k++)
                if (point_precedes(cells->leaves[tree_span(tree, children[k]).lo],
                                   cells->leaves[tree_span(tree, children[i]).lo]))
                    start[children[i]] += cells->cells[children[k]].size;
        }
    }
    const Triangulation line = {.hull = NEW(Index, tree->leaf_count),
                                .hull_count = tree->leaf_count};
    for (Index leaf = 0; leaf < tree->leaf_count; leaf++)
        line.hull[start[leaf]] = tree->order[leaf];
    count_steps((uint64_t)tree->leaf_count + tree->node_count);
    release(start);
    return line;
}

Triangulation delaunay_from_quadtree(const Cells *cells, bool by_pairs) {
    const Point *at = cells->leaves;
    const Index count = cells->tree->leaf_count;
    const Index third = first_off_line(at, NULL, count);
    if (third >= count)
        return order_along_line(cells);
    MeshGrowth growth = {.mesh = mesh_new(at, count),
                         .anchors = {0, 1, third},
                         .random = {seed_of_points(at, count)},
                         .by_pairs = by_pairs};
    grow_mesh(&growth, cells);
    const Triangulation dt = mesh_triangulation(&growth.mesh, cells->tree->order);
    mesh_release(&growth.mesh);
    return dt;
}
