/* The two triangulations are overlaid. Each triangle of the first spreads through the faces of the
 * second that it meets, which exact predicates decide. Where it meets one, both surfaces are
 * planes: so the piece is convex, and their difference is linear on it. The piece is split where
 * that is 0.
 *
 * Pieces are measured from a corner of their triangle, so large coordinates cost no digits. */
#include "surface/volumes.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "base/word_map.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/linear.h"
#include "exact/morton_order.h"
#include "exact/predicates.h"
#include "surface/overlap.h"

/* All that is linear on a piece. The weights are those of the corners of the face under it. */
enum { PLACE_X, PLACE_Y, HEIGHT, FIRST_WEIGHT, PIECE_VALUES = FIRST_WEIGHT + 3 };

/* A cut adds one corner, but rounding can make a sliver wavy. Corners beyond these are dropped. */
enum { MOST_CORNERS = 20 };

typedef struct {
    double corners[MOST_CORNERS][PIECE_VALUES];
    int count;
} Shard;

typedef struct {
    Relief surface;
    const Terrain *terrain; /* or NULL, for the */
    double level;
    Box window;
    Sequence centres; /* of the triangles, in Z order, so that each starts near the last */
    Volumes *sums;    /* of each slice, which makes the total the same for any threads */
} VolumeOverlay;

enum { FEW_FACES = SIZED(16, 2) };

/* Its corners are fetched as soon as it is reached, so that they have arrived when its turn comes.
 */
typedef struct {
    const Face *face;
    RaisedTriangle raised; /* if it is in the region */
} WaitingFace;

/* One thread's way through the terrain. */
typedef struct {
    const VolumeOverlay *job;
    Point corners[3];      /* of the present triangle */
    Shard whole;           /* its part in the window */
    bool is_cut;           /* by that */
    RaisedTriangle raised; /* if it is not */
    HalfEdge near;
    WaitingFace *waiting; /* all that were reached from this triangle */
    size_t waiting_count;
    FaceNumber first_reached[FEW_FACES]; /* the numbers of the first; then NO_INDEX */
    WordMap reached; /* for any further face, the latest stamp under which it was */
    uint64_t stamp;
    Volumes sum;
} Spread;

/* Keeps the part where sign * (value - border) is not negative. */
static void cut_shard(const Shard *from, int value, double sign, double border, Shard *to) {
    to->count = 0;
    for (int i = 0; i < from->count && to->count + 2 <= MOST_CORNERS; i++) {
        const double *a = from->corners[i], *b = from->corners[i + 1 < from->count ? i + 1 : 0];
        const double here = sign * (a[value] - border), there = sign * (b[value] - border);
        if (here >= 0)
            memcpy(to->corners[to->count++], a, sizeof *from->corners);
        if ((here > 0 && there < 0) || (here < 0 && there > 0)) {
            const double share = here / (here - there);
            double *crossing = to->corners[to->count++];
            for (int k = 0; k < PIECE_VALUES; k++)
                crossing[k] = a[k] + share * (b[k] - a[k]);
            crossing[value] = border;
        }
    }
}

typedef struct {
    double area, volume;
} Prism;

/* The volume is the integral of the height. */
static Prism measure_shard(const Shard *shard) {
    Prism prism = {0};
    const double *a = shard->corners[0];
    for (int i = 2; i < shard->count; i++) {
        const double *b = shard->corners[i - 1], *c = shard->corners[i];
        const double area = ((b[PLACE_X] - a[PLACE_X]) * (c[PLACE_Y] - a[PLACE_Y]) -
                             (b[PLACE_Y] - a[PLACE_Y]) * (c[PLACE_X] - a[PLACE_X])) /
                            2;
        prism.area += area;
        prism.volume += area * (a[HEIGHT] + b[HEIGHT] + c[HEIGHT]) / 3;
    }
    return prism;
}

/* The heights are now the differences. */
static void add_shard(Volumes *sum, const Shard *shard) {
    bool has_above = false, has_below = false;
    for (int i = 0; i < shard->count; i++) {
        has_above |= shard->corners[i][HEIGHT] > 0;
        has_below |= shard->corners[i][HEIGHT] < 0;
    }
    const Prism whole = measure_shard(shard);
    sum->area += whole.area;
    if (!has_above || !has_below) {
        sum->above += has_above ? fabs(whole.volume) : 0;
        sum->below += has_below ? fabs(whole.volume) : 0;
        return;
    }
    Shard part;
    cut_shard(shard, HEIGHT, 1, 0, &part);
    sum->above += fabs(measure_shard(&part).volume);
    cut_shard(shard, HEIGHT, -1, 0, &part);
    sum->below += fabs(measure_shard(&part).volume);
}

/* A window's neighbour starts at the next double, and nothing may fall between them. */
static void start_triangle(Spread *spread, Triangle triangle) {
    const Relief *surface = &spread->job->surface;
    const Index rows[] = {triangle.a, triangle.b, triangle.c};
    const Point origin = surface->at[triangle.a];
    Shard *whole = &spread->whole, cut;
    whole->count = 3;
    for (int i = 0; i < 3; i++) {
        const Point p = surface->at[rows[i]];
        spread->corners[i] = p;
        const double values[PIECE_VALUES] = {p.x - origin.x, p.y - origin.y,
                                             surface->heights[rows[i]] - spread->job->level};
        memcpy(whole->corners[i], values, sizeof values);
        spread->raised.x[i] = values[PLACE_X];
        spread->raised.y[i] = values[PLACE_Y];
        spread->raised.height[i] = values[HEIGHT] - whole->corners[0][HEIGHT];
    }
    const Box window = spread->job->window;
    spread->is_cut =
        !(box_holds(window, spread->corners[0]) && box_holds(window, spread->corners[1]) &&
          box_holds(window, spread->corners[2]));
    if (!spread->is_cut)
        return;
    for (int axis = 0; axis < 2; axis++) {
        cut_shard(whole, axis, 1, AXIS(window.low, axis) - AXIS(origin, axis), &cut);
        cut_shard(&cut, axis, -1, nextafter(AXIS(window.high, axis), DBL_MAX) - AXIS(origin, axis),
                  whole);
    }
}

/* The weights are not negative, so the terrain's height stays among its corners' even on a sliver.
 */
static void subtract_face(Shard *shard, const double heights[3]) {
    for (int i = 0; i < shard->count; i++) {
        double *corner = shard->corners[i], weights[3], total = 0, height = heights[0];
        for (int k = 0; k < 3; k++) {
            weights[k] = MAX(corner[FIRST_WEIGHT + k], 0);
            total += weights[k];
        }
        if (total > 0)
            height = weights[0] / total * heights[0] + weights[1] / total * heights[1] +
                     weights[2] / total * heights[2];
        corner[HEIGHT] -= within_heights(heights, height);
    }
}

static void add_face(Spread *spread, const Face *face) {
    const Terrain *terrain = spread->job->terrain;
    Point corners[3];
    for (int k = 0; k < 3; k++)
        corners[k] = vector_between(spread->corners[0], terrain->mesh.at[face->corners[k]]);
    Shard *whole = &spread->whole, one, other;
    for (int i = 0; i < whole->count; i++) {
        const Point p = {whole->corners[i][PLACE_X], whole->corners[i][PLACE_Y]};
        for (int k = 0; k < 3; k++)
            whole->corners[i][FIRST_WEIGHT + k] =
                view_from(p, corners[(k + 1) % 3], corners[(k + 2) % 3]).cross;
    }
    cut_shard(whole, FIRST_WEIGHT, 1, 0, &one);
    cut_shard(&one, FIRST_WEIGHT + 1, 1, 0, &other);
    cut_shard(&other, FIRST_WEIGHT + 2, 1, 0, &one);
    if (face->label == NOT_IN_REGION) {
        spread->sum.uncovered += fabs(measure_shard(&one).area);
        return;
    }
    const double *heights = terrain->heights;
    subtract_face(&one, (double[]){heights[face->corners[0]], heights[face->corners[1]],
                                   heights[face->corners[2]]});
    add_shard(&spread->sum, &one);
}

static HOT_INLINE void raise_face(const Spread *spread, WaitingFace *waiting) {
    const Terrain *terrain = spread->job->terrain;
    FULLY_UNROLLED
    for (int k = 0; k < 3; k++) {
        const Index vertex = waiting->face->corners[k];
        const Point corner = vector_between(spread->corners[0], terrain->mesh.at[vertex]);
        waiting->raised.x[k] = corner.x;
        waiting->raised.y[k] = corner.y;
        waiting->raised.height[k] = terrain->heights[vertex] - spread->whole.corners[0][HEIGHT];
    }
}

static HOT_INLINE void reach_face(Spread *spread, FaceNumber face) {
    unsigned matches = 0;
    for (size_t i = 0; i < FEW_FACES; i++) /* a loop of fixed length becomes vector code */
        matches += spread->first_reached[i] == face;
    if (matches)
        return;
    if (spread->waiting_count < FEW_FACES)
        spread->first_reached[spread->waiting_count] = face;
    else if (word_map_get(&spread->reached, face) == spread->stamp)
        return;
    else
        word_map_put(&spread->reached, face, spread->stamp);
    RESERVE(spread->waiting, spread->waiting_count + 1);
    WaitingFace *next = &spread->waiting[spread->waiting_count++];
    next->face = &spread->job->terrain->mesh.faces[face];
    if (next->face->label != NOT_IN_REGION)
        raise_face(spread, next);
}

/* False if the face needs more care. */
static bool visit_quickly(Spread *spread, const WaitingFace *waiting) {
    const Face *face = waiting->face;
    if (spread->is_cut || face->label == NOT_IN_REGION)
        return false;
    const unsigned crossing_sides = add_overlap(&spread->raised, &waiting->raised, &spread->sum);
    for (uint64_t left = crossing_sides % NOT_GENERAL; left; left &= left - 1)
        reach_face(spread, face_of(face->twins[lowest_bit(left)]));
    return crossing_sides != NOT_GENERAL;
}

/* Two convex shapes share no inside just if the line of a side has one of them wholly beyond it. */
static void visit_face(Spread *spread, const WaitingFace *waiting) {
    const Mesh *mesh = &spread->job->terrain->mesh;
    const Face *face = waiting->face;
    count_steps(1);
    if (visit_quickly(spread, waiting))
        return;
    const Point *own = spread->corners;
    /* For each corner of the face, a bit for each side that has it on its left. */
    unsigned inside[3] = {0};
    bool is_met = true, is_cut[3];
    for (int k = 0; k < 3; k++) {
        const Point *from = &mesh->at[face->corners[k]],
                    *to = &mesh->at[face->corners[(k + 1) % 3]];
        bool has_left = false, has_right = false;
        for (int i = 0; i < 3; i++) {
            const int side = orientation(from, to, &own[i]);
            has_left |= side > 0;
            has_right |= side < 0;
            inside[k] |= (unsigned)is_left_of(&own[i], &own[(i + 1) % 3], from) << i;
        }
        is_met &= has_left;
        is_cut[k] = has_left && has_right;
    }
    if (!is_met || (inside[0] | inside[1] | inside[2]) != 7)
        return;
    for (int k = 0; k < 3; k++)
        if (is_cut[k] && (inside[k] | inside[(k + 1) % 3]) == 7)
            reach_face(spread, face_of(face->twins[k]));
    add_face(spread, face);
}

/* Some face at the centre meets the triangle; or at a corner, if rounding has put the centre
 * outside. */
static void spread_triangle(Spread *spread, Point centre) {
    const Mesh *mesh = &spread->job->terrain->mesh;
    const Point *own = spread->corners;
    const bool is_inside = is_left_of(&own[0], &own[1], &centre) &&
                           is_left_of(&own[1], &own[2], &centre) &&
                           is_left_of(&own[2], &own[0], &centre);
    const Location start = mesh_locate(mesh, spread->near, is_inside ? centre : own[0]);
    spread->near = start.edge;
    spread->stamp++;
    spread->waiting_count = 0;
    memset(spread->first_reached, 0xff, sizeof spread->first_reached);
    HalfEdge edge = start.edge;
    do {
        reach_face(spread, face_of(edge));
        edge = next_around(mesh, start, edge);
    } while (edge != start.edge);
    /* First come, first served: the next face then seldom waits for the arithmetic of this one. */
    for (size_t next = 0; next < spread->waiting_count; next++)
        visit_face(spread, &spread->waiting[next]);
}

static HOT_INLINE void fetch_triangles(const VolumeOverlay *job, size_t i, size_t last) {
    const Triangle *triangles = job->surface.dt->triangles;
    PREFETCH(&triangles[job->centres.number[MIN(i + PREFETCH_DISTANCE, last)]]);
    const Triangle soon = triangles[job->centres.number[MIN(i + 3, last)]];
    const Index rows[] = {soon.a, soon.b, soon.c};
    for (int k = 0; k < 3; k++) {
        PREFETCH(&job->surface.at[rows[k]]);
        PREFETCH(&job->surface.heights[rows[k]]);
    }
}

static void overlay_slice(void *context, Slice slice) {
    const VolumeOverlay *job = context;
    const Relief *surface = &job->surface;
    Spread spread = {.job = job};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        if (job->terrain)
            fetch_triangles(job, i, slice.hi - 1);
        start_triangle(&spread, surface->dt->triangles[job->terrain ? job->centres.number[i] : i]);
        if (spread.whole.count < 3)
            continue;
        if (job->terrain)
            spread_triangle(&spread, job->centres.at[i]);
        else
            add_shard(&spread.sum, &spread.whole);
    }
    job->sums[slice.index] = spread.sum;
    release(spread.waiting);
    word_map_release(&spread.reached);
}

static Volumes run_overlay(VolumeOverlay job) {
    const size_t count = job.surface.dt->triangle_count;
    job.sums = NEW(Volumes, slice_count(count));
    parallel_slices(count, overlay_slice, &job);
    Volumes total = {0};
    for (const Volumes *sum = job.sums; sum < job.sums + slice_count(count); sum++) {
        total.area += sum->area;
        total.above += sum->above;
        total.below += sum->below;
        total.uncovered += sum->uncovered;
    }
    release(job.sums);
    return total;
}

Volumes volumes_over_level(Relief surface, double level, Box window) {
    return run_overlay((VolumeOverlay){.surface = surface, .level = level, .window = window});
}

/* With four far corners the mesh covers every triangle, and no walk meets its hull. */
static void surround(Mesh *mesh, Box bounds) {
    const double reach = 2 * MAX(MAX(fabs(bounds.low.x), fabs(bounds.high.x)),
                                 MAX(fabs(bounds.low.y), fabs(bounds.high.y)));
    fix_borders(mesh);
    for (int k = 0; k < 4; k++) {
        const Point corner = {k & 1 ? reach : -reach, k & 2 ? reach : -reach};
        const Location location = mesh_locate(mesh, 0, corner);
        mesh_insert(mesh, mesh_add_vertex(mesh, corner), location);
    }
}

static Sequence sorted_centres(Relief surface) {
    Point *centres = NEW(Point, surface.dt->triangle_count);
    for (Index i = 0; i < surface.dt->triangle_count; i++) {
        const Triangle t = surface.dt->triangles[i];
        const Point a = surface.at[t.a], b = surface.at[t.b], c = surface.at[t.c];
        centres[i] = (Point){(a.x + b.x + c.x) / 3 + 0.0, (a.y + b.y + c.y) / 3 + 0.0};
    }
    const Sequence sorted = z_sort(centres, NULL, surface.dt->triangle_count);
    release(centres);
    return sorted;
}

Volumes volumes_over_terrain(Relief surface, Terrain *terrain, Box bounds, Box window) {
    surround(&terrain->mesh, bounds);
    Sequence centres = sorted_centres(surface);
    const Volumes total = run_overlay((VolumeOverlay){
        .surface = surface, .terrain = terrain, .window = window, .centres = centres});
    sequence_release(&centres);
    return total;
}
