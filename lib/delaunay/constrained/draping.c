#include "delaunay/constrained/draping.h"

#include "base/memory.h"
#include "base/steps.h"
#include "delaunay/constrained/slivers.h"
#include "delaunay/linear.h"
#include "exact/constructions.h"
#include "exact/lengths.h"
#include "exact/rounding.h"

/* Heights that differ by less, beside their size, differ by rounding. */
#define ROUNDING_NOISE 1e-7

static Point place_of(const SiteMesh *sites, Index row) {
    return sites->mesh.at[sites->vertex[row]];
}

static double height_along(const SiteMesh *sites, const double *heights, Constraint segment,
                           Index row) {
    return blend(heights[segment.from], heights[segment.to],
                 share_along(place_of(sites, segment.from), place_of(sites, segment.to),
                             place_of(sites, row)));
}

static void note_clash(Clashes *clashes, Point place, double a, double b) {
    if (fabs(a - b) > clashes->high - clashes->low)
        *clashes = (Clashes){clashes->count, place, MIN(a, b), MAX(a, b)};
}

/* A side of the hull may pass over a sliver, within a rounding of where a draped line leaves the
 * surface. Their crossing must have the height of that place, and not the sliver's. */
static void level_close_crossings(const SiteMesh *sites, const Placement *placement,
                                  double *heights) {
    const Index first = sites->row_count - placement->crossing_count;
    for (size_t i = 0; i < placement->count; i++) {
        const Edge ends = pair_of_key(placement->pieces[i].ends);
        if (ends.a >= first || ends.b < first || isnan(heights[ends.a]))
            continue;
        const Point given = place_of(sites, ends.a);
        if (longer_side(vector_between(given, place_of(sites, ends.b))) <=
            0x1p-45 * longer_side(given))
            heights[ends.b] = heights[ends.a];
    }
}

Clashes spread_heights(const SiteMesh *sites, const Constraints *given, const Placement *placement,
                       double **all_heights) {
    double *heights = RESERVE(*all_heights, sites->row_count),
           *of_lines = NEW(double, sites->row_count);
    bool *clashed = NEW_ZEROED(bool, sites->row_count);
    Clashes clashes = {0};
    for (Index i = 0, row = sites->row_count - placement->crossing_count; row < sites->row_count;
         row++)
        heights[row] = height_along(sites, heights, given->segments[placement->crossed[i++]], row);
    level_close_crossings(sites, placement, heights);
    for (Index row = 0; row < sites->row_count; row++)
        of_lines[row] = NAN;
    for (size_t i = 0; i < 2 * placement->count; i++) {
        const SegmentPiece piece = placement->pieces[i / 2];
        const Constraint segment = given->segments[piece.segment];
        const Edge ends = pair_of_key(piece.ends);
        const Index row = i % 2 ? ends.a : ends.b;
        const double own = height_along(sites, heights, segment, row),
                     noise =
                         ROUNDING_NOISE * (fabs(heights[segment.from]) + fabs(heights[segment.to]));
        of_lines[row] = isnan(of_lines[row]) ? own : of_lines[row];
        if (fabs(own - of_lines[row]) > noise) {
            clashes.count += !clashed[row];
            clashed[row] = true;
            note_clash(&clashes, place_of(sites, row), own, of_lines[row]);
        }
    }
    for (Index row = 0; row < sites->row_count; row++)
        heights[row] = isnan(heights[row]) ? of_lines[row] : heights[row];
    RELEASE_ALL(of_lines, clashed);
    return clashes;
}

Clashes find_stray_heights(const SiteMesh *sites, const Constraints *given,
                           const Placement *placement, const double *heights, Index surveyed) {
    Clashes clashes = {0};
    bool *clashed = NEW_ZEROED(bool, surveyed);
    for (size_t i = 0; i < 2 * placement->count; i++) {
        const SegmentPiece piece = placement->pieces[i / 2];
        const Constraint segment = given->segments[piece.segment];
        const Edge ends = pair_of_key(piece.ends);
        const Index row = i % 2 ? ends.a : ends.b;
        if (row >= surveyed || clashed[row] || !has_heights(segment, heights))
            continue;
        const double own = height_along(sites, heights, segment, row);
        if (fabs(own - heights[row]) > ROUNDING_NOISE * (fabs(own) + fabs(heights[row]))) {
            clashed[row] = true;
            clashes.count++;
            note_clash(&clashes, place_of(sites, row), own, heights[row]);
        }
    }
    release(clashed);
    return clashes;
}

bool *node_segments(Constraints *given, const Placement *placement, const bool *is_raised) {
    Constraints pieces = no_segments_like(given);
    bool *is_flat = NEW(bool, placement->count);
    for (size_t i = 0, end; i < placement->count;) {
        bool flat = true;
        end = end_of_equal_keys(AS_KEYED(placement->pieces), i, placement->count);
        Index earliest = NO_INDEX;
        for (size_t k = i; k < end; k++) {
            flat &= !is_raised[placement->pieces[k].segment];
            earliest = MIN(earliest, placement->pieces[k].segment);
        }
        for (; i < end; i++) {
            const SegmentPiece piece = placement->pieces[i];
            const Edge ends = pair_of_key(piece.ends);
            is_flat[i] = flat;
            add_constraint(&pieces,
                           (Constraint){ends.a, ends.b, given->segments[piece.segment].polygon},
                           constraint_marker(given, earliest));
        }
    }
    replace_segments(given, pieces);
    return is_flat;
}

/* Where a segment crosses an edge of the surface. */
typedef struct {
    Point at;
    double height;
    HalfEdge near;
    LengthKey length; /* of that edge */
    Index segment, row;
} Footprint;

typedef struct {
    const Mesh *mesh;
    const double *heights;
    Index segment;
    Point from, to;
    Footprint *prints;
    size_t count;
} Track;

/* A vertex on the line counts as left of it, so the line passes through none. */
static bool is_on_right(const Track *track, Index vertex) {
    return orientation(&track->from, &track->to, &track->mesh->at[vertex]) < 0;
}

/* Whether the line crosses an edge from its left side to its right, out of its face. */
static bool is_exit(const Track *track, HalfEdge edge) {
    return is_on_right(track, origin_of(track->mesh, edge)) &&
           !is_on_right(track, target_of(track->mesh, edge));
}

static bool is_before(const Mesh *mesh, HalfEdge edge, const Point *p) {
    return is_left_of(&mesh->at[origin_of(mesh, edge)], &mesh->at[target_of(mesh, edge)], p);
}

/* The side of the hull by which a track from outside enters, or NO_INDEX. */
static HalfEdge entry_from_outside(const Track *track, HalfEdge edge) {
    const Mesh *mesh = track->mesh;
    const bool goes_on = is_on_right(track, target_of(mesh, edge));
    while (is_before(mesh, edge, &track->from) && !is_before(mesh, edge, &track->to)) {
        if (is_exit(track, edge))
            return edge;
        edge = goes_on ? hull_side_after(mesh, edge) : hull_side_before(mesh, edge);
        count_steps(1);
    }
    return NO_INDEX;
}

/* An edge by which the line leaves a face that has the track's start in or on it, or NO_INDEX. */
static HalfEdge first_exit(const Track *track, Location start) {
    const Mesh *mesh = track->mesh;
    HalfEdge edge = start.edge;
    if (start.incidence == IN_FACE && is_ghost(mesh, face_of(edge)))
        return entry_from_outside(track, edge);
    do {
        for (unsigned k = 0; k < 3 && !is_ghost(mesh, face_of(edge)); k++)
            if (is_exit(track, side_of(face_of(edge), k)))
                return side_of(face_of(edge), k);
        edge = next_around(mesh, start, edge);
    } while (edge != start.edge);
    return NO_INDEX;
}

static bool nearly_coincide(Point p, Point q) {
    return MAX(fabs(p.x - q.x), fabs(p.y - q.y)) <= FINEST * MAX(fabs(p.x), fabs(p.y));
}

/* Slivers along a hull give crossings a few doubles apart, with a cliff between them. One stands
 * for all: that of the shortest edge, which borders the true ground. */
static void note_crossing(Track *track, HalfEdge edge) {
    INVARIANT(is_exit(track, edge));
    const Mesh *mesh = track->mesh;
    const Index right = origin_of(mesh, edge), left = target_of(mesh, edge);
    Footprint print = {.near = edge,
                       .segment = track->segment,
                       .length = length_key(mesh->at[right], mesh->at[left])};
    rounded_crossing(track->from, track->to, mesh->at[right], mesh->at[left], &print.at);
    print.height = height_on_edge(mesh->at, track->heights, right, left, print.at);
    if (is_fixed(mesh, edge) && !same_point(print.at, mesh->at[left]))
        return; /* another segment, which it meets only by rounding */
    print.at = nearly_coincide(print.at, track->from) ? track->from
               : nearly_coincide(print.at, track->to) ? track->to
                                                      : print.at;
    Footprint *last = track->count ? &track->prints[track->count - 1] : NULL;
    if (!last || last->segment != print.segment || !nearly_coincide(last->at, print.at))
        PUSH(track->prints, track->count, print);
    else if (print.length < last->length)
        *last = print;
}

static void follow_track(Track *track, Location start) {
    const Mesh *mesh = track->mesh;
    for (HalfEdge edge = first_exit(track, start); edge != NO_INDEX;) {
        const HalfEdge twin = twin_of(mesh, edge);
        if (is_before(mesh, edge, &track->to))
            break;
        if (!is_before(mesh, twin, &track->from))
            note_crossing(track, edge);
        edge = is_ghost(mesh, face_of(twin))             ? NO_INDEX
               : is_on_right(track, apex_of(mesh, twin)) ? previous_side(twin)
                                                         : next_side(twin);
        count_steps(1);
    }
}

static Track trace_flat_segments(const SiteMesh *sites, const Constraints *given,
                                 const bool *is_flat, const double *heights) {
    Track track = {.mesh = &sites->mesh, .heights = heights};
    Location start = {0, IN_FACE};
    for (Index i = 0; i < given->count; i++) {
        if (!is_flat[i])
            continue;
        track.segment = i;
        track.from = place_of(sites, given->segments[i].from);
        track.to = place_of(sites, given->segments[i].to);
        start = mesh_locate(track.mesh, start.edge, track.from);
        follow_track(&track, start);
    }
    return track;
}

/* Coarse to fine, since points in a row could each flip a whole fan. */
static void insert_footprints(SiteMesh *sites, const Track *track, double **heights) {
    for (size_t stride = (size_t)1 << 30; stride; stride /= 2)
        for (size_t i = stride; i <= track->count; i += 2 * stride) {
            Footprint *print = &track->prints[i - 1];
            const Location found = mesh_locate(&sites->mesh, print->near, print->at);
            if (found.incidence == AT_VERTEX) {
                print->row = origin_of(&sites->mesh, found.edge);
                continue;
            }
            print->row = add_site(sites, print->at, false);
            mesh_insert(&sites->mesh, print->row, found);
            RESERVE(*heights, sites->row_count)[print->row] = print->height;
        }
}

/* An end that is a crossing too, by rounding, takes its height from that. */
static void lift_ends(const SiteMesh *sites, const Constraints *given, const Track *track,
                      double *heights) {
    for (size_t i = 0; i < 2 * track->count; i++) {
        const Footprint *print = &track->prints[i / 2];
        const Index row =
            i % 2 ? given->segments[print->segment].to : given->segments[print->segment].from;
        if (isnan(heights[row]) && same_point(print->at, place_of(sites, row)))
            heights[row] = print->height;
    }
}

static void split_at_footprints(Constraints *given, const Track *track) {
    Constraints parts = no_segments_like(given);
    for (size_t i = 0, next = 0; i < given->count; i++) {
        Constraint rest = given->segments[i];
        const double marker = constraint_marker(given, (Index)i);
        for (; next < track->count && track->prints[next].segment == i;
             rest.from = track->prints[next++].row)
            add_constraint(&parts, (Constraint){rest.from, track->prints[next].row, rest.polygon},
                           marker);
        add_constraint(&parts, rest, marker);
    }
    replace_segments(given, parts);
}

static void place_raised_segments(SiteMesh *sites, const Constraints *given, const bool *is_flat,
                                  double **heights) {
    Constraints raised = {0};
    Placement placement;
    for (Index i = 0; i < given->count; i++)
        if (!is_flat[i])
            add_constraint(&raised, given->segments[i], 0);
    if (!raised.segments)
        return;
    place_segments(sites, &raised, MAX_POINTS, &placement);
    spread_heights(sites, &raised, &placement, heights);
    placement_release(&placement);
    constraints_release(&raised);
}

static Constraints hull_sides(const SiteMesh *sites) {
    const Mesh *mesh = &sites->mesh;
    Constraints sides = {0};
    for (FaceNumber face = 0; face < mesh->face_count; face++)
        if (is_ghost(mesh, face)) {
            const HalfEdge edge = hull_side(mesh, face);
            add_constraint(&sides,
                           (Constraint){sites->row[origin_of(mesh, edge)],
                                        sites->row[target_of(mesh, edge)], NO_INDEX},
                           0);
        }
    return sides;
}

Index drape_segments(SiteMesh *sites, Index first, Constraints *given, const bool *is_flat,
                     double **heights) {
    INVARIANT(sites->mesh.vertex_count == sites->row_count);
    Index *rows[2] = {NULL, NULL}, counts[2] = {0, 0}; /* with a height, and without */
    for (Index row = first; row < sites->row_count; row++)
        if (sites->vertex[row] >= first && isnan((*heights)[sites->vertex[row]]))
            (*heights)[sites->vertex[row]] = (*heights)[row];
    for (Index row = first; row < sites->row_count; row++) {
        const bool lacks = isnan((*heights)[row]) != 0;
        PUSH(rows[lacks], counts[lacks], row);
    }
    insert_rows(sites, first, rows[0], counts[0], NULL);
    place_raised_segments(sites, given, is_flat, heights);
    const Track track = trace_flat_segments(sites, given, is_flat, *heights);
    lift_ends(sites, given, &track, *heights);
    Constraints hull = hull_sides(sites);
    const Index outside = insert_rows(sites, first, rows[1], counts[1], *heights);
    insert_footprints(sites, &track, heights);
    split_at_footprints(given, &track);
    for (Index i = 0; outside && i < hull.count; i++)
        add_constraint(given, hull.segments[i], 0);
    constraints_release(&hull);
    RELEASE_ALL(rows[0], rows[1], track.prints);
    return outside;
}

bool drop_unsurveyed_faces(SiteMesh *sites, const double *heights, Index surveyed) {
    bool has_dropped = false;
    for (Face *face = sites->mesh.faces; face < sites->mesh.faces + sites->mesh.face_count;
         face++) {
        Index earliest = NO_INDEX; /* of its rows without a height */
        for (int k = 0; k < 3 && face->label != NOT_IN_REGION; k++)
            if (isnan(heights[sites->row[face->corners[k]]]))
                earliest = MIN(earliest, sites->row[face->corners[k]]);
        if (earliest != NO_INDEX && earliest >= surveyed) {
            face->label = NOT_IN_REGION;
            has_dropped = true;
        }
    }
    return has_dropped;
}
