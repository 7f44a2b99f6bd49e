/* Rounding keeps order, so the ring still goes right along a lower chain and back along an upper.
 */
#include "voronoi/rounded_ring.h"

#include "base/memory.h"
#include "base/sort.h"
#include "exact/predicates.h"

typedef struct {
    const Point *at;
    const Index *corners;
    Index count;
} CornerRing;

static HOT_INLINE const Point *loop_point(const CornerRing *loop, Index i) {
    return &loop->at[loop->corners[i < loop->count ? i : i % loop->count]];
}

/* Whether each corner strictly between the ends of one chain is on the inner side of the other. The
 * chain has `count` corners from `first`; `way` is 1 if it goes right. */
static bool clears_other_chain(const CornerRing *loop, Index first, Index count, double way) {
    const double start = way * loop_point(loop, first)->x,
                 end = way * loop_point(loop, first + count)->x;
    Index other = first + loop->count;
    for (Index i = first + 1; i < first + count; i++) {
        const Point *p = loop_point(loop, i);
        if (way * p->x <= start || way * p->x >= end)
            continue;
        while (way * loop_point(loop, other - 1)->x < way * p->x)
            other--;
        for (Index k = other; way * loop_point(loop, k)->x <= way * p->x; k--)
            if (loop_point(loop, k)->x != loop_point(loop, k - 1)->x &&
                !is_left_of(loop_point(loop, k - 1), loop_point(loop, k), p))
                return false;
    }
    return true;
}

static bool is_simple(const CornerRing *loop) {
    Index least = 0, greatest = 0;
    bool convex = true;
    for (Index i = 0; i < loop->count; i++) {
        const Point *a = loop_point(loop, i ? i - 1 : loop->count - 1), *b = loop_point(loop, i),
                    *c = loop_point(loop, i + 1 < loop->count ? i + 1 : 0);
        const int turn = orientation(a, b, c);
        if (!turn && point_precedes(*a, *b) != point_precedes(*b, *c))
            return false;
        convex &= turn > 0;
        least = point_precedes(*b, *loop_point(loop, least)) ? i : least;
        greatest = point_precedes(*loop_point(loop, greatest), *b) ? i : greatest;
    }
    const Index lower = (greatest + loop->count - least) % loop->count;
    for (int k = 0; k < 2 && !convex; k++) {
        const Index end = (k ? greatest : least) + loop->count;
        if (!is_left_of(loop_point(loop, end - 1), loop_point(loop, end),
                        loop_point(loop, end + 1)))
            return false;
    }
    return convex || (clears_other_chain(loop, least, lower, 1) &&
                      clears_other_chain(loop, greatest, loop->count - lower, -1));
}

static int compare_corners(const void *context, const Keyed *left, const Keyed *right) {
    const Point *at = context;
    return point_precedes(at[right->a], at[left->a]) - point_precedes(at[left->a], at[right->a]);
}

/* Andrew's scan. */
Index take_hull(const Point *at, Index *ring, Index count) {
    Keyed *sorted = NEW(Keyed, count);
    Index *hull = NEW(Index, 2 * (size_t)count), size = 0;
    for (Index i = 0; i < count; i++)
        sorted[i] = (Keyed){0, ring[i], 0};
    sort_compared(sorted, count, compare_corners, at);
    for (int upper = 0; upper < 2; upper++, size--)
        for (Index i = 0, base = size; i < count; i++) {
            const Index corner = sorted[upper ? count - 1 - i : i].a;
            while (size >= base + 2 &&
                   !is_left_of(&at[hull[size - 2]], &at[hull[size - 1]], &at[corner]))
                size--;
            hull[size++] = corner;
        }
    size = size < 3 ? 0 : size;
    memcpy(ring, hull, size * sizeof *ring);
    release(sorted);
    release(hull);
    return size;
}

static bool is_plainly_convex(const Point *at, const Index *ring, Index count) {
    Point before = at[ring[count - 2]], corner = at[ring[count - 1]];
    bool convex = true;
    for (Index i = 0; i < count; before = corner, corner = at[ring[i++]]) {
        const View view = view_from(corner, at[ring[i]], before);
        convex &= view.cross > CROSS_ERROR * view.size;
    }
    return convex;
}

bool is_valid_ring(const Point *at, const Index *ring, Index count) {
    INVARIANT(count >= 3);
    return is_plainly_convex(at, ring, count) || is_simple(&(CornerRing){at, ring, count});
}

static bool is_monotone(const CornerRing *loop) {
    Index reversals = 0;
    int way = 0;
    for (Index i = 0; i < 2 * loop->count; i++) {
        const int step = SIGN_OF_DIFFERENCE(loop_point(loop, i + 1)->x, loop_point(loop, i)->x);
        reversals += i >= loop->count && step && step != way;
        way = step ? step : way;
    }
    return reversals == 2;
}

static bool sides_meet(const Point *a, const Point *b, const Point *c, const Point *d) {
    return boxes_meet(box_union(box_of_point(*a), box_of_point(*b)),
                      box_union(box_of_point(*c), box_of_point(*d))) &&
           orientation(a, b, c) * orientation(a, b, d) <= 0 &&
           orientation(c, d, a) * orientation(c, d, b) <= 0;
}

bool is_valid_altered_ring(const Point *at, const Index *ring, Index count) {
    const CornerRing loop = {at, ring, count};
    if (count < 3)
        return false;
    if (is_monotone(&loop))
        return is_valid_ring(at, ring, count);
    Index least = 0;
    for (Index i = 0; i < count; i++) {
        least = point_precedes(at[ring[i]], at[ring[least]]) ? i : least;
        for (Index k = i + 2; k < count - !i; k++)
            if (sides_meet(&at[ring[i]], &at[ring[i + 1]], &at[ring[k]], loop_point(&loop, k + 1)))
                return false;
    }
    return is_left_of(loop_point(&loop, least + count - 1), &at[ring[least]],
                      loop_point(&loop, least + 1));
}
