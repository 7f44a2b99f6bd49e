#include "quadtree/capsules.h"

#include "base/memory.h"

#include <math.h>

/* Far more than rounding can add to a distance, as a share of the lengths that enter it. */
#define SLACK (WIDTH * 0x1p-47)

/* The distance from p to the segment, and in `error` how far off that may be. */
static double distance_to_axis(const Capsule *capsule, Point p, double *error) {
    const Point axis = vector_between(capsule->from, capsule->to),
                offset = vector_between(capsule->from, p);
    const double length = dot_product(axis, axis), far = dot_product(offset, offset),
                 along = dot_product(axis, offset) / length, share = along > 0 ? MIN(along, 1) : 0;
    *error = is_trusty_square(length) && is_trusty_square(length + far) ? SLACK * sqrt(length + far)
                                                                        : INFINITY;
    return sqrt(rounded_squared_length(offset, scaled(axis, share)));
}

typedef struct {
    const Cells *cells;
    Capsule *capsules;
} Wrapping;

/* The axis joins two far ends of the children's axes, found by going to the furthest twice. */
static void wrap_node(void *context, Index node) {
    const Wrapping *job = context;
    const Cell *cell = &job->cells->cells[job->cells->tree->leaf_count + node];
    const Ref *children = children_of(job->cells, cell);
    Capsule whole = capsule_of(job->cells, job->capsules, *children);
    for (int pass = 0; pass < 3; pass++) {
        whole = (Capsule){whole.to, whole.to, 0};
        for (Index i = 0; i < 2 * child_count(cell); i++) {
            const Capsule part = capsule_of(job->cells, job->capsules, children[i / 2]);
            const Point end = i % 2 ? part.to : part.from;
            if (length_key(whole.from, end) > length_key(whole.from, whole.to))
                whole.to = end;
        }
    }
    for (Index i = 0; i < 2 * child_count(cell); i++) {
        const Capsule part = capsule_of(job->cells, job->capsules, children[i / 2]);
        double error;
        const double reach =
            distance_to_axis(&whole, i % 2 ? part.to : part.from, &error) + error + part.radius;
        whole.radius = isnan(reach) ? INFINITY : MAX(whole.radius, reach * (1 + SLACK));
    }
    job->capsules[node] = whole;
}

Capsule *capsules_of(const Cells *cells) {
    Wrapping job = {cells, NEW(Capsule, cells->tree->node_count)};
    tree_upward(cells->tree, wrap_node, &job);
    return job.capsules;
}

double capsule_gap(const Capsule *capsule, Point p) {
    double error;
    const double gap = distance_to_axis(capsule, p, &error) - error - capsule->radius;
    return gap > 0 && is_trusty_square(gap * gap) ? gap * gap * (1 - SLACK) : 0;
}

/* The point of a capsule's axis that is about the nearest to p. */
static Point nearest_on_axis(const Capsule *capsule, Point p) {
    const Point axis = vector_between(capsule->from, capsule->to);
    const double along =
                     dot_product(axis, vector_between(capsule->from, p)) / dot_product(axis, axis),
                 share = along > 0 ? MIN(along, 1) : 0;
    Point nearest;
    EACH_AXIS (k)
        AXIS(nearest, k) = AXIS(capsule->from, k) + share * AXIS(axis, k);
    return nearest;
}

/* Along any direction, the gap between two shadows is no more than the distance. So rounding in the
 * choice of the direction costs only tightness. */
double gap_between_capsules(const Capsule *u, const Capsule *v) {
    const Point near = nearest_on_axis(u, nearest_on_axis(v, nearest_on_axis(u, v->from))),
                way = vector_between(near, nearest_on_axis(v, near));
    const double square = dot_product(way, way);
    double least = INFINITY, widest = 0;
    for (int i = 0; i < 4; i++) {
        const Point across = vector_between(i & 1 ? u->from : u->to, i & 2 ? v->from : v->to);
        least = MIN(least, dot_product(across, way));
        widest = MAX(widest, dot_product(across, across));
    }
    if (!is_trusty_square(square) || !is_trusty_square(widest))
        return 0;
    const double gap = least / sqrt(square) - SLACK * sqrt(widest) - u->radius - v->radius;
    return gap > 0 && is_trusty_square(gap * gap) ? gap * gap * (1 - SLACK) : 0;
}
