/* When the filter is unsure: try it again with sharper bounds, at unit scale, which cures overflow
 * and underflow; take the short cuts that settle grids; and only then compute exactly. */
#include "exact/predicates.h"

#include "exact/dyadic.h"
#include "exact/rounding.h"

/* A view with sharper bounds: each product is off by at most 4e times its terms' magnitudes. */
typedef struct {
    View view;
    double cross_size, dot_size;
} SharpView;

/* The view times a positive factor. The circle determinant is linear in each view, so each may have
 * its own factor. If a difference overflows, the view is NaN. */
static HOT_INLINE SharpView rescaled_view(Point c, Point a, Point b) {
    const Point ca = vector_between(c, a), cb = vector_between(c, b), ab = vector_between(a, b);
    const double b_scale = scale_to_unit(longer_side(cb));
    const Point u = scaled(ca, scale_to_unit(longer_side(ca))), v = scaled(cb, b_scale);
    /* cross(ca, cb) is cross(ca, ab), which does not cancel when c is far away. */
    const Point w = longer_side(ab) < longer_side(cb) ? scaled(ab, b_scale) : v;
    return (SharpView){{view_along(u, w).cross, view_along(u, v).dot, 0},
                       fabs(u.x * w.y) + fabs(u.y * w.x) + UNDERFLOW_PADDING,
                       fabs(u.x * v.x) + fabs(u.y * v.y) + UNDERFLOW_PADDING};
}

static int exact_orientation(Point a, Point b, Point c) {
    DyadicVector u, v;
    Dyadic cross;
    dyadic_vector(&u, c, a);
    dyadic_vector(&v, c, b);
    dyadic_cross(&cross, &u, &v);
    return cross.sign;
}

static bool is_moderate_vector(Point vector) {
    return is_moderate(vector.x) && is_moderate(vector.y);
}

int orientation_unfiltered(const Point *a, const Point *b, const Point *c) {
    if (a->y == b->y)
        return SIGN_OF_DIFFERENCE(b->x, a->x) * SIGN_OF_DIFFERENCE(c->y, a->y);
    if (b->y == c->y || c->y == a->y)
        return b->y == c->y ? SIGN_OF_DIFFERENCE(c->x, b->x) * SIGN_OF_DIFFERENCE(a->y, b->y)
                            : SIGN_OF_DIFFERENCE(a->x, c->x) * SIGN_OF_DIFFERENCE(b->y, c->y);
    const Point u = vector_between(*c, *a), v = vector_between(*c, *b);
    if ((u.x == 0 || v.y == 0) && (u.y == 0 || v.x == 0))
        return 0;
    if (is_moderate_vector(u) && is_moderate_vector(v) && subtracts_exactly(*a, *c) &&
        subtracts_exactly(*b, *c)) {
        const double left = u.x * v.y, right = u.y * v.x;
        if (left != right)
            return left > right ? 1 : -1;
        const double left_error = product_error(u.x, v.y), right_error = product_error(u.y, v.x);
        return SIGN_OF_DIFFERENCE(left_error, right_error);
    }
    const SharpView sharp = rescaled_view(*c, *a, *b);
    if (fabs(sharp.view.cross) > CROSS_ERROR * sharp.cross_size)
        return sharp.view.cross > 0 ? 1 : -1;
    return exact_orientation(*a, *b, *c);
}

static int exact_circle_side(Point a, Point b, Point c, Point d) {
    DyadicVector ca, cb, da, db;
    Dyadic dot, cross, left, right;
    dyadic_vector(&ca, c, a);
    dyadic_vector(&cb, c, b);
    dyadic_vector(&da, d, a);
    dyadic_vector(&db, d, b);
    dyadic_dot(&dot, &ca, &cb);
    dyadic_cross(&cross, &da, &db);
    dyadic_multiply(&left, &dot, &cross);
    dyadic_dot(&dot, &da, &db);
    dyadic_cross(&cross, &ca, &cb);
    dyadic_multiply(&right, &dot, &cross);
    return dyadic_compare(&left, &right);
}

/* Whether ab and cd are the diagonals of an axis-parallel rectangle. */
static bool are_diagonals(Point a, Point b, Point c, Point d) {
    const Point one = {a.x, b.y}, other = {b.x, a.y};
    return (same_point(c, one) && same_point(d, other)) ||
           (same_point(c, other) && same_point(d, one));
}

/* 0 if unsure. */
static int sharp_circle_side(Point a, Point b, Point c, Point d) {
    const SharpView from_c = rescaled_view(c, a, b), from_d = rescaled_view(d, a, b);
    const double determinant = circle_determinant(from_c.view, from_d.view);
    const double error =
        CIRCLE_ERROR / 2 *
        (from_c.dot_size * from_d.cross_size + from_d.dot_size * from_c.cross_size);
    return (determinant > error) - (determinant < -error);
}

/* Two points look alike from far away, so the closest two make the best segment to view. */
static int circle_side_by_closest_pair(const Point p[4]) {
    static const uint8_t even_orders[6][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2},
                                              {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}};
    const uint8_t *best = even_orders[0];
    double least = INFINITY;
    for (int i = 0; i < 6; i++) {
        const double gap = longer_side(vector_between(p[even_orders[i][0]], p[even_orders[i][1]]));
        if (gap < least) {
            least = gap;
            best = even_orders[i];
        }
    }
    return sharp_circle_side(p[best[0]], p[best[1]], p[best[2]], p[best[3]]);
}

/* If a, b and c are on a line along an axis, the determinant is the product of two plain signs. */
static HOT_INLINE int side_of_flat_circle(const Point *a, const Point *b, const Point *c,
                                          const Point *d) {
    if (a->y == b->y && a->y == c->y)
        return SIGN_OF_DIFFERENCE(a->x, c->x) * SIGN_OF_DIFFERENCE(b->x, c->x) *
               SIGN_OF_DIFFERENCE(b->x, a->x) * SIGN_OF_DIFFERENCE(d->y, a->y);
    if (a->x == b->x && a->x == c->x)
        return SIGN_OF_DIFFERENCE(a->y, c->y) * SIGN_OF_DIFFERENCE(b->y, c->y) *
               SIGN_OF_DIFFERENCE(a->y, b->y) * SIGN_OF_DIFFERENCE(d->x, a->x);
    return 0;
}

/* On a lattice the four vectors are small whole numbers, once they are scaled by a power of two.
 * With 12 bits each, the determinant has at most 52, and doubles give it exactly. */
static bool side_on_lattice(Point a, Point b, Point c, Point d, int *side) {
    const Point ends[4][2] = {{c, a}, {c, b}, {d, a}, {d, b}};
    Point vectors[4];
    double longest = 0;
    for (int i = 0; i < 4; i++) {
        vectors[i] = vector_between(ends[i][0], ends[i][1]);
        if (!is_moderate_vector(vectors[i]) || !subtracts_exactly(ends[i][1], ends[i][0]))
            return false;
        longest = MAX(longest, longer_side(vectors[i]));
    }
    if (longest == 0)
        return false;
    const double scale = scale_to_unit(longest) * 0x1p10;
    for (int i = 0; i < 4; i++) {
        vectors[i] = scaled(vectors[i], scale);
        if (vectors[i].x != (int)vectors[i].x || vectors[i].y != (int)vectors[i].y)
            return false;
    }
    const double determinant =
        circle_determinant(view_along(vectors[0], vectors[1]), view_along(vectors[2], vectors[3]));
    *side = SIGN_OF_DIFFERENCE(determinant, 0);
    return true;
}

int circle_side_unfiltered(const Point *a, const Point *b, const Point *c, const Point *d) {
    int side = side_of_flat_circle(a, b, c, d);
    if (!side)
        side = side_of_flat_circle(b, a, d, c);
    if (!side)
        side = side_of_flat_circle(c, d, a, b);
    if (!side)
        side = side_of_flat_circle(d, c, b, a);
    if (side)
        return side;
    if (are_diagonals(*a, *b, *c, *d) || are_diagonals(*a, *c, *b, *d) ||
        are_diagonals(*a, *d, *b, *c))
        return 0;
    if (side_on_lattice(*a, *b, *c, *d, &side))
        return side;
    side = circle_side_by_closest_pair((const Point[]){*a, *b, *c, *d});
    return side ? side : exact_circle_side(*a, *b, *c, *d);
}

bool in_circle_unfiltered(const Point *a, const Point *b, const Point *c, const Point *d) {
    const int side = circle_side_unfiltered(a, b, c, d);
    if (side)
        return side > 0;
    /* Turn abc until a is its least. Moving a inward shrinks the circle on a's side of bc and
     * swells it on the other. */
    while (point_precedes(*b, *a) || point_precedes(*c, *a)) {
        SWAP(const Point *, a, b);
        SWAP(const Point *, b, c);
    }
    return point_precedes(*d, *a) || orientation(b, c, d) < 0;
}

int compare_differences(double a, double b, double c, double d) {
    const double left = a - b, right = c - d;
    if (left != right) /* rounding keeps order */
        return left > right ? 1 : -1;
    const double left_error = difference_error(a, b), right_error = difference_error(c, d);
    if (isfinite(left_error) && isfinite(right_error))
        return SIGN_OF_DIFFERENCE(left_error, right_error);
    DyadicVector both;
    dyadic_vector(&both, (Point){b, d}, (Point){a, c});
    return dyadic_compare(&both.x, &both.y);
}

Index first_off_line(const Point *at, const Index *places, Index count) {
    Index third = 2;
    while (third < count &&
           !(places ? orientation(&at[places[0]], &at[places[1]], &at[places[third]])
                    : orientation(&at[0], &at[1], &at[third])))
        third++;
    return third;
}
