#include "delaunay/constrained/borders.h"

#include "base/memory.h"
#include "delaunay/quality.h"
#include "delaunay/twins.h"
#include "exact/predicates.h"

typedef struct {
    const Point *at;
    const Cdt *cdt;
    HalfEdge *twins; /* NO_INDEX on a border that is still to be traced, TRACED after that */
    bool *reached;
    Index *members; /* of the present parcel */
    Index *path;    /* the open part of the present walk, */
    Index *place;   /* and where each row is in it, or NO_INDEX */
    Index *rings;   /* the present parcel's, one after the other */
    size_t *ends;
    size_t ring_count, row_count, written_rings, written_rows;
} BorderTracing;

#define TRACED (NO_INDEX - 1)

static Index owner_of(const Cdt *cdt, Index triangle) {
    return cdt->owners ? cdt->owners[triangle] : 0;
}

static Index gather_parcel(const BorderTracing *job, Index seed, Scaled *area) {
    Index count = 1;
    job->members[0] = seed;
    job->reached[seed] = true;
    for (Index i = 0; i < count; i++) {
        const Triangle t = job->cdt->dt.triangles[job->members[i]];
        *area = scaled_sum(*area, doubled_area(job->at[t.a], job->at[t.b], job->at[t.c]));
        for (unsigned k = 0; k < 3; k++) {
            const HalfEdge twin = job->twins[side_of(job->members[i], k)];
            if (twin < TRACED && !job->reached[face_of(twin)]) {
                job->members[count++] = face_of(twin);
                job->reached[face_of(twin)] = true;
            }
        }
    }
    area->exponent--;
    return count;
}

/* Each time that the walk comes back to a row, the loop since then is a ring. */
static void walk_border(BorderTracing *job, HalfEdge side) {
    for (Index length = 0;;) {
        const Index row = start_of_side(job->cdt->dt.triangles, side), since = job->place[row];
        if (since != NO_INDEX) {
            for (Index i = since; i < length; i++) {
                PUSH(job->rings, job->row_count, job->path[i]);
                job->place[job->path[i]] = NO_INDEX;
            }
            PUSH(job->ends, job->ring_count, job->row_count);
            length = since;
        }
        if (job->twins[side] == TRACED)
            return;
        job->place[row] = length;
        job->path[length++] = row;
        job->twins[side] = TRACED;
        for (side = next_side(side); job->twins[side] < TRACED;)
            side = next_side(job->twins[side]);
    }
}

/* A simple ring turns the way that it runs at its least point. */
static bool is_outer(const Point *at, const Index *ring, size_t count) {
    size_t least = 0;
    for (size_t i = 1; i < count; i++)
        least = point_precedes(at[ring[i]], at[ring[least]]) ? i : least;
    return is_left_of(&at[ring[(least + count - 1) % count]], &at[ring[least]],
                      &at[ring[(least + 1) % count]]);
}

static void write_rings(BorderTracing *job, Borders *borders, bool outer) {
    for (size_t i = 0, start = 0; i < job->ring_count; start = job->ends[i++]) {
        if (is_outer(job->at, job->rings + start, job->ends[i] - start) != outer)
            continue;
        for (size_t k = start; k < job->ends[i]; k++)
            PUSH(borders->rows, job->written_rows, job->rings[k]);
        PUSH(borders->starts, job->written_rings, job->written_rows);
    }
}

static void add_parcel(BorderTracing *job, Index seed, Borders *borders) {
    Parcel parcel = {job->written_rings - 1, 0, owner_of(job->cdt, seed), plain(0)};
    const Index count = gather_parcel(job, seed, &parcel.area);
    job->ring_count = job->row_count = 0;
    for (Index i = 0; i < count; i++)
        for (unsigned k = 0; k < 3; k++)
            if (job->twins[side_of(job->members[i], k)] == NO_INDEX)
                walk_border(job, side_of(job->members[i], k));
    write_rings(job, borders, true);
    write_rings(job, borders, false);
    parcel.ring_count = job->ring_count;
    PUSH(borders->parcels, borders->parcel_count, parcel);
}

bool trace_borders(const Sites *sites, const Cdt *cdt, Borders *borders, Fault *fault) {
    const Index count = cdt->dt.triangle_count;
    BorderTracing job = {
        .at = sites->at, .cdt = cdt, .twins = find_twins(cdt->dt.triangles, count, sites->count)};
    if (!job.twins)
        return FAULT(fault, "triangles", WHOLE_SECTION, "two triangles overlap");
    for (Index i = 0; i < count; i++)
        for (HalfEdge *twin = &job.twins[side_of(i, 0)]; twin < &job.twins[side_of(i, 3)]; twin++)
            if (*twin != NO_INDEX && owner_of(cdt, face_of(*twin)) != owner_of(cdt, i))
                *twin = NO_INDEX;
    job.reached = NEW_ZEROED(bool, count);
    job.members = NEW(Index, count);
    job.path = NEW(Index, sites->count);
    job.place = new_unset_indices(sites->count);
    *borders = (Borders){0};
    PUSH(borders->starts, job.written_rings, 0);
    for (Index seed = 0; seed < count; seed++)
        if (!job.reached[seed])
            add_parcel(&job, seed, borders);
    RELEASE_ALL(job.twins, job.reached, job.members, job.path, job.place, job.rings, job.ends);
    return true;
}

void borders_release(Borders *borders) {
    release(borders->parcels);
    release(borders->rows);
    release(borders->starts);
}
