/* Devillers (1992). Randomized insertion spends its time locating points. Here the points of a
 * phase wait in the faces that hold them, and are handed on as those change; that costs O(log) of
 * the factor by which the phase grows the mesh, for each of them. The phases end after n / log n
 * points, n / log log n, and so on, so each costs O(n).
 *
 * A phase starts with one pass that finds the faces of all points, by following the tree's edges.
 * Those are Delaunay edges, so a face that one crosses has one of its ends in its circle. Each
 * point is in O(1) circles on average and has at most six such edges, so a pass is O(n) too. */
#include "delaunay/devillers.h"

#include "base/memory.h"
#include "base/steps.h"
#include "delaunay/half_edges.h"
#include "delaunay/rounds.h"

enum { PASS_STEPS_A_VERTEX = 40 };

typedef struct {
    Mesh mesh;
    Rounds rounds;
    size_t inserted;  /* how many of the order */
    FaceNumber *home; /* of each vertex that waits */
    Index *first;     /* for each face, the list of those that wait in it */
    Index *next;
} HoleFiller;

static void lodge(HoleFiller *builder, Index vertex, FaceNumber face) {
    builder->home[vertex] = face;
    builder->next[vertex] = builder->first[face];
    builder->first[face] = vertex;
}

/* Empties the lists of the faces around a new vertex into one. */
static Index evict(HoleFiller *builder, Index vertex) {
    const Mesh *mesh = &builder->mesh;
    Index evicted = NO_INDEX;
    HalfEdge edge = mesh->leaving[vertex];
    do {
        for (Index *list = &builder->first[face_of(edge)]; *list != NO_INDEX;) {
            const Index waiting = *list;
            *list = builder->next[waiting];
            builder->next[waiting] = evicted;
            evicted = waiting;
        }
        count_steps(1);
    } while ((edge = turn_left(mesh, edge)) != mesh->leaving[vertex]);
    return evicted;
}

/* False if the vertex is where another one is. */
static bool insert_waiting(HoleFiller *builder, Index vertex) {
    Mesh *mesh = &builder->mesh;
    const Point p = mesh->at[vertex];
    const Location location = mesh_locate(mesh, side_of(builder->home[vertex], 0), p);
    if (location.incidence == AT_VERTEX)
        return false;
    mesh_insert(mesh, vertex, location);
    HalfEdge last = mesh->leaving[vertex];
    for (Index waiting = evict(builder, vertex), later; waiting != NO_INDEX; waiting = later) {
        later = builder->next[waiting];
        if (waiting == vertex)
            continue;
        const Location found = mesh_follow(mesh, last, p, mesh->at[waiting]);
        const Index *corners = mesh->faces[face_of(found.edge)].corners;
        lodge(builder, waiting, face_of(found.edge));
        last = corners[0] == vertex || corners[1] == vertex || corners[2] == vertex ? found.edge
                                                                                    : last;
    }
    return true;
}

/* Sets the home of every vertex that is not in the mesh. False if the tree's edges cross too much.
 */
static bool follow_tree(HoleFiller *builder, const Index *parents) {
    const Mesh *mesh = &builder->mesh;
    const uint64_t last_step = steps_taken + (uint64_t)PASS_STEPS_A_VERTEX * mesh->vertex_count;
    builder->home[0] = face_of(mesh_locate(mesh, 0, mesh->at[0]).edge);
    for (Index vertex = 1; vertex < mesh->vertex_count && steps_taken <= last_step; vertex++) {
        const Index parent = parents[vertex];
        builder->home[vertex] = face_of(mesh->leaving[vertex] != NO_INDEX
                                            ? mesh->leaving[vertex]
                                            : mesh_follow(mesh, side_of(builder->home[parent], 0),
                                                          mesh->at[parent], mesh->at[vertex])
                                                  .edge);
    }
    return steps_taken <= last_step;
}

/* Inserts the order up to `end`, given the homes. Returns a vertex that cannot be, or NO_INDEX. */
static Index run_phase(HoleFiller *builder, size_t end) {
    const Index *order = builder->rounds.order;
    for (size_t i = builder->inserted; i < end; i++)
        lodge(builder, order[i], builder->home[order[i]]);
    for (; builder->inserted < end; builder->inserted++)
        if (!insert_waiting(builder, order[builder->inserted]))
            return order[builder->inserted];
    return NO_INDEX;
}

/* Starts again from one triangle, with a phase that needs no tree. */
static Index run_first_phase(HoleFiller *builder, size_t end) {
    Mesh *mesh = &builder->mesh;
    const Index *order = builder->rounds.order;
    memset(mesh->leaving, 0xff, mesh->vertex_count * sizeof *mesh->leaving);
    mesh_set_triangle(mesh, order[0], order[1], order[2]);
    builder->inserted = 3;
    for (size_t i = builder->inserted; i < end; i++)
        builder->home[order[i]] = face_of(mesh_locate(mesh, 0, mesh->at[order[i]]).edge);
    return run_phase(builder, end);
}

/* A phase ends when so many rounds are left, each of which doubles the mesh. */
static int rounds_left_after(int left) {
    return left > 2 ? bit_length((uint64_t)left) - 1 : 0;
}

Index triangulate_along_tree(const Sequence *tour, const Index *parents, uint64_t seed,
                             Triangulation *dt) {
    const Index count = tour->count;
    HoleFiller builder = {.mesh = mesh_new(tour->at, count),
                          .rounds = draw_rounds(tour->at, 0, count, 1, seed),
                          .inserted = 0,
                          .home = NEW(FaceNumber, count),
                          .first = new_unset_indices(2 * (size_t)count),
                          .next = NEW(Index, count)};
    const size_t *last_end = &builder.rounds.end[MOST_ROUNDS - 1];
    int left = bit_length((uint64_t)bit_length(count));
    Index repeated =
        same_point(tour->at[builder.rounds.order[0]], tour->at[builder.rounds.order[1]])
            ? builder.rounds.order[1]
            : run_first_phase(&builder, last_end[-left]);
    while (builder.inserted < count && repeated == NO_INDEX) {
        left = rounds_left_after(left);
        repeated = follow_tree(&builder, parents) ? run_phase(&builder, last_end[-left])
                                                  : run_first_phase(&builder, count);
    }
    if (repeated == NO_INDEX)
        *dt = mesh_triangulation(&builder.mesh, tour->number);
    mesh_release(&builder.mesh);
    release(builder.rounds.order);
    release(builder.home);
    release(builder.first);
    release(builder.next);
    return repeated;
}
