/* A line enters a triangle by the side that runs from above its level to below, and leaves by the
 * one that runs back up. Only the triangles that some level crosses are linked. */
#include "surface/isolines.h"

#include "base/memory.h"
#include "base/threads.h"
#include "delaunay/linear.h"
#include "delaunay/twins.h"

#include <math.h>

typedef struct {
    const Point *at;
    const double *heights, *levels;
    Index level_count;
    Index *bands; /* for each row, how many levels are at or below it */
    Triangle *triangles;
    HalfEdge *twins;
    Index *traced; /* for each triangle, 1 + the last level that went through it */
    Index level;
    Isolines *result;
} Contouring;

static void find_bands(void *context, Slice slice) {
    const Contouring *job = context;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        Index lo = 0;
        for (Index hi = job->level_count; lo < hi;) {
            const Index i = lo + (hi - lo) / 2;
            const bool above = job->heights[row] >= job->levels[i];
            lo = above ? i + 1 : lo;
            hi = above ? hi : i;
        }
        job->bands[row] = lo;
    }
}

static bool starts_above(const Contouring *job, HalfEdge side) {
    return job->bands[start_of_side(job->triangles, side)] > job->level;
}

static HalfEdge crossed_side(const Contouring *job, Index triangle, bool entering) {
    HalfEdge side = side_of(triangle, 0);
    while (starts_above(job, side) != entering || starts_above(job, next_side(side)) == entering)
        side++;
    return side;
}

static bool starts_at_level(const Contouring *job, HalfEdge side) {
    return job->heights[start_of_side(job->triangles, side)] == job->levels[job->level];
}

/* A ridge that is exactly at the level has no width, and would be run once from either side. The
 * line skips it, and goes on where it would have come back. */
static HalfEdge way_out(const Contouring *job, HalfEdge entered) {
    const HalfEdge ridge = previous_side(entered), twin = job->twins[ridge];
    if (twin != NO_INDEX && starts_at_level(job, entered) && starts_at_level(job, ridge) &&
        !starts_above(job, previous_side(twin)))
        return previous_side(twin);
    return crossed_side(job, face_of(entered), false);
}

static void add_crossing_on(const Contouring *job, HalfEdge side, size_t start) {
    Index low = start_of_side(job->triangles, side),
          high = start_of_side(job->triangles, next_side(side));
    if (starts_above(job, side))
        SWAP(Index, low, high);
    const double from = job->heights[low], to = job->heights[high], level = job->levels[job->level],
                 share = isfinite(to - from) ? (level - from) / (to - from)
                                             : (level / 2 - from / 2) / (to / 2 - from / 2);
    const Point p = {blend(job->at[low].x, job->at[high].x, share) + 0.0,
                     blend(job->at[low].y, job->at[high].y, share) + 0.0};
    Isolines *result = job->result;
    if (result->vertex_count == start || !same_point(result->vertices[result->vertex_count - 1], p))
        PUSH(result->vertices, result->vertex_count, p);
}

static void trace_line(const Contouring *job, HalfEdge entered) {
    Isolines *result = job->result;
    const size_t start = result->vertex_count;
    add_crossing_on(job, entered, start);
    while (entered != NO_INDEX && job->traced[face_of(entered)] <= job->level) {
        job->traced[face_of(entered)] = job->level + 1;
        const HalfEdge left = way_out(job, entered);
        add_crossing_on(job, left, start);
        entered = job->twins[left];
    }
    if (result->vertex_count - start > 1)
        PUSH(result->lines, result->count,
             (Isoline){job->levels[job->level], start, result->vertex_count - start});
    else
        result->vertex_count = start;
}

typedef union {
    struct {
        uint64_t level;
        Index triangle;
    };
    Keyed keyed;
} CrossedTriangle;

/* The lines that start at the border come first; what is left is closed. */
static void trace_level(const Contouring *job, const CrossedTriangle *crossed, size_t count) {
    for (int closed = 0; closed < 2; closed++)
        for (size_t i = 0; i < count; i++) {
            if (job->traced[crossed[i].triangle] > job->level)
                continue;
            const HalfEdge entered = crossed_side(job, crossed[i].triangle, true);
            if (closed || job->twins[entered] == NO_INDEX)
                trace_line(job, entered);
        }
}

bool trace_isolines(const Sites *sites, const double *heights, const Triangulation *dt,
                    const double *levels, Index level_count, Isolines *isolines, Fault *fault) {
    *isolines = (Isolines){0};
    Contouring job = {.at = sites->at,
                      .heights = heights,
                      .levels = levels,
                      .level_count = level_count,
                      .bands = NEW(Index, sites->count),
                      .triangles = NEW(Triangle, 0),
                      .result = isolines};
    parallel_slices(sites->count, find_bands, &job);
    CrossedTriangle *crossed = NEW(CrossedTriangle, 0);
    size_t crossings = 0;
    Index count = 0;
    for (const Triangle *t = dt->triangles; t < dt->triangles + dt->triangle_count; t++) {
        const Index a = job.bands[t->a], b = job.bands[t->b], c = job.bands[t->c];
        for (Index level = MIN(a, MIN(b, c)); level < MAX(a, MAX(b, c)); level++)
            PUSH(crossed, crossings, (CrossedTriangle){.level = level, .triangle = count});
        if (a != b || a != c)
            PUSH(job.triangles, count, *t);
    }
    sort_keyed(AS_KEYED(crossed), crossings);
    job.twins = find_twins(job.triangles, count, sites->count);
    job.traced = NEW_ZEROED(Index, count);
    const bool valid =
        job.twins || FAULT(fault, "triangles", WHOLE_SECTION, "two triangles overlap");
    for (size_t lo = 0, hi; valid && lo < crossings; lo = hi) {
        hi = end_of_equal_keys(AS_KEYED(crossed), lo, crossings);
        job.level = (Index)crossed[lo].level;
        trace_level(&job, crossed + lo, hi - lo);
    }
    RELEASE_ALL(job.bands, job.triangles, job.twins, job.traced, crossed);
    return valid;
}

/* Rounded to 15 digits of its terms, which makes 3 times 0.1 the double that 0.3 is. */
static double spaced_level(double base, double step) {
    double scale = 1;
    while (scale < 1e22 && MAX(fabs(base), fabs(step)) * scale < 1e14)
        scale *= 10;
    return scale > 1 && scale < 1e22 ? round((base + step) * scale) / scale + 0.0 : base + step;
}

double *spaced_levels(double base, double interval, double low, double high, Index most,
                      Index *count) {
    const double first = floor((low - base) / interval), last = ceil((high - base) / interval);
    *count = 0;
    if (!(last - first < most))
        return NULL;
    double *levels = NEW(double, (size_t)(last - first) + 1);
    for (; *count <= last - first; ++*count) {
        levels[*count] = spaced_level(base, (first + *count) * interval);
        if (*count && levels[*count] <= levels[*count - 1]) {
            release(levels);
            return NULL;
        }
    }
    return levels;
}

void isolines_release(Isolines *isolines) {
    release(isolines->lines);
    release(isolines->vertices);
}
