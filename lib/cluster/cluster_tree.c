/* In: the short edges of a triangulation. Out: the tree of all c-clusters (Theorem 3.1).
 *
 * An edge that leaves a cluster is c times as long as the shortest edge at its inner end. So the
 * others, as a rule nearly all, lie in the same clusters with both ends. In any order, they join
 * the rows into atoms: parts that no cluster divides.
 *
 * Between the atoms, the tree edges inside a cluster are shorter than all that leave it. So the
 * cluster is a component at some moment of Kruskal's algorithm, and the edge that then leaves it is
 * its distance to the rest. */
#include "cluster/cluster_tree.h"

#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "cluster/linkage.h"
#include "emst/boruvka.h"

#include <math.h>

enum { STEPS_AN_EDGE = SIZED(16, 1) };

typedef struct {
    const RoughGraph *graph;
    LengthKey nearly_c;         /* added to a key, makes its length at most c times as long */
    _Atomic RoughKey *shortest; /* edge at each row */
    SharedLink *sets;
    atomic_bool *gave_up;
} AtomSearch;

/* The components are the atoms, then one for each edge of the tree between them. */
typedef struct {
    const Sites *sites;
    Index *atom; /* of each row */
    Index atom_count;
    KeyedGraph tree;
    Edge *halves;  /* the two components that each edge joins */
    Box *boxes;    /* of each component */
    Index *number; /* of each component as a cluster, or NO_INDEX, or LONE_ROW */
    Index cluster_count;
} Merges;

/* An atom of one row is no node of the tree. A duplicate row stays one to the end. */
#define LONE_ROW (NO_INDEX - 1)

static HOT_INLINE RoughKey shortest_at(const AtomSearch *job, Index row) {
    return atomic_load_explicit(&job->shortest[row], memory_order_relaxed);
}

static HOT_INLINE void offer_key(const AtomSearch *job, Index row, RoughKey key) {
    for (RoughKey held = shortest_at(job, row);
         key < held && !atomic_compare_exchange_weak(&job->shortest[row], &held, key);)
        continue;
}

static void find_shortest(void *context, Slice slice) {
    const AtomSearch job = *(const AtomSearch *)context;
    const Edge *edges = job.graph->edges;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Edge soon = edges[MIN(i + PREFETCH_DISTANCE, slice.hi - 1)];
        PREFETCH(&job.shortest[soon.a]);
        PREFETCH(&job.shortest[soon.b]);
        offer_key(&job, edges[i].a, job.graph->keys[i]);
        offer_key(&job, edges[i].b, job.graph->keys[i]);
    }
}

/* Smaller atoms serve as well, so the joining just stops when its linear budget is spent. */
static void join_atoms(void *context, Slice slice) {
    const AtomSearch job = *(const AtomSearch *)context;
    Edge *inner = NEW(Edge, slice.hi - slice.lo);
    size_t count = 0;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Edge edge = job.graph->edges[i];
        inner[count] = edge;
        const uint64_t shortest = MIN(shortest_at(&job, edge.a), shortest_at(&job, edge.b));
        count += (uint64_t)job.graph->keys[i] + 2 <= shortest + rough_key(job.nearly_c);
    }
    size_t steps = 0;
    for (size_t i = 0; i < count && !atomic_load_explicit(job.gave_up, memory_order_relaxed); i++) {
        const Edge soon = inner[MIN(i + PREFETCH_DISTANCE, count - 1)];
        PREFETCH(&job.sets[soon.a]);
        PREFETCH(&job.sets[soon.b]);
        steps += shared_join(job.sets, inner[i].a, inner[i].b);
        if (steps > (size_t)STEPS_AN_EDGE * SLICE_ITEMS)
            *job.gave_up = true;
    }
    count_steps(steps);
    release(inner);
}

/* For each row, itself if it is the first of its atom, else an earlier row of it. */
static SharedLink *find_atoms(Index rows, const RoughGraph *graph, LengthKey nearly_c) {
    atomic_bool gave_up = false;
    AtomSearch job = {graph, nearly_c, (_Atomic RoughKey *)new_unset_indices(rows),
                      (SharedLink *)new_identity(rows), &gave_up};
    parallel_slices(graph->count, find_shortest, &job);
    parallel_slices(graph->count, join_atoms, &job);
    count_steps(graph->count + rows);
    release(job.shortest);
    return job.sets;
}

/* Numbers the atoms from 0, and sets their boxes. */
static void measure_atoms(Merges *merges, const SharedLink *sets) {
    const Index rows = merges->sites->count;
    const Point *at = merges->sites->at;
    Index *atom = merges->atom = NEW(Index, rows), count = 0;
    Box *boxes = NEW(Box, 0);
    Index *number = NEW(Index, 2 * (size_t)rows);
    for (Index row = 0; row < rows; row++) {
        if (shared_parent(sets, row) == row) {
            atom[row] = count;
            number[count] = LONE_ROW;
            PUSH(boxes, count, box_of_point(at[row]));
        } else {
            const Index own = atom[shared_parent(sets, row)];
            atom[row] = own;
            number[own] = NO_INDEX;
            boxes[own] = box_union(boxes[own], box_of_point(at[row]));
        }
    }
    merges->atom_count = count;
    merges->boxes = RESERVE(boxes, 2 * (size_t)count);
    merges->number = number;
    memset(number + count, 0xff, count * sizeof *number);
}

static void merge_atoms(Merges *merges, RoughGraph *graph) {
    const Graph forest = forest_between(merges->sites, graph, merges->atom, merges->atom_count);
    merges->tree = sorted_by_length(merges->sites, &forest);
    const KeyedGraph between = {NEW(KeyedEdge, forest.count), forest.count};
    for (size_t i = 0; i < forest.count; i++)
        between.edges[i] = (KeyedEdge){0, merges->atom[merges->tree.edges[i].a],
                                       merges->atom[merges->tree.edges[i].b]};
    merges->halves = merged_halves(merges->atom_count, &between);
    RELEASE_ALL(forest.edges, between.edges);
}

/* Numbers the clusters, each as the edge that leaves it is taken. */
static void find_clusters(Merges *merges, double c, LengthKey nearly_c) {
    const Point *at = merges->sites->at;
    Box *boxes = merges->boxes;
    for (size_t i = 0; i < merges->tree.count; i++) {
        const size_t soon = MIN(i + PREFETCH_DISTANCE, merges->tree.count - 1);
        PREFETCH(&boxes[merges->halves[soon].a]);
        PREFETCH(&boxes[merges->halves[soon].b]);
        PREFETCH(&at[merges->tree.edges[soon].a]);
        PREFETCH(&at[merges->tree.edges[soon].b]);
        const KeyedEdge edge = merges->tree.edges[i];
        const Component halves[] = {merges->halves[i].a, merges->halves[i].b};
        for (int k = 0; k < 2; k++) {
            const Box *box = &boxes[halves[k]];
            if (!surely_shorter(edge.key, length_key(box->low, box->high) + nearly_c) &&
                merges->number[halves[k]] != LONE_ROW && clears_box(at[edge.a], at[edge.b], c, box))
                merges->number[halves[k]] = merges->cluster_count++;
        }
        boxes[merges->atom_count + i] = box_union(boxes[halves[0]], boxes[halves[1]]);
    }
}

/* The last component has all vertices. Without edges between atoms, it is the first row's. */
static void number_root(Merges *merges) {
    if (vertex_count(merges->sites) > 1)
        merges->number[merges->tree.count ? merges->atom_count + merges->tree.count - 1
                                          : merges->atom[0]] = merges->cluster_count++;
}

/* From the top down, a component that is no cluster takes the number of the one around it. */
static Index *find_parents(const Merges *merges) {
    const Index rows = merges->sites->count;
    Index *parent = NEW(Index, (size_t)rows + merges->cluster_count), *number = merges->number;
    for (size_t i = merges->tree.count; i-- > 0;) {
        const Component halves[] = {merges->halves[i].a, merges->halves[i].b};
        for (int k = 0; k < 2; k++) {
            const Index own = number[halves[k]];
            const Index around = number[merges->atom_count + i];
            const bool is_cluster = own < LONE_ROW;
            if (is_cluster)
                parent[rows + own] = around;
            else
                number[halves[k]] = around;
        }
    }
    for (Index row = 0; row < rows; row++)
        parent[row] = number[merges->atom[row]] == LONE_ROW ? NO_INDEX : number[merges->atom[row]];
    return parent;
}

bool cluster_tree(const Sites *sites, RoughGraph *graph, double c, Tree *tree) {
    const LengthKey nearly_c = (LengthKey)(2 * ilogb(c)) << KEY_MANTISSA_BITS;
    Merges merges = {.sites = sites};
    SharedLink *sets = find_atoms(sites->count, graph, nearly_c);
    measure_atoms(&merges, sets);
    release(sets);
    merge_atoms(&merges, graph);
    const bool is_connected = merges.tree.count + 1 + sites->duplicate_count >= merges.atom_count;
    count_steps(3 * merges.tree.count); /* to find the halves, the clusters, and their parents */
    find_clusters(&merges, c, nearly_c);
    RELEASE_ALL(merges.boxes, merges.tree.edges);
    if (is_connected) {
        number_root(&merges);
        Index *parent = find_parents(&merges);
        *tree = tree_of_parents(sites, parent, merges.cluster_count);
        release(parent);
    }
    RELEASE_ALL(merges.atom, merges.halves, merges.number);
    return is_connected;
}
