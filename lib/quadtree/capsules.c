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

static Capsule capsule_at(const Wrapping *job, Ref ref) {
    const Index leaves = job->cells->tree->leaf_count;
    return ref < leaves ? (Capsule){job->cells->leaves[ref], job->cells->leaves[ref], 0}
                        : job->capsules[ref - leaves];
}

/* The axis joins two far ends of the children's axes, found by going to the furthest twice. */
static void wrap_node(void *context, Index node) {
    const Wrapping *job = context;
    const Cell *cell = &job->cells->cells[job->cells->tree->leaf_count + node];
    const Ref *children = children_of(job->cells, cell);
    Capsule whole = capsule_at(job, *children);
    for (int pass = 0; pass < 3; pass++) {
        whole = (Capsule){whole.to, whole.to, 0};
        for (Index i = 0; i < 2 * child_count(cell); i++) {
            const Capsule part = capsule_at(job, children[i / 2]);
            const Point end = i % 2 ? part.to : part.from;
            if (length_key(whole.from, end) > length_key(whole.from, whole.to))
                whole.to = end;
        }
    }
    for (Index i = 0; i < 2 * child_count(cell); i++) {
        const Capsule part = capsule_at(job, children[i / 2]);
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
