#include "delaunay/rings.h"

#include "base/memory.h"
#include "base/threads.h"

#include <stdatomic.h>

enum { BATCH = SIZED(2048, 16) };

typedef struct {
    Links links;
    DartSet hidden;
    const Index *number;
    Triangle *triangles;
    atomic_size_t count;
} RingReading;

Rings rings_new(const Point *at, Index vertex_count) {
    const size_t darts = DARTS_A_VERTEX * (size_t)vertex_count;
    return (Rings){at, {NEW(Link, darts), NEW(Dart, darts)}, vertex_count};
}

void rings_release(Rings *rings) {
    RELEASE_ALL(rings->links.of, rings->links.previous);
    rings->links = (Links){0};
}

Pool pool_of_range(const Rings *rings, Index lo, Index hi) {
    const Dart first = DARTS_A_VERTEX * lo, end = DARTS_A_VERTEX * hi;
    for (Dart dart = first; dart < end; dart += 2) {
        rings->links.of[dart] = (Link){NO_INDEX, dart + 2 < end ? dart + 2 : NO_INDEX};
        rings->links.of[twin(dart)].origin = NO_INDEX;
    }
    return lo < hi ? first : NO_INDEX;
}

Pool pool_union(const Rings *rings, Pool first, Pool second) {
    /* Walk both lists in step, to pay only for the shorter. */
    if (first == NO_INDEX || second == NO_INDEX)
        return MIN(first, second);
    Links links = rings->links;
    Dart a = first, b = second;
    for (; links.of[a].next != NO_INDEX; a = links.of[a].next, b = links.of[b].next)
        if (links.of[b].next == NO_INDEX) {
            links.of[b].next = first;
            return second;
        }
    links.of[a].next = second;
    return first;
}

DartSet new_dart_set(const Rings *rings) {
    return NEW_ZEROED(uint32_t, DARTS_A_VERTEX * (size_t)rings->vertex_count / 32 + 1);
}

static HOT_INLINE Index number_of(const Index *number, Index vertex) {
    return number ? number[vertex] : vertex;
}

DartSet rings_read_hull(const Rings *rings, Dart start, const Index *number, Triangulation *dt) {
    DartSet outside = new_dart_set(rings);
    if (start == NO_INDEX) {
        if (rings->vertex_count)
            PUSH(dt->hull, dt->hull_count, number_of(number, 0));
        return outside;
    }
    Dart dart = start;
    do { /* around a path the walk comes back the same way, when all vertices are listed */
        if (dt->hull_count < rings->vertex_count)
            PUSH(dt->hull, dt->hull_count, number_of(number, rings->links.of[dart].origin));
        add_dart(outside, twin(dart));
        dart = hull_next(rings->links, dart);
    } while (dart != start);
    return outside;
}

/* A triangle is read at the dart out of its least corner. That is one dart in three, at random, so
 * the loops write always and count only sometimes, rather than branch. There are two, so that the
 * loads of many edges can overlap. */
static size_t read_batch(const RingReading *job, Dart lo, Dart hi, Triangle *found) {
    const Links links = job->links;
    const Index *number = job->number;
    size_t edges = 0, count = 0;
    for (Dart dart = lo; dart < hi; dart += 2) {
        if (links.of[dart].origin == NO_INDEX)
            continue;
        const Index from = number_of(number, links.of[dart].origin),
                    to = number_of(number, target(links, dart));
        const Dart ascending = dart + (to < from), beyond = twin(links.of[ascending].next);
        PREFETCH(&links.of[beyond]);
        found[edges] = (Triangle){MIN(from, to), MAX(from, to), beyond};
        edges += !has_dart(job->hidden, ascending);
    }
    for (size_t i = 0; i < edges; i++) {
        const Triangle t = {found[i].a, found[i].b, number_of(number, links.of[found[i].c].origin)};
        found[count] = t;
        count += t.a < t.c;
    }
    return count;
}

static void read_slice(void *context, Slice slice) {
    RingReading *job = context;
    Triangle batch[BATCH / 2];
    for (size_t lo = slice.lo; lo < slice.hi; lo += BATCH) {
        const size_t count = read_batch(job, (Dart)lo, (Dart)MIN(lo + BATCH, slice.hi), batch);
        memcpy(job->triangles + atomic_fetch_add(&job->count, count), batch, count * sizeof *batch);
    }
}

void rings_read_triangles(Rings *rings, DartSet hidden, const Index *number, Triangulation *dt) {
    RingReading job = {rings->links, hidden, number, (Triangle *)rings->links.previous, 0};
    parallel_slices(DARTS_A_VERTEX * (size_t)rings->vertex_count, read_slice, &job);
    RELEASE_ALL(rings->links.of, hidden);
    rings->links = (Links){0};
    dt->triangles = job.triangles;
    dt->triangle_count = (Index)job.count;
}

Triangulation rings_finish(Rings *rings, Dart start, const Index *number) {
    Triangulation dt = {0};
    rings_read_triangles(rings, rings_read_hull(rings, start, number, &dt), number, &dt);
    sort_triangles(&dt);
    return dt;
}
