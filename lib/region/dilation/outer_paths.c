#include "region/dilation/outer_paths.h"

#include "base/memory.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"

#include <math.h>

/* The half width of a disc's arc within 45 degrees of the bearing, in radii, rounded up. */
#define CONE 0.71

enum { ATOM_LEVELS = 2 };

/* A convex corner in the frame of a path, which shows from y = from to y = to. */
typedef struct {
    Point at;
    const Side *side;
    double from, to;
} PathCorner;

typedef struct {
    OuterPaths *paths;
    double radius, slack;
    int strip_level;
} PathTracing;

static uint64_t strip_of(const PathTracing *job, double ordinate) {
    return (uint64_t)(ordinate + 0.5 + (double)MOST_PIXELS_ACROSS) >> job->strip_level;
}

/* The corners that face a bearing, strip by strip, by y, and the furthest out first. */
static PathCorner *sorted_corners(const PathTracing *job, Bearing turn, size_t *count) {
    const Outline *outline = job->paths->outline;
    PathCorner *found = NEW(PathCorner, 0);
    for (const Side *side = outline->sides; side < outline->sides + outline->count; side++)
        if (side->ends_convex && (side->turn == turn || (side->turn + 1) % 4 == turn))
            PUSH(found, *count,
                 (PathCorner){turned(side_corner(side), turn_back(turn)), side, 0, 0});
    Keyed *items = NEW(Keyed, *count);
    for (int pass = 0; pass < 3; pass++) {
        for (size_t i = 0; i < *count; i++) {
            const Index place = pass ? items[i].a : (Index)i;
            const Point at = found[place].at;
            items[i] =
                (Keyed){pass == 2 ? strip_of(job, at.x) : order_key(pass ? at.y : -at.x), place, 0};
        }
        sort_keyed(items, *count);
    }
    PathCorner *sorted = NEW(PathCorner, *count);
    for (size_t i = 0; i < *count; i++)
        sorted[i] = found[items[i].a];
    release(items);
    release(found);
    return sorted;
}

/* The y from which the upper of two discs of a strip is the outer one. */
static double handover(const PathTracing *job, Point lower, Point upper) {
    const double first = upper.y - CONE * job->radius, last = lower.y + CONE * job->radius;
    if (first >= last)
        return first;
    const double crossing = lens_tip(lower, upper, -1, job->radius).y.value;
    return MIN(MAX(crossing, first), last);
}

static void set_rival(const PathTracing *job, Bearing turn, const PathCorner *corner, int above,
                      const PathCorner *rival) {
    job->paths->rivals[corner->side - job->paths->outline->sides]
        .sides[corner->side->turn == turn][above] = rival->side;
}

/* The paper's scan: each new disc pops those off the path that it hides. */
static void scan_strip(const PathTracing *job, Bearing turn, PathCorner *corners, size_t count,
                       Index *path) {
    for (size_t i = 0, height = 0; i < count; i++) {
        PathCorner *corner = &corners[i];
        corner->from = corner->at.y - CONE * job->radius;
        corner->to = corner->at.y + CONE * job->radius;
        if (height && corners[path[height - 1]].at.y == corner->at.y) {
            set_rival(job, turn, corner, 0, &corners[path[height - 1]]);
            corner->to = -INFINITY;
            continue;
        }
        for (; height; height--) {
            PathCorner *top = &corners[path[height - 1]];
            corner->from = handover(job, top->at, corner->at);
            top->to = MIN(top->to, corner->from);
            set_rival(job, turn, top, 1, corner);
            set_rival(job, turn, corner, 0, top);
            if (top->from < top->to)
                break;
        }
        path[height++] = (Index)i;
    }
}

static Box shadow_of(const PathTracing *job, Bearing turn, const PathCorner *corner) {
    const double low = corner->from - job->slack, high = corner->to + job->slack,
                 radius = job->radius;
    const double aside = MIN(MAX(MAX(low - corner->at.y, corner->at.y - high), 0), radius);
    const Box box = {{corner->at.x - radius / 3 - job->slack, low},
                     {corner->at.x + sqrt((radius - aside) * (radius + aside)) + job->slack, high}};
    return turned_box(box, turn);
}

/* The shadows of the corners that show, in the Z order of squares a few strips wide. */
static void cast_shadows(PathTracing *job, Bearing turn, const PathCorner *corners, size_t count) {
    Keyed *items = NEW(Keyed, count);
    Box *shadows = NEW(Box, count);
    Index shown = 0;
    for (Index i = 0; i < count; i++) {
        if (corners[i].from > corners[i].to + 2 * job->slack)
            continue;
        shadows[i] = shadow_of(job, turn, &corners[i]);
        items[shown++] =
            (Keyed){z_key_at(side_corner(corners[i].side), job->strip_level + ATOM_LEVELS), i, 0};
    }
    const BoxTree tree = box_tree(shadows, items, shown, 0);
    for (Index i = 0; i < shown; i++)
        tree.numbers[i] = (Index)(corners[tree.numbers[i]].side - job->paths->outline->sides);
    job->paths->trees[turn] = tree;
    count_steps(count);
    release(shadows);
}

static void trace_paths(void *context, size_t task) {
    PathTracing *job = context;
    const Bearing turn = (Bearing)task;
    size_t count = 0;
    PathCorner *corners = sorted_corners(job, turn, &count);
    Index *path = NEW(Index, count);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1;
             end < count && strip_of(job, corners[end].at.x) == strip_of(job, corners[first].at.x);)
            end++;
        scan_strip(job, turn, corners + first, end - first, path);
    }
    release(path);
    cast_shadows(job, turn, corners, count);
    release(corners);
}

OuterPaths outer_paths(const Outline *outline, double radius) {
    OuterPaths paths = {.outline = outline, .rivals = NEW_ZEROED(Rivals, outline->count)};
    PathTracing job = {&paths, radius,
                       16 * ordinate_error((double)MOST_PIXELS_ACROSS + radius, radius),
                       bit_length((uint64_t)(radius / 3) + 1) - 1};
    parallel_for(4, trace_paths, &job);
    return paths;
}

void outer_paths_release(OuterPaths *paths) {
    release(paths->rivals);
    for (Bearing turn = 0; turn < 4; turn++)
        box_tree_release(&paths->trees[turn]);
}

/* Its rivals leave so little of an arc that its box meets few shadows. */
void clip_by_rivals(const OuterPaths *paths, Clip *clip) {
    const Rivals *rivals = &paths->rivals[clip->fragment.side - paths->outline->sides];
    for (int i = 0; i < 4; i++)
        if (rivals->sides[i / 2][i % 2])
            clip_by_corner(clip, side_corner(rivals->sides[i / 2][i % 2]));
    count_steps(1);
}
