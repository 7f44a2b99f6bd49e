/* With a as the origin and u = b - a, the bisector is 2 u.X = u.u. The other line is 2 v.X = v.w:
 * a second bisector has v = w = c - a, and the line pq has v across it and w = 2 (p - a).
 *
 * Cramer's rule is tried in doubles, in pairs of doubles, and exactly. In the first two, each sum
 * is off by a few roundings of the sum of its terms' magnitudes; if the whole interval that this
 * leaves rounds to one double, that is the answer. */
#include "exact/bisectors.h"

#include "exact/constructions.h"
#include "exact/lengths.h"
#include "exact/predicates.h"
#include "exact/rounding.h"
#include "exact/vector_centres.h"

/* u = b - a, v = v_to - v_from, w = w_factor (w_to - a). */
typedef struct {
    Point a, b, v_from, v_to, w_to;
    double w_factor;
} TwoLines;

/* high + low, to about 104 bits. */
typedef struct {
    double high, low;
} DoubleDouble;

static HOT_INLINE DoubleDouble wide_difference(double a, double b, double scale) {
    return (DoubleDouble){(a - b) * scale, difference_error(a, b) * scale};
}

static HOT_INLINE DoubleDouble wide_product(DoubleDouble a, DoubleDouble b) {
    return (DoubleDouble){a.high * b.high,
                          product_error(a.high, b.high) + (a.high * b.low + a.low * b.high)};
}

/* a b + sign c d */
static HOT_INLINE DoubleDouble wide_form(DoubleDouble a, DoubleDouble b, double sign,
                                         DoubleDouble c, DoubleDouble d) {
    const DoubleDouble left = wide_product(a, b), right = wide_product(c, d);
    const double high = left.high + sign * right.high,
                 low = difference_error(left.high, -sign * right.high) +
                       (left.low + sign * right.low);
    return wide_difference(high, -low, 1);
}

static DoubleDouble wide_quotient(DoubleDouble above, DoubleDouble below) {
    const double high = above.high / below.high;
    return (DoubleDouble){
        high, wide_form(above, (DoubleDouble){1, 0}, -1, below, (DoubleDouble){high, 0}).high /
                  below.high};
}

/* start + offset, rounded; NaN if an error of that size could change it. */
static HOT_INLINE double sure_sum(double start, DoubleDouble offset, double error) {
    const double sum = start + offset.high, lost = difference_error(start, -offset.high),
                 rest = lost + offset.low,
                 margin = error + 0x1p-50 * (fabs(lost) + fabs(offset.low)) + 0x1p-1020;
    return sum + (rest - margin) == sum + (rest + margin) ? sum + rest : NAN;
}

static void wide_offset(const TwoLines *lines, double scale, DoubleDouble offset[2]) {
    const Point a = lines->a;
    const DoubleDouble ux = wide_difference(lines->b.x, a.x, scale),
                       uy = wide_difference(lines->b.y, a.y, scale),
                       vx = wide_difference(lines->v_to.x, lines->v_from.x, scale),
                       vy = wide_difference(lines->v_to.y, lines->v_from.y, scale),
                       wx = wide_difference(lines->w_to.x, a.x, scale * lines->w_factor),
                       wy = wide_difference(lines->w_to.y, a.y, scale * lines->w_factor);
    const DoubleDouble uu = wide_form(ux, ux, 1, uy, uy), vw = wide_form(vx, wx, 1, vy, wy),
                       cross = wide_form(ux, vy, -1, uy, vx);
    offset[0] = wide_quotient(wide_form(uu, vy, -1, vw, uy), cross);
    offset[1] = wide_quotient(wide_form(vw, ux, -1, uu, vx), cross);
}

/* Sets those coordinates that are NaN and can be told. All is scaled so that the longest difference
 * is about 1; the padding then covers underflow. */
static void estimate_meeting(const TwoLines *lines, double known[2]) {
    Point u = vector_between(lines->a, lines->b), v = vector_between(lines->v_from, lines->v_to),
          w = scaled(vector_between(lines->a, lines->w_to), lines->w_factor);
    const double longest = MAX(longer_side(u), MAX(longer_side(v), longer_side(w))),
                 scale = scale_to_unit(longest), back = 0.5 / scale;
    u = scaled(u, scale);
    v = scaled(v, scale);
    w = scaled(w, scale);
    const double uu = u.x * u.x + u.y * u.y, vw = v.x * w.x + v.y * w.y,
                 vw_size = fabs(v.x * w.x) + fabs(v.y * w.y), cross = u.x * v.y - u.y * v.x,
                 cross_size = fabs(u.x * v.y) + fabs(u.y * v.x) + 0x1p-800,
                 start[] = {lines->a.x, lines->a.y},
                 size[] = {uu * fabs(v.y) + vw_size * fabs(u.y) + 0x1p-800,
                           vw_size * fabs(u.x) + uu * fabs(v.x) + 0x1p-800};
    if (!(longest < 0x1p1000) || !(fabs(cross) > 0x1p-46 * cross_size))
        return;
    DoubleDouble offset[] = {{(uu * v.y - vw * u.y) / cross, 0},
                             {(vw * u.x - uu * v.x) / cross, 0}};
    for (int wide = 0; wide < 2 && isnan(known[0] + known[1]); wide++) {
        if (wide)
            wide_offset(lines, scale, offset);
        for (int k = 0; k < 2; k++)
            if (isnan(known[k]))
                known[k] =
                    sure_sum(start[k], (DoubleDouble){offset[k].high * back, offset[k].low * back},
                             (size[k] + fabs(offset[k].high) * cross_size) / fabs(cross) *
                                 (wide ? 0x1p-97 : 0x1p-49) * back);
    }
}

/* The offset from a is above / below. */
static void exact_offset(const TwoLines *lines, DyadicVector *above, Dyadic *below) {
    DyadicVector u, v, w;
    Dyadic uu, vw, left, right;
    dyadic_vector(&u, lines->a, lines->b);
    dyadic_vector(&v, lines->v_from, lines->v_to);
    dyadic_vector(&w, lines->a, lines->w_to);
    dyadic_dot(&uu, &u, &u);
    dyadic_dot(&left, &v, &w);
    dyadic_set(&right, lines->w_factor);
    dyadic_multiply(&vw, &left, &right);
    dyadic_cross(&left, &u, &v);
    dyadic_add(below, &left, &left);
    dyadic_multiply(&left, &uu, &v.y);
    dyadic_multiply(&right, &vw, &u.y);
    dyadic_subtract(&above->x, &left, &right);
    dyadic_multiply(&left, &vw, &u.x);
    dyadic_multiply(&right, &uu, &v.x);
    dyadic_subtract(&above->y, &left, &right);
}

static Point rounded_meeting(const TwoLines *lines, double x, double y) {
    double known[] = {x, y};
    estimate_meeting(lines, known);
    if (isnan(known[0]) || isnan(known[1])) {
        DyadicVector above;
        Dyadic below;
        exact_offset(lines, &above, &below);
        known[0] = isnan(known[0]) ? rounded_offset(lines->a.x, &above.x, &below) : known[0];
        known[1] = isnan(known[1]) ? rounded_offset(lines->a.y, &above.y, &below) : known[1];
    }
    return (Point){known[0] + 0.0, known[1] + 0.0};
}

/* On a grid a corner is halfway between two doubles, where no estimate can tell. */
static double halfway(double a, double b) {
    return is_moderate(a) && is_moderate(b) ? (a + b) / 2 : NAN;
}

Point rounded_circumcentre(Point a, Point b, Point c) {
    return rounded_meeting(
        &(TwoLines){.a = a, .b = b, .v_from = a, .v_to = c, .w_to = c, .w_factor = 1},
        a.y == b.y   ? halfway(a.x, b.x)
        : a.y == c.y ? halfway(a.x, c.x)
        : b.y == c.y ? halfway(b.x, c.x)
                     : NAN,
        a.x == b.x   ? halfway(a.y, b.y)
        : a.x == c.x ? halfway(a.y, c.y)
        : b.x == c.x ? halfway(b.y, c.y)
                     : NAN);
}

void rounded_circumcentres(const Point *corners, size_t count, Point *centres) {
    unsigned sure = 0;
    for (size_t i = 0; i < count; i++, corners += 3, sure >>= 1) {
#ifdef HAVE_AVX2
        if (i % 4 == 0 && i + 4 <= count && has_avx2())
            sure = estimate_four_centres(corners, centres + i);
#endif
        if (!(sure & 1))
            centres[i] = rounded_circumcentre(corners[0], corners[1], corners[2]);
    }
}

static TwoLines with_line(Point a, Point b, Point p, Point q) {
    return (TwoLines){
        .a = a, .b = b, .v_from = {-p.y, p.x}, .v_to = {-q.y, q.x}, .w_to = p, .w_factor = 2};
}

Point rounded_bisector_crossing(Point a, Point b, Point p, Point q) {
    const TwoLines lines = with_line(a, b, p, q);
    return rounded_meeting(&lines,
                           p.x == q.x   ? p.x
                           : a.y == b.y ? halfway(a.x, b.x)
                                        : NAN,
                           p.y == q.y   ? p.y
                           : a.x == b.x ? halfway(a.y, b.y)
                                        : NAN);
}

int dot_sign(Point a, Point b, Point c, Point d) {
    const Point ab = vector_between(a, b), cd = vector_between(c, d),
                u = scaled(ab, scale_to_unit(longer_side(ab))),
                v = scaled(cd, scale_to_unit(longer_side(cd)));
    const double left = u.x * v.x, right = u.y * v.y;
    if (fabs(left + right) > CROSS_ERROR * (fabs(left) + fabs(right) + UNDERFLOW_PADDING))
        return left + right > 0 ? 1 : -1;
    if ((a.x == b.x || c.x == d.x) && (a.y == b.y || c.y == d.y))
        return 0;
    DyadicVector first, second;
    Dyadic dot;
    dyadic_vector(&first, a, b);
    dyadic_vector(&second, c, d);
    dyadic_dot(&dot, &first, &second);
    return dot.sign;
}

bool is_nearer(Point p, Point a, Point b) {
    const int order = compare_lengths(p, a, p, b);
    return order ? order < 0 : point_precedes(a, b);
}

static double cross_terms(Point u, Point v) {
    return fabs(u.x * v.y) + fabs(u.y * v.x);
}

/* The sign of |Xa|^2 - |Xc|^2 = 2 X.s - s.s, with s = c - a, from doubles; 0 if unsure. */
static int estimated_excess(const TwoLines *lines, Point c) {
    Point u = vector_between(lines->a, lines->b), v = vector_between(lines->v_from, lines->v_to),
          w = scaled(vector_between(lines->a, lines->w_to), 2), s = vector_between(lines->a, c);
    const double scale = scale_to_unit(MAX(longer_side(u), longer_side(s)));
    u = scaled(u, scale);
    w = scaled(w, scale);
    s = scaled(s, scale);
    v = scaled(v, scale_to_unit(longer_side(v)));
    const double uu = u.x * u.x + u.y * u.y, ss = s.x * s.x + s.y * s.y,
                 uv = view_along(u, v).cross,
                 excess = uu * view_along(s, v).cross +
                          view_along(v, w).dot * view_along(u, s).cross - ss * uv,
                 size = uu * cross_terms(s, v) +
                        cross_terms(v, (Point){w.y, w.x}) * cross_terms(u, s) +
                        ss * cross_terms(u, v) + (1 + longer_side(w)) * 0x1p-1000;
    if (!(fabs(uv) > CROSS_ERROR * cross_terms(u, v) + 0x1p-1000 && fabs(excess) > 0x1p-48 * size))
        return 0;
    return (excess > 0) == (uv > 0) ? 1 : -1;
}

static int exact_excess(const TwoLines *lines, Point c) {
    DyadicVector above, s;
    Dyadic below, along, twice, square, product;
    exact_offset(lines, &above, &below);
    dyadic_vector(&s, lines->a, c);
    dyadic_dot(&along, &above, &s);
    dyadic_add(&twice, &along, &along);
    dyadic_dot(&square, &s, &s);
    dyadic_multiply(&product, &square, &below);
    return dyadic_compare(&twice, &product) * below.sign;
}

bool crossing_is_nearer(Point a, Point b, Point p, Point q, Point c) {
    /* The crossing is as far from b as from a, and the one that is closer to c loses fewer digits.
     */
    const bool from_b = longer_side(vector_between(b, c)) < longer_side(vector_between(a, c));
    const TwoLines lines = from_b ? with_line(b, a, p, q) : with_line(a, b, p, q);
    int excess = estimated_excess(&lines, c);
    if (!excess)
        excess = exact_excess(&lines, c);
    if (excess)
        return excess < 0;
    /* How the excess changes when a, b or c is favoured; the least that changes it decides. */
    const int across = dot_sign(p, q, a, b), by_a = dot_sign(p, q, b, c) * across,
              by_b = -dot_sign(p, q, a, c) * across;
    if (by_a && point_precedes(a, c) && (!by_b || point_precedes(a, b)))
        return by_a < 0;
    return by_b < 0 && point_precedes(b, c);
}
