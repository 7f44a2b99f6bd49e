/* The names suppose that the low portion is on the left and the seam grows upward; the predicates
 * are blind to rotation, so the same code serves both axes. */
#include "delaunay/merge.h"

#include "base/steps.h"
#include "exact/predicates.h"

/* The top edge of the seam so far, from the left portion to the right. */
typedef struct {
    Dart dart;
    Index left, right;
} Base;

/* An edge out of one end of the base, whose far end may top the next triangle. */
typedef struct {
    Dart dart;
    Index vertex;
    View view; /* of the base */
    bool above;
} Candidate;

static HOT_INLINE void widen(const Point *at, Portion *portion, Corner least, Corner most,
                             Axis axis) {
    const Corner leasts[] = {portion->least[axis], least}, mosts[] = {portion->most[axis], most};
    portion->least[axis] = leasts[precedes_along(at[least.vertex], at[leasts[0].vertex], axis)];
    portion->most[axis] = mosts[precedes_along(at[mosts[0].vertex], at[most.vertex], axis)];
}

Portion portion_of_hull(const Rings *rings, Dart start) {
    Corner corner = {rings->links.of[start].origin, start};
    Portion portion = {{corner, corner}, {corner, corner}};
    while ((corner.dart = hull_next(rings->links, corner.dart)) != start) {
        corner.vertex = rings->links.of[corner.dart].origin;
        widen(rings->at, &portion, corner, corner, AXIS_X);
        widen(rings->at, &portion, corner, corner, AXIS_Y);
    }
    return portion;
}

/* Adds the lower common tangent, found by walking down from two facing corners. */
static HOT_INLINE Base add_lower_tangent(const Point *at, Links links, Pool *pool, Corner left,
                                         Corner right) {
    Dart down_left = left.dart == NO_INDEX ? NO_INDEX : links.previous[left.dart],
         down_right = right.dart;
    Index l = left.vertex, r = right.vertex;
    for (;;) {
        while (down_left != NO_INDEX && is_left_of(&at[r], &at[l], &at[target(links, down_left)])) {
            count_steps(1);
            l = target(links, down_left);
            down_left = face_next(links, down_left);
        }
        if (down_right == NO_INDEX || !is_left_of(&at[r], &at[l], &at[target(links, down_right)]))
            break;
        count_steps(1);
        r = target(links, down_right);
        down_right = hull_next(links, down_right);
    }
    const Dart dart = take_edge(links, pool);
    if (down_left == NO_INDEX)
        attach_alone(links, dart, l);
    else
        attach_after(links, dart, down_left);
    if (down_right == NO_INDEX)
        attach_alone(links, twin(dart), r);
    else
        attach_before(links, twin(dart), down_right);
    return (Base){dart, l, r};
}

/* The first edge out of one end of the base that survives; those before it are removed. */
static HOT_INLINE Candidate find_candidate(const Point *at, Links links, Pool *pool, Base base,
                                           bool on_left) {
    const Point *l = &at[base.left], *r = &at[base.right];
    const Dart stop = on_left ? base.dart : twin(base.dart);
    Candidate best = {.dart = on_left ? links.of[stop].next : links.previous[stop]};
    if (best.dart == stop)
        return best;
    best.vertex = target(links, best.dart);
    best.view = view_from(at[best.vertex], *l, *r);
    best.above = viewed_from_left(best.view, l, r, &at[best.vertex]);
    while (best.above) {
        const Dart dart = on_left ? links.of[best.dart].next : links.previous[best.dart];
        if (dart == stop)
            break;
        const Index vertex = target(links, dart);
        const View view = view_from(at[vertex], *l, *r);
        if (!viewed_in_circle(best.view, view, l, r, &at[best.vertex], &at[vertex]))
            break;
        remove_edge(links, pool, best.dart);
        best = (Candidate){dart, vertex, view, true};
    }
    return best;
}

/* Adds triangles on the base until it is the upper common tangent, and returns that. Each side
 * offers a candidate; the one whose circle with the base is empty tops the next triangle, and the
 * new edge to it becomes the base.
 *
 *     left.vertex     right.vertex
 *           \         . '/
 *            \    . '   /        here the right one has won
 *             \. '     /
 *      base.left ---> base.right
 */
static HOT_INLINE Base sew(const Point *at, Links links, Pool *pool, Base base) {
    for (;; count_steps(1)) {
        const Candidate left = find_candidate(at, links, pool, base, true);
        const Candidate right = find_candidate(at, links, pool, base, false);
        if (!left.above && !right.above)
            return base;
        const Dart dart = take_edge(links, pool);
        if (!left.above ||
            (right.above && viewed_in_circle(left.view, right.view, &at[base.left], &at[base.right],
                                             &at[left.vertex], &at[right.vertex]))) {
            attach_between(links, dart, base.left, base.dart, left.dart);
            attach_before(links, twin(dart), twin(right.dart));
            base = (Base){dart, base.left, right.vertex};
        } else {
            attach_after(links, dart, twin(left.dart));
            attach_between(links, twin(dart), base.right, right.dart, twin(base.dart));
            base = (Base){dart, left.vertex, base.right};
        }
    }
}

/* A corner keeps its hull dart, unless a tangent now leaves it counterclockwise.
 *
 *            upper.left <------- upper.right
 *              /    :              :    ^
 *             v low :     seam     : high \
 *              \    :              :    /
 *            lower.left -------> lower.right
 */
static HOT_INLINE void follow_tangents(Corner *corner, Base lower, Base upper) {
    const Dart dart = select_without_branch(corner->vertex == lower.left, lower.dart, corner->dart);
    corner->dart = select_without_branch(corner->vertex == upper.right, twin(upper.dart), dart);
}

/* A third of all merges join two lone vertices. */
static HOT_INLINE void join_vertices(const Rings *rings, Pool *pool, Portion *low, Index high,
                                     Axis axis, Axis across) {
    const Dart dart = take_edge(rings->links, pool);
    const Corner ends[] = {{low->least[axis].vertex, dart}, {high, twin(dart)}};
    const bool falls = precedes_along(rings->at[high], rings->at[ends[0].vertex], across);
    attach_alone(rings->links, dart, ends[0].vertex);
    attach_alone(rings->links, twin(dart), high);
    low->least[axis] = ends[0];
    low->most[axis] = ends[1];
    low->least[across] = ends[falls];
    low->most[across] = ends[!falls];
}

void merge_portions(const Rings *rings, Pool *pool, Portion *low, const Portion *high, Axis axis) {
    const Axis across = axis == AXIS_X ? AXIS_Y : AXIS_X;
    if ((low->least[axis].dart & high->least[axis].dart) == NO_INDEX) {
        join_vertices(rings, pool, low, high->least[axis].vertex, axis, across);
        return;
    }
    Pool unused = *pool;
    const Base lower =
        add_lower_tangent(rings->at, rings->links, &unused, low->most[axis], high->least[axis]);
    const Base upper = sew(rings->at, rings->links, &unused, lower);
    *pool = unused;
    low->most[axis] = high->most[axis];
    widen(rings->at, low, high->least[across], high->most[across], across);
    for (int i = 0; i < 2; i++) {
        follow_tangents(&low->least[i], lower, upper);
        follow_tangents(&low->most[i], lower, upper);
    }
}
