/* Ruppert's algorithm with the off-centres of Ungor, smallest triangle first. A bad triangle gets a
 * new point in its circle. If a segment hides that point, or is seen from it under a very wide
 * angle, the segment is split instead. Where the new points go is a choice, made in rounded
 * arithmetic; how they are joined is exact. */
#include "delaunay/constrained/refine.h"

#include "base/memory.h"
#include "base/scaled.h"
#include "base/sites.h"
#include "delaunay/constrained/bad_faces.h"
#include "delaunay/constrained/lifting.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/constrained/slivers.h"
#include "delaunay/linear.h"
#include "delaunay/quality.h"
#include "exact/lengths.h"
#include "exact/predicates.h"

#include <float.h>

#define RADIANS_A_DEGREE (3.14159265358979323846 / 180)

/* A channel is left as a sliver if it is this many times as long as wide, or more with a higher
 * limit on points: each width of its length would take some points. */
#define SLIVER_RATIO 1e5
#define POINTS_A_RATIO 50

typedef struct {
    SiteMesh *sites;
    Mesh *mesh;
    Quality quality;
    double sine, lens_cotangent, reach; /* of the angle; `reach` places an off-centre */
    Index first_new, most_rows;
    Edge *homes;               /* for each new vertex the ends of its segment, or NO_INDEX */
    const Material *materials; /* or NULL */
    BadQueue bad;
    HalfEdge *front; /* scratch */
} Refiner;

/* A face with its shortest side, ab, from (0, 0) to (1, 0). */
typedef struct {
    HalfEdge edge;
    LengthKey key;
    Point apex;
    Point side; /* ab, over 2^exponent */
    int exponent;
} FaceShape;

static FaceShape shape_of(const Mesh *mesh, FaceNumber face) {
    FaceShape shape = {.key = UINT64_MAX};
    for (HalfEdge edge = side_of(face, 0); edge < side_of(face, 3); edge++) {
        const LengthKey key =
            length_key(mesh->at[origin_of(mesh, edge)], mesh->at[target_of(mesh, edge)]);
        if (key < shape.key) {
            shape.key = key;
            shape.edge = edge;
        }
    }
    const Point a = mesh->at[origin_of(mesh, shape.edge)];
    int exponent;
    shape.side = scaled_vector(a, mesh->at[target_of(mesh, shape.edge)], &shape.exponent);
    const Point u = shape.side,
                v = scaled_vector(a, mesh->at[apex_of(mesh, shape.edge)], &exponent);
    const View view = view_along(u, v);
    double scale = 1 / (u.x * u.x + u.y * u.y);
    if (exponent != shape.exponent)
        scale = ldexp(scale, MIN(exponent - shape.exponent, 900));
    shape.apex = (Point){view.dot * scale, view.cross * scale};
    return shape;
}

static bool is_too_sharp(const Refiner *job, const FaceShape *shape) {
    const Point c = shape->apex;
    return !(c.y * c.y >= job->sine * job->sine * (c.x * c.x + c.y * c.y) *
                              ((c.x - 1) * (c.x - 1) + c.y * c.y)) ||
           (job->sine > 0 && c.y > 0x1p100);
}

/* For a face of the region; 0 if there is none. */
static HOT_INLINE double area_limit(const Material *materials, Quality quality, Index label) {
    const Index fill = materials ? (label & ~IN_SLIVER) - IN_REGION : 0;
    const double own = fill ? materials[fill - 1].area : 0;
    return own > 0 && !(quality.area > 0 && quality.area < own) ? own : quality.area;
}

static bool exceeds_area(const Refiner *job, const FaceShape *shape) {
    const Point u = shape->side;
    const double limit =
        area_limit(job->materials, job->quality, job->mesh->faces[face_of(shape->edge)].label);
    return limit > 0 &&
           ldexp(shape->apex.y * (u.x * u.x + u.y * u.y), 2 * shape->exponent - 1) > limit;
}

/* A quick test for most faces. The least angle's sine is the cross product over the two longer
 * sides. */
static HOT_INLINE bool is_plainly_good(const Refiner *job, FaceNumber face) {
    const Face *f = &job->mesh->faces[face];
    if (f->label == NOT_IN_REGION)
        return true;
    const Point *at = job->mesh->at, a = at[f->corners[0]], b = at[f->corners[1]],
                c = at[f->corners[2]];
    const double ab = rounded_squared_length(a, b), bc = rounded_squared_length(b, c),
                 ca = rounded_squared_length(c, a), cross = view_from(a, b, c).cross,
                 longer_two = MAX(ab * bc, MAX(bc, ab) * ca),
                 limit = area_limit(job->materials, job->quality, f->label);
    return is_trusty_square(longer_two) && cross * cross > job->sine * job->sine * longer_two &&
           (limit == 0 || cross < 2 * limit);
}

static bool shelve_if_bad(Refiner *job, FaceNumber face) {
    const Mesh *mesh = job->mesh;
    if (is_plainly_good(job, face))
        return false;
    const FaceShape shape = shape_of(mesh, face);
    if (!is_too_sharp(job, &shape) && !exceeds_area(job, &shape))
        return false;
    const HalfEdge edge = shape.edge;
    bad_queue_add(&job->bad,
                  (BadFace){edge, origin_of(mesh, edge), target_of(mesh, edge), apex_of(mesh, edge),
                            (Index)(shape.key >> (64 - SIDE_SIZE_BITS))});
    return true;
}

static bool is_too_fine(Point a, Point b) {
    return MAX(fabs(a.x - b.x), fabs(a.y - b.y)) < MAX(FINEST * MAX(fabs(a.x), fabs(a.y)), DBL_MIN);
}

static Edge home_of(const Refiner *job, Index vertex) {
    return vertex < job->first_new ? (Edge){NO_INDEX, NO_INDEX}
                                   : job->homes[vertex - job->first_new];
}

/* The given segment that a fixed edge is part of. */
static Edge home_of_edge(const Refiner *job, Index a, Index b) {
    return MAX(a, b) < job->first_new ? (Edge){a, b} : home_of(job, MAX(a, b));
}

static Index new_vertex(Refiner *job, Point p, Edge home) {
    const Index vertex = add_site(job->sites, p, false);
    RESERVE(job->homes, (size_t)vertex - job->first_new + 1);
    job->homes[vertex - job->first_new] = home;
    return vertex;
}

static void settle_vertex(Refiner *job, Index vertex) {
    Mesh *mesh = job->mesh;
    const Edge home = home_of(job, vertex);
    /* A point that is beside its segment may leave a spoke that is not Delaunay. */
    for (HalfEdge edge = mesh->leaving[vertex]; home.a != NO_INDEX;) {
        if (!is_fixed(mesh, edge) && wants_flip(mesh, edge)) {
            mesh_relax(mesh, edge);
            edge = mesh->leaving[vertex];
        } else {
            edge = turn_left(mesh, edge);
            if (edge == mesh->leaving[vertex])
                break;
        }
    }
    HalfEdge edge = mesh->leaving[vertex];
    do
        shelve_if_bad(job, face_of(edge));
    while ((edge = turn_left(mesh, edge)) != mesh->leaving[vertex]);
}

static void add_point(Refiner *job, Point p, Location location, Edge home) {
    const Index vertex = new_vertex(job, p, home);
    mesh_insert(job->mesh, vertex, location);
    settle_vertex(job, vertex);
}

/* Next to a given vertex the cut is at a power of two from it. So the segments of a sharp corner
 * are cut at equal distances, and stop encroaching on each other. */
static double splitting_share(const Refiner *job, Index from, Index to) {
    if ((from < job->first_new) == (to < job->first_new))
        return 0.5;
    int exponent;
    const double fraction =
        frexp(distance_between(job->mesh->at[from], job->mesh->at[to]).mantissa, &exponent);
    const double share = (fraction < 0.75 ? 0.25 : 0.5) / fraction;
    return from < job->first_new ? share : 1 - share;
}

/* Whether a point may take the place of an edge as seen from its face. */
static bool fits_face(const Mesh *mesh, HalfEdge edge, const Point *p) {
    const Point *at = mesh->at;
    return !is_ghost(mesh, face_of(edge)) &&
           is_left_of(&at[origin_of(mesh, edge)], p, &at[apex_of(mesh, edge)]) &&
           is_left_of(p, &at[target_of(mesh, edge)], &at[apex_of(mesh, edge)]);
}

static bool is_inside_face(const Mesh *mesh, HalfEdge edge, const Point *p) {
    return fits_face(mesh, edge, p) &&
           is_left_of(&mesh->at[origin_of(mesh, edge)], &mesh->at[target_of(mesh, edge)], p);
}

static double nudged(double value, double toward) {
    return toward == 0 ? value : nextafter(value, copysign(DBL_MAX, toward)) + 0.0;
}

/* Where the face across is too thin for the rounded point, that goes a few doubles into this face.
 * The segment then runs by way of it, and the face across gets the strip between. */
static bool split_beside_sliver(Refiner *job, HalfEdge edge, Point p) {
    Mesh *mesh = job->mesh;
    const Index from = origin_of(mesh, edge), to = target_of(mesh, edge),
                label_across = mesh->faces[face_of(twin_of(mesh, edge))].label;
    const Point a = mesh->at[from], b = mesh->at[to];
    for (int i = 0; i < 4 && !is_left_of(&a, &b, &p); i++)
        p = (Point){nudged(p.x, a.y - b.y), nudged(p.y, b.x - a.x)};
    if (!is_inside_face(mesh, edge, &p) || is_ghost(mesh, face_of(twin_of(mesh, edge))))
        return false;
    const Index vertex = new_vertex(job, p, home_of_edge(job, from, to));
    mesh_insert(mesh, vertex, (Location){edge, IN_FACE});
    edge = mesh_find_edge(mesh, from, to);
    mesh->faces[face_of(edge)].label = label_across;
    mesh_fix(mesh, next_side(edge), true);
    mesh_fix(mesh, previous_side(edge), true);
    mesh_fix(mesh, edge, false);
    mesh_relax(mesh, edge);
    settle_vertex(job, vertex);
    return true;
}

static bool split_segment(Refiner *job, HalfEdge edge) {
    INVARIANT(is_fixed(job->mesh, edge));
    const Mesh *mesh = job->mesh;
    const Index from = origin_of(mesh, edge), to = target_of(mesh, edge);
    const Point a = mesh->at[from], b = mesh->at[to];
    const double share = splitting_share(job, from, to);
    const Point p = {blend(a.x, b.x, share) + 0.0, blend(a.y, b.y, share) + 0.0};
    if (is_too_fine(a, b))
        return false;
    if (!fits_face(mesh, edge, &p) || !fits_face(mesh, twin_of(mesh, edge), &p))
        return split_beside_sliver(job, edge, p);
    add_point(job, p, (Location){edge, ON_EDGE}, home_of_edge(job, from, to));
    return true;
}

/* Miller, Pav and Walkington: a side that spans a sharp corner, at equal distances from it, would
 * only come back smaller. */
static bool spans_sharp_corner(const Refiner *job, Index a, Index b) {
    const Edge one = home_of(job, a), other = home_of(job, b);
    const bool shares_a = one.a == other.a || one.a == other.b,
               shares_b = one.b == other.a || one.b == other.b;
    if (one.a == NO_INDEX || shares_a == shares_b)
        return false;
    const Point *at = job->mesh->at, corner = at[shares_a ? one.a : one.b];
    const Scaled radius = distance_between(corner, at[a]);
    return fabs(scaled_ratio(distance_between(corner, at[b]), radius) - 1) < 0.001 &&
           scaled_ratio(distance_between(at[a], at[b]), radius) < 1;
}

/* On the bisector of the shortest side: the circumcentre, or nearer, where that side is seen under
 * just more than the least angle. */
static Point off_centre(const Refiner *job, const FaceShape *shape) {
    const Point c = shape->apex, u = shape->side,
                a = job->mesh->at[origin_of(job->mesh, shape->edge)];
    const double centre = (c.x * (c.x - 1) + c.y * c.y) / (2 * c.y),
                 height = c.y > 0 && centre < job->reach ? centre : job->reach;
    return (Point){a.x + ldexp(u.x / 2 - u.y * height, shape->exponent) + 0.0,
                   a.y + ldexp(u.y / 2 + u.x * height, shape->exponent) + 0.0};
}

static bool encroaches(const Refiner *job, HalfEdge edge, Point p) {
    int exponent;
    const View view =
        view_along(scaled_vector(p, job->mesh->at[origin_of(job->mesh, edge)], &exponent),
                   scaled_vector(p, job->mesh->at[target_of(job->mesh, edge)], &exponent));
    return view.dot < view.cross * job->lens_cotangent;
}

/* Goes through the faces whose circles hold p. Returns a segment that must be split first, or else
 * NO_INDEX and a face that holds p, if there is one. */
static HalfEdge survey_cavity(Refiner *job, FaceNumber start, Point p, HalfEdge *holder) {
    const Mesh *mesh = job->mesh;
    const Point *at = mesh->at;
    size_t count = 0;
    for (unsigned k = 0; k < 3; k++)
        PUSH(job->front, count, side_of(start, k));
    *holder = side_of(start, 0);
    for (size_t i = 0; i < count && i < mesh->face_count; i++) {
        const HalfEdge edge = job->front[i], twin = twin_of(mesh, edge);
        const Point *a = &at[origin_of(mesh, edge)], *b = &at[target_of(mesh, edge)];
        const bool in_front = is_left_of(a, b, &p);
        if (is_fixed(mesh, edge)) {
            if (!in_front || encroaches(job, edge, p))
                return edge;
        } else if (!in_front || in_circle(b, a, &at[apex_of(mesh, twin)], &p)) {
            *holder = in_front ? *holder : twin;
            PUSH(job->front, count, next_side(twin));
            PUSH(job->front, count, previous_side(twin));
        }
    }
    return NO_INDEX;
}

/* False if no point could be added. */
static bool add_off_centre(Refiner *job, const FaceShape *shape) {
    Mesh *mesh = job->mesh;
    const FaceNumber face = face_of(shape->edge);
    const Point p = off_centre(job, shape);
    if (!isfinite(p.x) || !isfinite(p.y))
        return false;
    HalfEdge holder;
    const HalfEdge segment = survey_cavity(job, face, p, &holder);
    if (segment != NO_INDEX) {
        const bool split = split_segment(job, segment);
        if (split)
            shelve_if_bad(job, face);
        return split;
    }
    const Location found = mesh_locate(mesh, holder, p);
    if (found.incidence == AT_VERTEX || mesh->faces[face_of(found.edge)].label == NOT_IN_REGION ||
        (found.incidence == ON_EDGE && is_fixed(mesh, found.edge)))
        return false;
    add_point(job, p, found, (Edge){NO_INDEX, NO_INDEX});
    return true;
}

/* A large face has room for its centroid, far from every other point, whatever lies around it. */
static void add_centroid(Refiner *job, HalfEdge edge) {
    INVARIANT(job->mesh->faces[face_of(edge)].label != NOT_IN_REGION);
    const Mesh *mesh = job->mesh;
    const Point p = centroid_of(mesh->at[origin_of(mesh, edge)], mesh->at[target_of(mesh, edge)],
                                mesh->at[apex_of(mesh, edge)]);
    if (is_inside_face(mesh, edge, &p))
        add_point(job, p, (Location){edge, IN_FACE}, (Edge){NO_INDEX, NO_INDEX});
}

static LeftCause cause_to_leave(const Mesh *mesh, BadFace bad) {
    return mesh->faces[face_of(bad.edge)].label & IN_SLIVER          ? LEFT_IN_SLIVER
           : is_too_fine(mesh->at[bad.origin], mesh->at[bad.target]) ? LEFT_TOO_FINE
                                                                     : LEFT_IN_CORNER;
}

static void improve(void *context, BadFace bad) {
    Refiner *job = context;
    const Mesh *mesh = job->mesh;
    if (job->sites->row_count >= job->most_rows)
        return;
    const FaceShape shape = shape_of(mesh, face_of(bad.edge));
    const bool can_take_off_centre = cause_to_leave(mesh, bad) == LEFT_IN_CORNER;
    if (exceeds_area(job, &shape)) {
        if (!can_take_off_centre || !add_off_centre(job, &shape))
            add_centroid(job, bad.edge);
    } else if (can_take_off_centre &&
               !(is_fixed(mesh, next_side(bad.edge)) && is_fixed(mesh, previous_side(bad.edge))) &&
               !spans_sharp_corner(job, bad.origin, bad.target)) {
        add_off_centre(job, &shape);
    }
}

static void shelve_all(Refiner *job, Refinement *result) {
    const Mesh *mesh = job->mesh;
    result->bad_faces = 0;
    memset(result->left, 0, sizeof result->left);
    for (FaceNumber face = 0; face < mesh->face_count; face++) {
        if (!shelve_if_bad(job, face))
            continue;
        const HalfEdge edge = shape_of(mesh, face).edge;
        const LeftCause cause = cause_to_leave(
            mesh, (BadFace){edge, origin_of(mesh, edge), target_of(mesh, edge), 0, 0});
        result->bad_faces++;
        if (!result->left[cause]++)
            result->places[cause] = mesh->at[apex_of(mesh, edge)];
    }
}

/* Four helpers far outside, so that a border is split as any other edge is. */
static void add_frame(SiteMesh *sites) {
    const Box box = bounding_box(sites->mesh.at, sites->mesh.vertex_count);
    const double margin = breadth_of(box);
    for (int k = 0; k < 4; k++) {
        const Point p = {
            k & 1 ? MIN(box.high.x + margin, DBL_MAX) : MAX(box.low.x - margin, -DBL_MAX),
            k & 2 ? MIN(box.high.y + margin, DBL_MAX) : MAX(box.low.y - margin, -DBL_MAX)};
        const Location found = mesh_locate(&sites->mesh, 0, p);
        if (is_ghost(&sites->mesh, face_of(found.edge)))
            mesh_insert(&sites->mesh, add_site(sites, p, true), found);
    }
}

static Index count_sharp_corners(const Refiner *job) {
    const Mesh *mesh = job->mesh;
    const double tangent = tan(job->quality.angle * RADIANS_A_DEGREE);
    Index count = 0;
    for (HalfEdge edge = 0; edge < side_of(mesh->face_count, 0); edge++) {
        if (edge % 4 == 3 || !is_fixed(mesh, edge) ||
            mesh->faces[face_of(edge)].label == NOT_IN_REGION)
            continue;
        HalfEdge last = edge;
        while (!is_fixed(mesh, previous_side(last)))
            last = turn_left(mesh, last);
        const Point corner = mesh->at[origin_of(mesh, edge)];
        int exponent;
        const View view =
            view_along(scaled_vector(corner, mesh->at[target_of(mesh, edge)], &exponent),
                       scaled_vector(corner, mesh->at[apex_of(mesh, last)], &exponent));
        count += view.cross > 0 && view.cross < view.dot * tangent;
    }
    return count;
}

static double marker_of(const Refiner *job, const Cdt *old, Edge home) {
    return home.a == NO_INDEX
               ? 0
               : segment_marker(old, job->sites->row[home.a], job->sites->row[home.b]);
}

static void renew_segments(const Refiner *job, Cdt *cdt) {
    const SiteMesh *sites = job->sites;
    const Graph fixed = fixed_edges(sites);
    double *markers = cdt->markers ? NEW(double, fixed.count) : NULL;
    for (size_t i = 0; markers && i < fixed.count; i++)
        markers[i] = marker_of(
            job, cdt,
            home_of_edge(job, sites->vertex[fixed.edges[i].a], sites->vertex[fixed.edges[i].b]));
    release(cdt->segments.edges);
    release(cdt->markers);
    cdt->segments = fixed;
    cdt->markers = markers;
}

static Refiner refiner_new(SiteMesh *sites, const Material *materials, Quality quality) {
    const double angle = quality.angle * RADIANS_A_DEGREE;
    return (Refiner){.sites = sites,
                     .mesh = &sites->mesh,
                     .quality = quality,
                     .sine = sin(angle),
                     .lens_cotangent = -1 / tan(2 * MAX(angle, 0.1)),
                     .reach = 0.45 / tan(MAX(angle, 0.01) / 2),
                     .first_new = sites->mesh.vertex_count,
                     .most_rows =
                         sites->row_count + MIN(quality.most_points, MAX_POINTS - sites->row_count),
                     .materials = materials,
                     .homes = NEW(Edge, 0),
                     .bad = bad_queue_new(&sites->mesh)};
}

/* A refined mesh has about 0.75 points for each greatest area. */
double points_for_areas(const SiteMesh *sites, const Cdt *cdt, Quality quality) {
    const Point *at = sites->mesh.at;
    double count = 0;
    for (const Face *face = sites->mesh.faces; face < sites->mesh.faces + sites->mesh.face_count;
         face++) {
        const double limit =
            face->label == NOT_IN_REGION ? 0 : area_limit(cdt->materials, quality, face->label);
        if (limit > 0)
            count += scaled_ratio(
                doubled_area(at[face->corners[0]], at[face->corners[1]], at[face->corners[2]]),
                plain(limit));
    }
    return 0.75 * count / 2;
}

static void prepare_mesh(SiteMesh *sites, Quality quality) {
    fix_borders(&sites->mesh);
    mark_slivers(&sites->mesh, MAX(SLIVER_RATIO, (double)quality.most_points / POINTS_A_RATIO));
    fix_borders(&sites->mesh);
    if (sites->mesh.face_count)
        add_frame(sites);
}

Refinement refine_mesh(SiteMesh *sites, Cdt *cdt, double **heights, Quality quality) {
    Mesh *mesh = &sites->mesh;
    prepare_mesh(sites, quality);
    Mesh surface = *mesh;
    if (*heights && mesh->face_count)
        surface.faces =
            memcpy(NEW(Face, mesh->face_count), mesh->faces, mesh->face_count * sizeof(Face));
    Refiner job = refiner_new(sites, cdt->materials, quality);
    const Index first_row = sites->row_count;
    Refinement result = {.sharp_corners = count_sharp_corners(&job)};
    for (Index before = NO_INDEX; before != sites->row_count;) {
        before = sites->row_count;
        shelve_all(&job, &result);
        bad_queue_work_off(&job.bad, improve, &job);
    }
    for (FaceNumber face = 0; face < mesh->face_count; face++)
        mesh->faces[face].label &= ~IN_SLIVER;
    result.exhausted = result.bad_faces && sites->row_count == job.most_rows;
    result.markers = NEW(double, sites->row_count - first_row);
    for (Index row = first_row; row < sites->row_count; row++)
        result.markers[row - first_row] = marker_of(&job, cdt, home_of(&job, sites->vertex[row]));
    if (*heights && mesh->face_count)
        lift_new_rows(sites, surface, job.homes, heights);
    renew_segments(&job, cdt);
    bad_queue_release(&job.bad);
    RELEASE_ALL(job.homes, job.front);
    return result;
}
