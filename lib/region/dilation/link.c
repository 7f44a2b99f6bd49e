/* Rounding keeps each spot in its unit square, so the ends that meet are found by sorting on that
 * square, and are then told apart exactly. */
#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/threads.h"
#include "region/dilation/boundary.h"

#include <math.h>

typedef union {
    struct {
        uint64_t square; /* a hash of the unit square that it is in */
        Index fragment;
    };
    Keyed keyed;
} FragmentEnd;

typedef struct {
    const Fragments *all;
    double radius;
    Piece *pieces; /* of each fragment */
    FragmentEnd *starts, *ends;
} Linking;

static uint64_t square_key(Point p) {
    return scramble(scramble((uint64_t)(int64_t)floor(p.x)) + (uint64_t)(int64_t)floor(p.y));
}

static void round_slice(void *context, Slice slice) {
    const Linking *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        job->pieces[i] = rounded_fragment(&job->all->fragments[i], job->radius);
        job->starts[i] =
            (FragmentEnd){.square = square_key(job->pieces[i].from), .fragment = (Index)i};
        job->ends[i] = (FragmentEnd){.square = square_key(job->pieces[i].to), .fragment = (Index)i};
    }
}

static bool continues(const Linking *job, Index before, Index after) {
    const Fragment *a = &job->all->fragments[before], *b = &job->all->fragments[after];
    const Spot end = turned_spot(a->to, a->side->turn), start = turned_spot(b->from, b->side->turn);
    return !compare_ordinates(&end.x, &start.x, job->radius) &&
           !compare_ordinates(&end.y, &start.y, job->radius);
}

/* Where the shape touches itself, two fragments start at one spot. The curve takes the one that
 * turns right, and so keeps the shape together: that is the one from another side or corner, or at
 * radius 0 the one with the bearing before. */
static bool turns_right(const Linking *job, Index before, Index after) {
    const Fragment *a = &job->all->fragments[before], *b = &job->all->fragments[after];
    if (job->radius == 0)
        return (b->side->turn + 1) % 4 == a->side->turn;
    const Bearing next = (a->side->turn + 1) % 4;
    return b->side != a->side && !(a->is_arc && !b->is_arc && b->side->turn == next);
}

static Index successor(const Linking *job, Index before, const FragmentEnd *starts, size_t count) {
    Index found = starts->fragment;
    for (size_t i = 0; count > 1 && i < count; i++)
        if (continues(job, before, starts[i].fragment)) {
            found = starts[i].fragment;
            if (turns_right(job, before, found))
                break;
        }
    return found;
}

/* As many fragments start as end in each square, so both sorts give the same keys. */
static Index *find_successors(const Linking *job) {
    const size_t count = job->all->count;
    Index *next = NEW(Index, count);
    sort_keyed(AS_KEYED(job->starts), count);
    sort_keyed(AS_KEYED(job->ends), count);
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        hi = end_of_equal_keys(AS_KEYED(job->starts), lo, count);
        for (size_t i = lo; i < hi; i++) {
            if (job->ends[i].square != job->starts[i].square)
                fail("internal error: the boundary is not closed");
            next[job->ends[i].fragment] =
                successor(job, job->ends[i].fragment, job->starts + lo, hi - lo);
        }
    }
    return next;
}

/* The two roundings of one spot can differ. A segment's own keeps it parallel to its axis. */
static void weld(Piece *before, Piece *after, Bearing before_turn) {
    if (!before->is_arc && before_turn % 2)
        after->from.y = before->to.y;
    else if (!before->is_arc)
        after->from.x = before->to.x;
    before->to = after->from;
}

Boundary link_fragments(const Fragments *fragments, double radius) {
    const size_t count = fragments->count;
    if (count >= NO_INDEX)
        fail("the boundary has more pieces than the limit of %u", NO_INDEX - 1);
    Linking job = {.all = fragments,
                   .radius = radius,
                   .pieces = NEW(Piece, count),
                   .starts = NEW(FragmentEnd, count),
                   .ends = NEW(FragmentEnd, count)};
    parallel_slices(count, round_slice, &job);
    Index *next = find_successors(&job);
    for (size_t i = 0; i < count; i++)
        weld(&job.pieces[i], &job.pieces[next[i]], fragments->fragments[i].side->turn);
    Boundary boundary = {.radius = radius, .pieces = NEW(Piece, count)};
    for (Index first = 0; first < count; first++) {
        const Index lo = (Index)boundary.piece_count;
        for (Index i = first, after; (after = next[i]) != NO_INDEX; i = after) {
            boundary.pieces[boundary.piece_count++] = job.pieces[i];
            next[i] = NO_INDEX;
        }
        if (boundary.piece_count > lo)
            PUSH(boundary.curves, boundary.curve_count, (Edge){lo, (Index)boundary.piece_count});
    }
    release(next);
    release(job.pieces);
    release(job.starts);
    release(job.ends);
    return boundary;
}

void boundary_release(Boundary *boundary) {
    release(boundary->pieces);
    release(boundary->curves);
}
