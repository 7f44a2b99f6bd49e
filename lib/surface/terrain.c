/* The natural neighbours of a point are the corners of the faces whose circles hold it, as far as
 * it can see them past the segments. The nearest vertex in sight is one of them. */
#include "surface/terrain.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/linear.h"
#include "exact/bisectors.h"
#include "exact/lengths.h"
#include "exact/morton_order.h"
#include "exact/predicates.h"

Terrain terrain_of(SiteMesh *sites, const double *heights, Interpolation interpolation) {
    if (interpolation != BY_LINEAR)
        fix_borders(&sites->mesh);
    const Terrain terrain = {sites->mesh, NEW(double, sites->mesh.vertex_count), interpolation,
                             NEW_ZEROED(atomic_bool, 1), sites->row};
    for (Index vertex = 0; vertex < sites->mesh.vertex_count; vertex++)
        terrain.heights[vertex] = sites->row[vertex] == NO_INDEX ? 0 : heights[sites->row[vertex]];
    sites->mesh = (Mesh){0};
    sites->row = NULL;
    site_mesh_release(sites);
    return terrain;
}

void terrain_release(Terrain *terrain) {
    release(terrain->rows);
    mesh_release(&terrain->mesh);
    release(terrain->heights);
    release(terrain->was_coarse);
}

static bool is_within_cavity(const Mesh *mesh, HalfEdge side, const Point *p) {
    count_steps(1);
    return !is_fixed(mesh, side) &&
           in_circle(&mesh->at[target_of(mesh, side)], &mesh->at[origin_of(mesh, side)],
                     &mesh->at[apex_of(mesh, twin_of(mesh, side))], p);
}

/* Adds the three sides of a face, starting with one. If it was entered there, that is no rim. */
static void add_face(Probe *probe, size_t *count, HalfEdge side) {
    const bool was_entered = *count > 0;
    for (int k = 0; k < 3; k++, side = next_side(side))
        PUSH(probe->sides, *count, (CavitySide){side, k || !was_entered});
}

/* In a great cavity, a side that p sees under less than about a degree is taken for the rim. */
static bool is_left_coarse(const Terrain *terrain, HalfEdge side, size_t faces, Point p) {
    const Mesh *mesh = &terrain->mesh;
    if (faces < EXACT_NEIGHBOURS)
        return false;
    const View view =
        view_from(p, mesh->at[origin_of(mesh, side)], mesh->at[target_of(mesh, side)]);
    if (!(view.cross > 0 && (faces > 4 * EXACT_NEIGHBOURS || view.cross < view.dot / 64)))
        return false;
    if (!*terrain->was_coarse)
        *terrain->was_coarse = true;
    return true;
}

/* Lists the sides of those faces, breadth first. */
static size_t list_cavity(const Terrain *terrain, Probe *probe, FaceNumber face, Point p) {
    const Mesh *mesh = &terrain->mesh;
    size_t count = 0;
    add_face(probe, &count, side_of(face, 0));
    for (size_t i = 0; i < count && i < 3 * (size_t)mesh->face_count; i++) {
        const CavitySide side = probe->sides[i];
        if (side.on_rim && is_within_cavity(mesh, side.edge, &p) &&
            !is_left_coarse(terrain, side.edge, count / 3, p)) {
            probe->sides[i].on_rim = false;
            add_face(probe, &count, twin_of(mesh, side.edge));
        }
    }
    return count;
}

/* Whether all that p sees through a side is surely further away than a point. The side's own ends
 * are no nearer than that, so only its inside can be. */
static bool hides_nothing_nearer(const Mesh *mesh, HalfEdge side, Point p, Point best) {
    const Point a = mesh->at[origin_of(mesh, side)], b = mesh->at[target_of(mesh, side)];
    const View view = view_from(p, a, b);
    const double cross = view.cross - CROSS_ERROR * view.size,
                 bound = rounded_squared_length(a, b) * rounded_squared_length(p, best);
    return (cross > 0 && is_trusty_square(bound) && cross * cross > bound * (1 + 0x1p-40)) ||
           dot_sign(a, b, a, p) <= 0 || dot_sign(b, a, b, p) <= 0;
}

/* Searches the cavity only as far as it may hold a nearer vertex. */
static double nearest_height(const Terrain *terrain, Probe *probe, FaceNumber face, Point p) {
    const Mesh *mesh = &terrain->mesh;
    Index best = mesh->faces[face].corners[0];
    size_t count = 0, weighed = 0;
    add_face(probe, &count, side_of(face, 0));
    for (size_t i = 0; i < count && i < 3 * (size_t)mesh->face_count; i++) {
        for (; weighed < count; weighed++) {
            const Index vertex = origin_of(mesh, probe->sides[weighed].edge);
            best = vertex != best && is_nearer(p, mesh->at[vertex], mesh->at[best]) ? vertex : best;
        }
        const CavitySide side = probe->sides[i];
        if (side.on_rim && is_within_cavity(mesh, side.edge, &p) &&
            !hides_nothing_nearer(mesh, side.edge, p, mesh->at[best]))
            add_face(probe, &count, twin_of(mesh, side.edge));
    }
    return terrain->heights[best];
}

static Point seen_from(Point p, Point q) {
    return (Point){q.x - p.x, q.y - p.y};
}

static double cross_of(Point u, Point v) {
    return u.x * v.y - u.y * v.x;
}

/* The centre of the circle through the origin, u and v. */
static Point centre_through(Point u, Point v) {
    const double uu = u.x * u.x + u.y * u.y, vv = v.x * v.x + v.y * v.y, twice = 2 * cross_of(u, v);
    return (Point){(uu * v.y - vv * u.y) / twice, (vv * u.x - uu * v.x) / twice};
}

/* Sums over the neighbours, each times its weight. Places are relative to the point. */
typedef struct {
    double weight, height;
    Point place;
    double reach;
} Weighing;

static void weigh(Weighing *sum, double weight, Point place, double height) {
    *sum = (Weighing){sum->weight + weight,
                      sum->height + weight * height,
                      {sum->place.x + weight * place.x, sum->place.y + weight * place.y},
                      MIN(sum->reach, fabs(place.x) + fabs(place.y))};
}

/* Sibson's weight is the area that p's cell would take from a neighbour's. The shoelace formula
 * splits it among the sides: each adds the piece of its bisector from its face's centre to its
 * middle or, on the rim, to the new corner. Those weights must give p back; NaN if they do not. */
static double natural_height(const Terrain *terrain, Probe *probe, FaceNumber face, Point p) {
    const Mesh *mesh = &terrain->mesh;
    const size_t count = list_cavity(terrain, probe, face, p);
    const double base = terrain->heights[mesh->faces[face].corners[0]];
    Weighing sum = {.reach = INFINITY};
    Point centre = {0, 0};
    for (size_t i = 0; i < count; i++) {
        const HalfEdge side = probe->sides[i].edge;
        const Index from = origin_of(mesh, side), to = target_of(mesh, side);
        const Point a = seen_from(p, mesh->at[from]), b = seen_from(p, mesh->at[to]);
        if (i % 3 == 0) {
            centre = centre_through(seen_from(mesh->at[from], mesh->at[to]),
                                    seen_from(mesh->at[from], mesh->at[apex_of(mesh, side)]));
            centre = (Point){centre.x + a.x, centre.y + a.y};
        }
        const bool on_rim = probe->sides[i].on_rim;
        const Point end = on_rim ? centre_through(a, b) : (Point){(a.x + b.x) / 2, (a.y + b.y) / 2};
        const double along_bisector = cross_of(end, centre);
        weigh(&sum, along_bisector + (on_rim ? cross_of(a, end) / 2 : 0), a,
              terrain->heights[from] - base);
        weigh(&sum, -along_bisector + (on_rim ? cross_of(end, b) / 2 : 0), b,
              terrain->heights[to] - base);
    }
    return fabs(sum.place.x) + fabs(sum.place.y) < 0x1p-26 * sum.reach * sum.weight
               ? base + sum.height / sum.weight
               : NAN;
}

/* The corners start with the least row, as in a stream, so that a tile rounds as the whole does. */
static double linear_height(const Terrain *terrain, FaceNumber face, Point p) {
    const Index *corners = terrain->mesh.faces[face].corners;
    int first = 0;
    for (int k = 1; k < 3; k++)
        first = terrain->rows[corners[k]] < terrain->rows[corners[first]] ? k : first;
    Point places[3];
    double heights[3];
    for (int k = 0; k < 3; k++) {
        places[k] = terrain->mesh.at[corners[(first + k) % 3]];
        heights[k] = terrain->heights[corners[(first + k) % 3]];
    }
    return height_in_triangle(places, heights, p);
}

double terrain_height(const Terrain *terrain, Probe *probe, FaceNumber face, Point p) {
    INVARIANT(terrain->mesh.faces[face].label != NOT_IN_REGION);
    const Mesh *mesh = &terrain->mesh;
    bool is_linear = terrain->interpolation == BY_LINEAR;
    for (HalfEdge side = side_of(face, 0); side < side_of(face, 3) && !is_linear; side++) {
        const Point *origin = &mesh->at[origin_of(mesh, side)];
        is_linear = same_point(*origin, p) ||
                    (terrain->interpolation == BY_NATURAL && is_fixed(mesh, side) &&
                     !orientation(origin, &mesh->at[target_of(mesh, side)], &p));
    }
    if (!is_linear) {
        const double height =
            (terrain->interpolation == BY_NEAREST ? nearest_height : natural_height)(terrain, probe,
                                                                                     face, p);
        if (isfinite(height))
            return height;
    }
    return linear_height(terrain, face, p);
}

/* A face of the region that has this place in or on it, or NO_INDEX. */
static FaceNumber region_face(const Mesh *mesh, Location found) {
    HalfEdge edge = found.edge;
    do {
        if (mesh->faces[face_of(edge)].label != NOT_IN_REGION)
            return face_of(edge);
        edge = next_around(mesh, found, edge);
    } while (edge != found.edge);
    return NO_INDEX;
}

typedef struct {
    const Terrain *terrain;
    Sequence queries;
    double *heights;
} Sampling;

static void sample_slice(void *context, Slice slice) {
    const Sampling *job = context;
    const Mesh *mesh = &job->terrain->mesh;
    Location found = {0, IN_FACE};
    Probe probe = {0};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Point p = job->queries.at[i];
        PREFETCH(&job->heights[job->queries.number[MIN(i + 4, slice.hi - 1)]]);
        FaceNumber face = NO_INDEX;
        if (mesh->face_count) {
            found = mesh_locate(mesh, found.edge, p);
            face = region_face(mesh, found);
        }
        job->heights[job->queries.number[i]] =
            face == NO_INDEX ? NAN : terrain_height(job->terrain, &probe, face, p);
    }
    release(probe.sides);
}

double *sample_terrain(const Terrain *terrain, Sites *queries) {
    Sampling job = {terrain, z_sort(queries->at, NULL, queries->count),
                    NEW(double, queries->count)};
    parallel_slices(queries->count, sample_slice, &job);
    drop_duplicates(&job.queries, queries);
    sequence_release(&job.queries);
    return job.heights;
}
