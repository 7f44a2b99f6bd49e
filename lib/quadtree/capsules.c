#include "quadtree/capsules.h"

#include "base/memory.h"

#include <math.h>

/* Far more than rounding can add to a distance, as a share of the lengths that enter it. */
#define SLACK 0x1p-46

/* The distance from p to the segment, and in `error` how far off that may be. */
static double distance_to_axis(const Capsule *capsule, Point p, double *error) {
    const Point axis = {capsule->to.x - capsule->from.x, capsule->to.y - capsule->from.y},
                offset = {p.x - capsule->from.x, p.y - capsule->from.y};
    const double length = axis.x * axis.x + axis.y * axis.y,
                 far = offset.x * offset.x + offset.y * offset.y,
                 along = (axis.x * offset.x + axis.y * offset.y) / length,
                 share = along > 0 ? MIN(along, 1) : 0;
    *error = is_trusty_square(length) && is_trusty_square(length + far) ? SLACK * sqrt(length + far)
                                                                        : INFINITY;
    return sqrt(rounded_squared_length(offset, (Point){axis.x * share, axis.y * share}));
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
    const Ref *children = job->cells->children + cell->first_child;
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
