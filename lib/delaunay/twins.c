/* Twins meet at the lesser of their ends. Two sides of each triangle are at its first corner, by
 * which the list is sorted as a rule, so only the third has to be moved. */
#include "delaunay/twins.h"

#include "base/memory.h"
#include "base/threads.h"

#include <stdatomic.h>

enum { FEW_SIDES = SIZED(32, 4), SLOT_COUNT = 4096 };

/* A side as its lesser end sees it. The ways of twins differ in the lowest bit alone. */
typedef union {
    struct {
        uint64_t way; /* twice the other end, plus 1 if the side comes from there */
        HalfEdge edge;
    };
    Keyed keyed;
} SeenSide;

/* The side bc of a triangle. */
typedef union {
    struct {
        uint64_t lesser_end;
        Index way; /* as in a SeenSide */
        HalfEdge edge;
    };
    Keyed keyed;
} MiddleSide;

typedef struct {
    const Triangle *triangles;
    Index count;
    Keyed *firsts;       /* the triangles by first corner; NULL if that is their order */
    MiddleSide *middles; /* sorted */
    HalfEdge *twins;
    atomic_bool repeated;
} Pairing;

static void list_middles(void *context, Slice slice) {
    const Pairing *job = context;
    for (Index i = (Index)slice.lo; i < slice.hi; i++) {
        const Triangle t = job->triangles[i];
        job->middles[i] = (MiddleSide){.lesser_end = MIN(t.b, t.c),
                                       .way = 2 * MAX(t.b, t.c) + (t.c < t.b),
                                       .edge = side_of(i, 1)};
    }
}

static HOT_INLINE Index nth_triangle(const Pairing *job, Index place) {
    return job->firsts ? job->firsts[place].a : place;
}

static Index first_at(const Pairing *job, size_t row, bool of_middles) {
    Index lo = 0, hi = job->count;
    while (lo < hi) {
        const Index i = lo + (hi - lo) / 2;
        if ((of_middles ? job->middles[i].lesser_end : job->triangles[nth_triangle(job, i)].a) <
            row)
            lo = i + 1;
        else
            hi = i;
    }
    return lo;
}

static void match_many(Pairing *job, SeenSide *sides, size_t count) {
    sort_keyed(AS_KEYED(sides), count);
    for (size_t i = 0; i < count; i++) {
        const size_t other = sides[i].way & 1 ? i - 1 : i + 1;
        job->twins[sides[i].edge] =
            other < count && (sides[other].way ^ sides[i].way) == 1 ? sides[other].edge : NO_INDEX;
        if (i && sides[i].way == sides[i - 1].way)
            job->repeated = true;
    }
}

/* A few sides meet in a small table, by the low bits of their ways. False if two want one slot. */
static HOT_INLINE bool match_few(const Pairing *job, const SeenSide *sides, size_t count,
                                 uint8_t slots[SLOT_COUNT]) {
    bool apart = true;
    for (size_t i = 0; i < count; i++)
        slots[sides[i].way % SLOT_COUNT] = (uint8_t)i;
    for (size_t i = 0; i < count; i++) {
        const size_t other = slots[(sides[i].way ^ 1) % SLOT_COUNT];
        apart &= slots[sides[i].way % SLOT_COUNT] == i;
        job->twins[sides[i].edge] =
            other < count && (sides[other].way ^ sides[i].way) == 1 ? sides[other].edge : NO_INDEX;
    }
    return apart;
}

static void pair_at_rows(void *context, Slice slice) {
    Pairing *job = context;
    Index first = first_at(job, slice.lo, false), middle = first_at(job, slice.lo, true);
    size_t room = FEW_SIDES;
    SeenSide *sides = NEW(SeenSide, room);
    uint8_t slots[SLOT_COUNT] = {0};
    for (size_t row = slice.lo; row < slice.hi; row++) {
        for (size_t count = 0;;) {
            if (count + 2 > room) {
                room *= 2;
                RESERVE(sides, room);
            }
            const Index i = first < job->count ? nth_triangle(job, first) : NO_INDEX;
            if (i != NO_INDEX && job->triangles[i].a == row) {
                sides[count++] =
                    (SeenSide){.way = 2 * (uint64_t)job->triangles[i].b, .edge = side_of(i, 0)};
                sides[count++] =
                    (SeenSide){.way = 2 * (uint64_t)job->triangles[i].c + 1, .edge = side_of(i, 2)};
                first++;
            } else if (middle < job->count && job->middles[middle].lesser_end == row) {
                PREFETCH(&job->twins[job->middles[MIN(middle + 16, job->count - 1)].edge]);
                sides[count++] =
                    (SeenSide){.way = job->middles[middle].way, .edge = job->middles[middle].edge};
                middle++;
            } else {
                if (count > FEW_SIDES || !match_few(job, sides, count, slots))
                    match_many(job, sides, count);
                break;
            }
        }
    }
    release(sides);
}

static bool falls_back(const void *triangles, size_t i) {
    return i && ((const Triangle *)triangles)[i].a < ((const Triangle *)triangles)[i - 1].a;
}

HalfEdge *find_twins(const Triangle *triangles, Index count, Index row_count) {
    Pairing job = {.triangles = triangles, .count = count, .middles = NEW(MiddleSide, count)};
    if (parallel_find(count, falls_back, triangles) < count) {
        job.firsts = NEW(Keyed, count);
        for (Index i = 0; i < count; i++)
            job.firsts[i] = (Keyed){triangles[i].a, i, 0};
        sort_keyed(job.firsts, count);
    }
    parallel_slices(count, list_middles, &job);
    sort_keyed(AS_KEYED(job.middles), count);
    job.twins = NEW(HalfEdge, 4 * (size_t)count);
    parallel_slices(row_count, pair_at_rows, &job);
    release(job.firsts);
    release(job.middles);
    if (!job.repeated)
        return job.twins;
    release(job.twins);
    return NULL;
}
