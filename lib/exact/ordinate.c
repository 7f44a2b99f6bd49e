#include "exact/ordinate.h"

#include "exact/dyadic.h"

#include <float.h>
#include <math.h>

/* sign * sqrt(square) */
typedef struct {
    int sign;
    Dyadic square;
} SquareRoot;

static void set_sum(Dyadic *result, double a, double b) {
    Dyadic first, second;
    dyadic_set(&first, a);
    dyadic_set(&second, b);
    dyadic_add(result, &first, &second);
}

static void multiply_by(Dyadic *value, const Dyadic *factor) {
    Dyadic product;
    dyadic_multiply(&product, value, factor);
    dyadic_add(value, &product, &(Dyadic){0});
}

static void exact_radicand(const Ordinate *o, double radius, Dyadic *numerator,
                           Dyadic *denominator) {
    Dyadic first, second;
    if (o->is_lens) {
        dyadic_squared_length(&first, (Point){0, 0}, (Point){2 * radius, 0});
        dyadic_squared_length(&second, (Point){0, 0}, (Point){o->a, o->b});
        dyadic_subtract(numerator, &first, &second);
        dyadic_squared_length(denominator, (Point){0, 0}, (Point){2 * o->a, 2 * o->b});
    } else {
        set_sum(&first, (1 - o->b) * radius, -o->a);
        set_sum(&second, (1 + o->b) * radius, o->a);
        dyadic_multiply(numerator, &first, &second);
        dyadic_set(denominator, 1);
    }
}

/* The chord is mirrored if need be, so that equal chords have equal fields. */
Ordinate chord_end(double across, double along, const Ordinate *line, int sign, double radius) {
    const double offset = line->base - across, b = line->radii != 0,
                 a = line->radii ? offset * line->radii : fabs(offset);
    const double first = (1 - b) * radius - a, second = (1 + b) * radius + a;
    if (first == 0 || second == 0 || (a == 0 && b == 0))
        return plain_ordinate(along, first == 0 || second == 0 ? 0 : sign, radius);
    return (Ordinate){.value = along + sign * sqrt(first * second),
                      .base = along,
                      .factor = sign,
                      .a = a,
                      .b = b,
                      .radii = 0};
}

static double lens_root(const Ordinate *lens, double radius) {
    const double square = lens->a * lens->a + lens->b * lens->b;
    double excess = 4 * radius * radius - square;
    if (16 * excess < square) { /* too many digits have cancelled */
        Dyadic numerator, denominator;
        int exponent = 0;
        exact_radicand(lens, radius, &numerator, &denominator);
        excess = numerator.sign ? dyadic_round(&numerator, &exponent) : 0;
        excess = ldexp(excess, exponent);
    }
    return sqrt(excess / (4 * square));
}

static Ordinate along_lens(Ordinate lens, double base, double factor, double root) {
    return factor == 0 || root == 0 ? plain_ordinate(base, 0, 0)
                                    : (Ordinate){.value = base + factor * root,
                                                 .base = base,
                                                 .factor = factor,
                                                 .a = lens.a,
                                                 .b = lens.b,
                                                 .radii = 0,
                                                 .is_lens = true};
}

Spot lens_tip(Point a, Point b, int sign, double radius) {
    const double x = b.x - a.x, y = b.y - a.y;
    const Ordinate lens = {.a = MIN(fabs(x), fabs(y)), .b = MAX(fabs(x), fabs(y)), .is_lens = true};
    const double root = lens_root(&lens, radius);
    return (Spot){along_lens(lens, (a.x + b.x) / 2, -sign * y, root),
                  along_lens(lens, (a.y + b.y) / 2, sign * x, root)};
}

/* The sign of the sum of three roots, of which the first two have no opposite signs. */
static int sign_of_sum(const SquareRoot *x, const SquareRoot *y, const SquareRoot *z) {
    const int sign = x->sign ? x->sign : y->sign;
    if (sign * z->sign >= 0)
        return sign ? sign : z->sign;
    Dyadic both, rest, product, four;
    dyadic_add(&both, &x->square, &y->square);
    dyadic_subtract(&rest, &z->square, &both);
    if (rest.sign < 0)
        return sign;
    dyadic_multiply(&product, &x->square, &y->square);
    dyadic_set(&four, 4);
    multiply_by(&product, &four);
    multiply_by(&rest, &rest);
    return sign * dyadic_compare(&product, &rest);
}

static void set_root(SquareRoot *root, double a, double b) {
    set_sum(&root->square, a, b);
    root->sign = root->square.sign;
    multiply_by(&root->square, &root->square);
}

/* The difference is a sum of three roots, once each has been multiplied by the others'
 * denominators. */
static int compare_exactly(const Ordinate *a, const Ordinate *b, double radius) {
    SquareRoot roots[3];
    set_root(&roots[0], a->factor, 0);
    set_root(&roots[1], -b->factor, 0);
    set_root(&roots[2], a->base - b->base, (a->radii - b->radii) * radius);
    for (int i = 0; i < 2; i++) {
        if (!roots[i].sign)
            continue;
        Dyadic numerator, denominator;
        exact_radicand(i ? b : a, radius, &numerator, &denominator);
        for (int k = 0; k < 3; k++)
            multiply_by(&roots[k].square, k == i ? &numerator : &denominator);
    }
    int odd = 0;
    while (roots[(odd + 1) % 3].sign * roots[(odd + 2) % 3].sign < 0)
        odd++;
    return sign_of_sum(&roots[(odd + 1) % 3], &roots[(odd + 2) % 3], &roots[odd]);
}

int compare_ordinates(const Ordinate *a, const Ordinate *b, double radius) {
    if (fabs(a->value - b->value) >
        ordinate_error(a->value, radius) + ordinate_error(b->value, radius))
        return a->value < b->value ? -1 : 1;
    if (a->factor == b->factor && a->a == b->a && a->b == b->b && a->is_lens == b->is_lens)
        return SIGN_OF_DIFFERENCE(a->base - b->base, (b->radii - a->radii) * radius);
    return compare_exactly(a, b, radius);
}

double rounded_ordinate(const Ordinate *o, double radius) {
    const Ordinate half = plain_ordinate(floor(2 * o->value + 0.5) / 2, 0, radius);
    const int side = compare_ordinates(o, &half, radius);
    if (side == SIGN_OF_DIFFERENCE(o->value, half.value))
        return o->value + 0.0;
    return side ? nextafter(half.value, side * DBL_MAX) : half.value + 0.0;
}
