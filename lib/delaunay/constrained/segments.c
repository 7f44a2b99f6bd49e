/* A rounded crossing is on neither segment, so the bent halves may cross others anew. But it is in
 * the bounding box of both, so each half is shorter than what it replaces. There are finitely many
 * lengths between doubles, and so the splitting ends. */
#include "delaunay/constrained/segments.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "base/word_map.h"
#include "delaunay/constrained/cavity.h"
#include "exact/constructions.h"
#include "exact/predicates.h"

#include <float.h>

/* Part of a segment, between two vertices. */
typedef struct {
    Index from, to, source;
} Subsegment;

typedef struct {
    SiteMesh *sites;
    Mesh *mesh;
    const Constraints *given;
    Placement *result;
    bool split;
    HalfEdge *present; /* each segment's edge in the Delaunay mesh, or NO_INDEX */
    Subsegment *waiting;
    size_t waiting_count;
    WordMap latest; /* if splitting: from an edge's key to 1 + its last piece */
    Cavity cavity;
} Placing;

static Subsegment whole_segment(const Placing *job, Index source) {
    const Constraint segment = job->given->segments[source];
    return (Subsegment){job->sites->vertex[segment.from], job->sites->vertex[segment.to], source};
}

static uint64_t edge_key(const Placing *job, HalfEdge edge) {
    const Index a = job->sites->row[origin_of(job->mesh, edge)],
                b = job->sites->row[target_of(job->mesh, edge)];
    return pair_key(MIN(a, b), MAX(a, b));
}

static void record_piece(Placing *job, HalfEdge edge, Index source) {
    const uint64_t key = edge_key(job, edge);
    mesh_fix(job->mesh, edge, true);
    PUSH(job->result->pieces, job->result->count,
         (SegmentPiece){
             .ends = key, .segment = source, .earlier = (Index)word_map_get(&job->latest, key)});
    if (job->split)
        word_map_put(&job->latest, key, job->result->count);
}

static void wait_for(Placing *job, Index from, Index to, Index source) {
    if (from != to)
        PUSH(job->waiting, job->waiting_count, (Subsegment){from, to, source});
}

/* Frees a fixed edge. Its pieces wait to be placed again, by way of a vertex. */
static void reroute(Placing *job, HalfEdge edge, Index via) {
    INVARIANT(is_fixed(job->mesh, edge));
    const uint64_t key = edge_key(job, edge);
    for (Index link = (Index)word_map_get(&job->latest, key); link;) {
        SegmentPiece *piece = &job->result->pieces[link - 1];
        wait_for(job, origin_of(job->mesh, edge), via, piece->segment);
        wait_for(job, via, target_of(job->mesh, edge), piece->segment);
        piece->segment = NO_INDEX;
        link = piece->earlier;
    }
    word_map_put(&job->latest, key, 0);
    mesh_fix(job->mesh, edge, false);
}

static Box box_of_part(const Placing *job, Subsegment part) {
    return box_union(box_of_point(job->mesh->at[part.from]), box_of_point(job->mesh->at[part.to]));
}

static bool is_bent(const Placing *job, Subsegment part) {
    const Subsegment whole = whole_segment(job, part.source);
    const Point *at = job->mesh->at;
    return orientation(&at[whole.from], &at[whole.to], &at[part.from]) ||
           orientation(&at[whole.from], &at[whole.to], &at[part.to]);
}

/* Whether a part passes between the doubles next to a vertex in its box. */
static bool grazes(const Placing *job, Subsegment part, Index vertex) {
    const Point *at = job->mesh->at, p = at[vertex];
    int sides = 0;
    for (int k = 0; k < 4; k++)
        sides += orientation(&at[part.from], &at[part.to],
                             &(Point){nextafter(p.x, k & 1 ? DBL_MAX : -DBL_MAX),
                                      nextafter(p.y, k & 2 ? DBL_MAX : -DBL_MAX)});
    return sides != 4 && sides != -4 && box_holds(box_of_part(job, part), p);
}

/* That of the whole segments if it will do, so that rounding does not add up. */
static Point crossing_of(const Placing *job, Subsegment one, Subsegment other) {
    const Point *at = job->mesh->at;
    const Subsegment a = whole_segment(job, one.source), b = whole_segment(job, other.source);
    Point p;
    if (!rounded_crossing(at[a.from], at[a.to], at[b.from], at[b.to], &p) ||
        !box_holds(box_of_part(job, one), p) || !box_holds(box_of_part(job, other), p))
        rounded_crossing(at[one.from], at[one.to], at[other.from], at[other.to], &p);
    return p;
}

static Index vertex_at(Placing *job, HalfEdge near, Point p, Index source) {
    const Location found = mesh_locate(job->mesh, near, p);
    if (found.incidence == AT_VERTEX)
        return origin_of(job->mesh, found.edge);
    const Index vertex = add_site(job->sites, p, false);
    PUSH(job->result->crossed, job->result->crossing_count, source);
    if (found.incidence == ON_EDGE && is_fixed(job->mesh, found.edge))
        reroute(job, found.edge, vertex);
    mesh_insert(job->mesh, vertex, found);
    return vertex;
}

static void bend(Placing *job, Subsegment part, Index via) {
    wait_for(job, via, part.to, part.source);
    wait_for(job, part.from, via, part.source);
}

static void bend_placed(Placing *job, Subsegment part, Index via) {
    const HalfEdge edge = mesh_find_edge(job->mesh, part.from, part.to);
    if (edge == NO_INDEX || via == part.from || via == part.to)
        return;
    reroute(job, edge, via);
    mesh_relax(job->mesh, edge);
}

/* Crossings that rounding has made are undone at a vertex that is as good as on both parts, if
 * there is one. New points would breed new crossings in a bundle of nearly equal lines. */
static bool snap(Placing *job, Subsegment part, Subsegment obstacle) {
    for (int end = 0; end < 2; end++) {
        const Index theirs = end ? obstacle.to : obstacle.from, ours = end ? part.to : part.from;
        if (grazes(job, part, theirs)) {
            bend(job, part, theirs);
            return true;
        }
        if (grazes(job, obstacle, ours)) {
            bend(job, part, ours);
            bend_placed(job, obstacle, ours);
            return true;
        }
    }
    return false;
}

static void split_crossing(Placing *job, Subsegment part, HalfEdge edge) {
    const uint64_t link = word_map_get(&job->latest, edge_key(job, edge));
    if (!link) { /* an earlier placement has fixed it, and its segment is still waiting */
        mesh_fix(job->mesh, edge, false);
        mesh_relax(job->mesh, edge);
        wait_for(job, part.from, part.to, part.source);
        return;
    }
    const Subsegment obstacle = {origin_of(job->mesh, edge), target_of(job->mesh, edge),
                                 job->result->pieces[link - 1].segment};
    if ((is_bent(job, part) || is_bent(job, obstacle)) && snap(job, part, obstacle))
        return;
    const Index via =
        vertex_at(job, edge, crossing_of(job, part, obstacle), MIN(part.source, obstacle.source));
    bend(job, part, via);
    bend_placed(job, obstacle, via);
}

static void note_conflict(const Placing *job, Index source, HalfEdge edge) {
    const SegmentPiece *piece = job->result->pieces;
    while (piece->ends != edge_key(job, edge))
        piece++;
    job->result->conflict[0] = MIN(source, piece->segment);
    job->result->conflict[1] = MAX(source, piece->segment);
}

typedef enum { TURNED_AWAY, ALONG_EDGE, THROUGH_FACE } Heading;

static Heading heading_of(const Mesh *mesh, HalfEdge edge, Index goal) {
    const Index target = target_of(mesh, edge), apex = apex_of(mesh, edge);
    if (target == goal || target == OUTSIDE)
        return target == goal ? ALONG_EDGE : TURNED_AWAY;
    const Point *at = mesh->at, *origin = &at[origin_of(mesh, edge)];
    const int side = orientation(origin, &at[target], &at[goal]);
    if (!side && point_precedes(*origin, at[target]) == point_precedes(*origin, at[goal]))
        return ALONG_EDGE;
    return side > 0 && apex != OUTSIDE && apex != goal && is_left_of(origin, &at[goal], &at[apex])
               ? THROUGH_FACE
               : TURNED_AWAY;
}

/* Places a part as far as the next vertex, from whichever end finds its way first. */
static bool advance(Placing *job, Subsegment part) {
    INVARIANT(part.from != part.to);
    Mesh *mesh = job->mesh;
    HalfEdge edge = mesh->leaving[part.from], other = mesh->leaving[part.to];
    Heading heading;
    while ((heading = heading_of(mesh, edge, part.to)) == TURNED_AWAY) {
        edge = turn_left(mesh, edge);
        SWAP(HalfEdge, edge, other);
        SWAP(Index, part.from, part.to);
    }
    bool blocked = false;
    if (heading == THROUGH_FACE)
        edge = force_edge(mesh, &job->cavity, edge, part.to, &blocked);
    if (!blocked) {
        record_piece(job, edge, part.source);
        wait_for(job, target_of(mesh, edge), part.to, part.source);
    } else if (job->split) {
        split_crossing(job, part, edge);
    } else {
        note_conflict(job, part.source, edge);
    }
    return !blocked || job->split;
}

static void find_present(void *context, Slice slice) {
    const Placing *job = context;
    for (Index i = (Index)slice.lo; i < slice.hi; i++) {
        const Subsegment part = whole_segment(job, i);
        job->present[i] =
            part.from == part.to ? NO_INDEX : mesh_find_edge(job->mesh, part.from, part.to);
    }
}

/* Fixes the segments that are edges already. The others wait in random rounds, each a quarter of
 * the one below it on the stack, and keep their order within a round. */
static void sort_out(Placing *job) {
    const Index count = job->given->count;
    job->present = NEW(HalfEdge, count);
    parallel_slices(count, find_present, job);
    Keyed *missing = NEW(Keyed, count);
    size_t missing_count = 0;
    for (Index i = 0; i < count; i++)
        if (job->present[i] != NO_INDEX)
            record_piece(job, job->present[i], i);
        else
            missing[missing_count++] = (Keyed){
                (uint64_t)lowest_bit(random_word(&job->cavity.random) | 1ULL << 63) / 2, i, 0};
    sort_keyed(missing, missing_count);
    for (size_t i = 0; i < missing_count; i++) {
        const Subsegment part = whole_segment(job, missing[i].a);
        wait_for(job, part.from, part.to, part.source);
    }
    release(missing);
    release(job->present);
}

bool place_segments(SiteMesh *sites, const Constraints *given, Index most_crossings,
                    Placement *placement) {
    *placement = (Placement){.pieces = NEW(SegmentPiece, given->count)};
    Placing job = {.sites = sites,
                   .mesh = &sites->mesh,
                   .given = given,
                   .result = placement,
                   .split = most_crossings > 0,
                   .cavity.random = {seed_of_points(sites->mesh.at, sites->mesh.vertex_count)}};
    sort_out(&job);
    bool placed = true;
    while (placed && job.waiting_count) {
        const bool advanced = advance(&job, job.waiting[--job.waiting_count]);
        placement->exhausted = advanced && placement->crossing_count > most_crossings;
        placed = advanced && !placement->exhausted;
    }
    size_t kept = 0;
    for (size_t i = 0; i < placement->count; i++)
        if (placement->pieces[i].segment != NO_INDEX)
            placement->pieces[kept++] = placement->pieces[i];
    placement->count = kept;
    sort_keyed(AS_KEYED(placement->pieces), kept);
    release(job.waiting);
    word_map_release(&job.latest);
    cavity_release(&job.cavity);
    return placed;
}

void read_segments(const Constraints *given, const Placement *placement, Cdt *cdt) {
    const SegmentPiece *pieces = placement->pieces;
    cdt->segments = (Graph){NEW(Edge, placement->count), 0};
    cdt->markers = given->markers ? NEW(double, placement->count) : NULL;
    for (size_t i = 0; i < placement->count;) {
        const uint64_t key = pieces[i].ends;
        Index first = NO_INDEX;
        for (; i < placement->count && pieces[i].ends == key; i++)
            first = MIN(first, pieces[i].segment);
        if (given->markers)
            cdt->markers[cdt->segments.count] = given->markers[first];
        cdt->segments.edges[cdt->segments.count++] = pair_of_key(key);
    }
}

void placement_release(Placement *placement) {
    release(placement->pieces);
    release(placement->crossed);
}

void constraints_release(Constraints *given) {
    release(given->segments);
    release(given->markers);
    release(given->polygon_rows);
    release(given->holes);
    release(given->material_seeds);
}

void add_constraint(Constraints *all, Constraint segment, double marker) {
    if (all->markers)
        RESERVE(all->markers, all->count + 1U)[all->count] = marker;
    PUSH(all->segments, all->count, segment);
}

Constraints no_segments_like(const Constraints *all) {
    return (Constraints){.markers = all->markers ? NEW(double, 0) : NULL};
}

void replace_segments(Constraints *all, Constraints others) {
    RELEASE_ALL(all->segments, all->markers);
    all->segments = others.segments;
    all->markers = others.markers;
    all->count = others.count;
}
