/* Algorithm 1, for all clusters at once. A square takes part in a phase while it has a link. A
 * family with no link to the outside is a cluster that is finished: it sleeps until a longer edge
 * arrives. */
#include "base/adjacency.h"
#include "base/preorder.h"
#include "base/sites.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "emst/boruvka.h"
#include "exact/edge_order.h"
#include "quadtree/threaded/forest.h"
#include "quadtree/threaded/phase.h"

enum { MOST_IN_FAMILY = 4 };

/* A square is a set of vertices. The arrays have an entry for the root of each. */
typedef struct {
    Sequence vertices;
    Forest forest;
    Level finest;
    SetLink *sets;
    Sprout *waiting;   /* one of the ring of nodes in the square that have no parent yet */
    Index *subsquares; /* how many were merged since its last phase */
    Index *kin;        /* the next in the ring of its sleeping family, or itself */
    Index *place;      /* scratch for the phases */
    Graph links;
} ThreadingBuilder;

static void merge_squares(ThreadingBuilder *builder, Index a, Index b) {
    a = sets_find(builder->sets, a);
    b = sets_find(builder->sets, b);
    if (a == b)
        return;
    forest_join(&builder->forest, builder->waiting[a], builder->waiting[b]);
    builder->subsquares[sets_link(builder->sets, a, b)] =
        builder->subsquares[a] + builder->subsquares[b];
}

static bool merge_if_one_square(ThreadingBuilder *builder, Index a, Index b, Level level) {
    const bool one = square_level(builder->vertices.at[a], builder->vertices.at[b]) <= level;
    if (one)
        merge_squares(builder, a, b);
    return one;
}

/* The squares of a family may have become one while it slept. The others get links again. */
static void wake(ThreadingBuilder *builder, Index vertex, Level level) {
    Index family[MOST_IN_FAMILY], count = 0;
    for (Index member = sets_find(builder->sets, vertex); builder->kin[member] != member;) {
        const Index next = builder->kin[member];
        builder->kin[member] = member;
        for (Index i = 0; i < count; i++)
            if (!merge_if_one_square(builder, family[i], member, level))
                PUSH(builder->links.edges, builder->links.count, (Edge){family[i], member});
        if (count < MOST_IN_FAMILY)
            family[count++] = member;
        member = next;
    }
}

/* Sets keep their roots meanwhile, so threads can share this. */
static void find_squares(void *context, Slice slice) {
    const ThreadingBuilder *builder = context;
    for (Edge *link = builder->links.edges + slice.lo; link < builder->links.edges + slice.hi;
         link++)
        *link = (Edge){sets_find(builder->sets, link->a), sets_find(builder->sets, link->b)};
}

/* Leaves one link between any two squares that have some. */
static void contract_links(ThreadingBuilder *builder) {
    parallel_slices(builder->links.count, find_squares, builder);
    simplify_graph(&builder->links);
}

static bool is_significant(const ThreadingBuilder *builder, const Group *group, Level level) {
    return level == builder->finest || group->crowded || group->subsquares > MOST_IN_FAMILY;
}

static bool is_finished(const Group *group) {
    return !group->crowded && !group->linked_out;
}

/* Step 8. A thread's ends are both significant or both not. */
static void add_nodes(ThreadingBuilder *builder, const Phase *phase, Level level) {
    Forest *forest = &builder->forest;
    for (Index i = 0; level > builder->finest && i < phase->count; i++) {
        Sprout *waiting = &builder->waiting[phase->squares[i].vertex];
        if (is_significant(builder, &phase->groups[i], level))
            *waiting = forest_add_parent(forest, *waiting, level);
    }
    for (size_t i = 0; i < phase->threads.count; i++) {
        const Edge thread = phase->threads.edges[i];
        if (is_significant(builder, &phase->groups[thread.a], level))
            PUSH(forest->threads.edges, forest->threads.count,
                 (Edge){builder->waiting[phase->squares[thread.a].vertex],
                        builder->waiting[phase->squares[thread.b].vertex]});
    }
}

/* Puts the finished families to sleep, and merges the other squares into those of the next level.
 */
static void end_phase(ThreadingBuilder *builder, const Phase *phase) {
    const Square *squares = phase->squares;
    for (Index i = 0; i < phase->count; i++) {
        builder->subsquares[squares[i].vertex] = 1;
        if (is_finished(&phase->groups[i]) && phase->groups[i].first != i)
            SWAP(Index, builder->kin[squares[i].vertex],
                 builder->kin[squares[phase->groups[i].first].vertex]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < builder->links.count; i++) {
        const Edge link = builder->links.edges[i];
        if (!is_finished(&phase->groups[link.a]))
            builder->links.edges[kept++] = (Edge){squares[link.a].vertex, squares[link.b].vertex};
    }
    builder->links.count = kept;
    for (size_t i = 0; i < phase->threads.count; i++) {
        const Edge thread = phase->threads.edges[i];
        const Square a = squares[thread.a], b = squares[thread.b];
        if (((a.x ^ b.x) | (a.y ^ b.y)) < 2 && !is_finished(&phase->groups[thread.a]))
            merge_squares(builder, a.vertex, b.vertex);
    }
}

/* Edges between rows, on their way to the builder's vertices. */
typedef struct {
    const ThreadingBuilder *builder;
    const Edge *edges;
    Index *own; /* each row's vertex */
    Keyed *keyed;
} EdgeLevelling;

static void date_edges(void *context, Slice slice) {
    const EdgeLevelling *job = context;
    const Point *at = job->builder->vertices.at;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job->keyed[i] = (Keyed){0, job->own[job->edges[i].a], job->own[job->edges[i].b]};
    for (Keyed *edge = job->keyed + slice.lo; edge < job->keyed + slice.hi; edge++) {
        const Level first = length_level(at[edge->a], at[edge->b]) - LINK_LEVELS;
        edge->key = pair_key((Index)MAX(first - job->builder->finest, 0), edge->a);
    }
}

/* The edges between the builder's vertices, by the first phase that has them as links. */
static KeyedGraph edges_by_phase(const ThreadingBuilder *builder, const Sites *sites,
                                 const Triangulation *dt) {
    const Graph graph = triangulation_edges(dt);
    EdgeLevelling job = {builder, graph.edges, NEW(Index, sites->count), NEW(Keyed, graph.count)};
    for (Index i = 0; i < builder->vertices.count; i++)
        job.own[builder->vertices.number[i]] = i;
    parallel_slices(graph.count, date_edges, &job);
    RELEASE_ALL(job.own, graph.edges);
    sort_keyed(job.keyed, graph.count);
    return (KeyedGraph){job.keyed, graph.count};
}

/* False if the nodes become too many to number. */
static bool run_phases(ThreadingBuilder *builder, const KeyedGraph *edges, Level top) {
    const Keyed *edge = edges->edges;
    for (Level level = builder->finest; level < top; level++) {
        for (; edge < edges->edges + edges->count &&
               (Level)(edge->key >> 32) == level - builder->finest;
             edge++) {
            wake(builder, edge->a, level);
            wake(builder, edge->b, level);
            PUSH(builder->links.edges, builder->links.count, (Edge){edge->a, edge->b});
        }
        if (!builder->links.count)
            continue;
        if (builder->forest.count >= NO_INDEX - MAX_POINTS - 1)
            return false;
        contract_links(builder);
        Phase phase = survey_phase(builder->vertices.at, level, &builder->links,
                                   builder->subsquares, builder->place);
        add_nodes(builder, &phase, level);
        end_phase(builder, &phase);
        count_steps(phase.count);
        phase_release(&phase);
    }
    return true;
}

static Level finest_level(const Sites *sites, const Graph *spanning) {
    Level least = HIGHEST_LEVEL;
    for (size_t i = 0; i < spanning->count; i++) {
        const Point a = sites->at[spanning->edges[i].a], b = sites->at[spanning->edges[i].b];
        if (length_level(a, b) <= least)
            least = diagonal_level(a, b);
    }
    return least - 1;
}

/* A preorder of the spanning tree keeps near vertices near in memory. */
static void start_builder(ThreadingBuilder *builder, const Sites *sites, const Graph *spanning) {
    const Index count = vertex_count(sites);
    Index *number = tree_preorder(spanning, sites->count);
    const Level finest = finest_level(sites, spanning);
    builder->vertices = (Sequence){gather_points(sites->at, number, count), number, count};
    *builder = (ThreadingBuilder){.vertices = builder->vertices,
                                  .forest = forest_of_leaves(&builder->vertices, finest),
                                  .finest = finest,
                                  .sets = sets_new(count),
                                  .waiting = new_identity(count),
                                  .subsquares = NEW_ZEROED(Index, count),
                                  .kin = new_identity(count),
                                  .place = new_unset_indices(count)};
    for (Index i = 0; i < count; i++)
        builder->subsquares[i] = 1;
}

static ThreadedTree finish_builder(ThreadingBuilder *builder, Level top) {
    for (Index i = 1; i < builder->vertices.count; i++)
        merge_squares(builder, 0, i);
    forest_add_parent(&builder->forest, builder->waiting[sets_find(builder->sets, 0)], top);
    release(builder->sets);
    release(builder->waiting);
    release(builder->subsquares);
    release(builder->kin);
    release(builder->place);
    release(builder->links.edges);
    const ThreadedTree tree = forest_lay_out(&builder->forest);
    sequence_release(&builder->vertices);
    return tree;
}

bool threaded_quadtree(const Sites *sites, const Triangulation *dt, ThreadedTree *tree,
                       Fault *fault) {
    if (vertex_count(sites) < 2) {
        *tree = (ThreadedTree){.order = vertex_rows(sites), .leaf_count = vertex_count(sites)};
        return true;
    }
    Graph spanning;
    if (!triangulation_tree(sites, dt, &spanning, fault))
        return false;
    ThreadingBuilder builder;
    start_builder(&builder, sites, &spanning);
    release(spanning.edges);
    const Box box = bounding_box(sites->at, sites->count);
    const KeyedGraph edges = edges_by_phase(&builder, sites, dt);
    const bool fits = run_phases(&builder, &edges, enclosing_level(&box));
    release(edges.edges);
    *tree = finish_builder(&builder, enclosing_level(&box));
    if (!fits)
        return FAULT(fault, "points", WHOLE_SECTION,
                     "the threaded quadtree has too many nodes to number");
    const Sequence leaves = {gather_points(sites->at, tree->order, tree->leaf_count), tree->order,
                             tree->leaf_count};
    const bool in_order = first_out_of_order(&leaves) == leaves.count;
    release(leaves.at);
    return in_order || FAULT(fault, "triangles", WHOLE_SECTION,
                             "these are not Delaunay triangles, or a duplicate is not listed; "
                             "qdcheck says where");
}
