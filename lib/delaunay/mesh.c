#include "delaunay/mesh.h"

#include "base/memory.h"
#include "base/threads.h"

#include <stdatomic.h>

enum { BATCH = 1024 };

typedef struct {
    const Link *links;
    const bool *hidden;
    const Index *number;
    Keyed *items;
    atomic_size_t count;
} Reading;

Mesh mesh_new(const Point *at, Index vertex_count) {
    return (Mesh){at, NEW(Link, DARTS_A_VERTEX * (size_t)vertex_count), vertex_count};
}

Pool pool_of_range(const Mesh *mesh, Index lo, Index hi) {
    const Dart first = DARTS_A_VERTEX * lo, end = DARTS_A_VERTEX * hi;
    for (Dart dart = first; dart < end; dart += 2) {
        mesh->links[dart] = (Link){NO_INDEX, dart + 2 < end ? dart + 2 : NO_INDEX, NO_INDEX};
        mesh->links[twin(dart)].origin = NO_INDEX;
    }
    return lo < hi ? first : NO_INDEX;
}

Pool pool_union(const Mesh *mesh, Pool first, Pool second) {
    /* Walk both lists in step, to pay only for the shorter. */
    if (first == NO_INDEX || second == NO_INDEX)
        return MIN(first, second);
    Link *links = mesh->links;
    Dart a = first, b = second;
    for (; links[a].next != NO_INDEX; a = links[a].next, b = links[b].next)
        if (links[b].next == NO_INDEX) {
            links[b].next = first;
            return second;
        }
    links[a].next = second;
    return first;
}

bool *mesh_read_hull(const Mesh *mesh, Dart start, const Index *number, Triangulation *dt) {
    bool *outside = NEW_ZEROED(bool, DARTS_A_VERTEX *(size_t)mesh->vertex_count);
    if (start == NO_INDEX) {
        if (mesh->vertex_count)
            PUSH(dt->hull, dt->hull_count, number[0]);
        return outside;
    }
    Dart dart = start;
    do { /* around a path the walk comes back the same way, when all vertices are listed */
        if (dt->hull_count < mesh->vertex_count)
            PUSH(dt->hull, dt->hull_count, number[mesh->links[dart].origin]);
        outside[twin(dart)] = true;
        dart = hull_next(mesh->links, dart);
    } while (dart != start);
    return outside;
}

/* A triangle is read at the dart out of its least corner. That is one dart in three, at random, so
 * the loop writes always and counts only sometimes, rather than branch. */
static size_t read_batch(const Reading *job, Dart lo, Dart hi, Keyed *items) {
    const Link *links = job->links;
    const Index *number = job->number;
    const bool *hidden = job->hidden;
    size_t count = 0;
    for (Dart dart = lo; dart < hi; dart += 2) {
        if (links[dart].origin == NO_INDEX)
            continue;
        const Index from = number[links[dart].origin], to = number[target(links, dart)];
        const Dart ascending = dart + (to < from);
        const Index a = MIN(from, to), b = MAX(from, to), c = number[apex(links, ascending)];
        items[count] = (Keyed){.key = pair_key(a, b), .a = c};
        count += (size_t)(a < c) & (size_t)!hidden[ascending];
    }
    return count;
}

static void read_slice(void *context, Slice slice) {
    Reading *job = context;
    Keyed batch[BATCH / 2];
    for (size_t dart = slice.lo; dart < slice.hi;
         dart += 5) /* neighbours are near, but on both sides */
        PREFETCH(&job->links[dart]);
    for (size_t lo = slice.lo; lo < slice.hi; lo += BATCH) {
        const size_t count = read_batch(job, (Dart)lo, (Dart)MIN(lo + BATCH, slice.hi), batch);
        memcpy(job->items + atomic_fetch_add(&job->count, count), batch, count * sizeof *batch);
    }
}

Index mesh_read_triangles(const Mesh *mesh, const bool *hidden, const Index *number, Keyed *items) {
    Reading job = {mesh->links, hidden, number, items, 0};
    parallel_slices(DARTS_A_VERTEX * (size_t)mesh->vertex_count, read_slice, &job);
    return (Index)job.count;
}

Triangulation mesh_finish(Mesh *mesh, Dart start, const Index *number) {
    Triangulation dt = {0};
    bool *outside = mesh_read_hull(mesh, start, number, &dt);
    Keyed *items = NEW(Keyed, 2 * (size_t)mesh->vertex_count);
    const Index count = mesh_read_triangles(mesh, outside, number, items);
    release(outside);
    release(mesh->links);
    mesh->links = NULL;
    sort_triangles(&dt, items, count);
    return dt;
}
