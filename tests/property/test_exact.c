#include "exact/dyadic.h"
#include "exact/edge_order.h"
#include "exact/predicates.h"
#include "exact/squares.h"
#include "support.h"

#include <math.h>

static int64_t small_integer(Random *random, int64_t bound) {
    return (int64_t)random_below(random, 2 * (uint64_t)bound + 1) - bound;
}

/* A power of two by which integers below 2^31 can be scaled exactly. */
static int any_scale(Random *random) {
    return (int)random_below(random, 1074 + 992) - 1074;
}

static void dyadics_match_integers(uint64_t seed, Random *random) {
    const int scale = any_scale(random) / 2;
    const int64_t a = small_integer(random, 1 << 25), b = small_integer(random, 1 << 25),
                  c = small_integer(random, 1 << 25);
    Dyadic x, y, z, sum, product, expected;
    dyadic_set(&x, ldexp((double)a, scale));
    dyadic_set(&y, ldexp((double)b, scale));
    dyadic_set(&z, ldexp((double)c, (int)(seed % 64)));
    dyadic_subtract(&sum, &x, &y);
    dyadic_multiply(&product, &sum, &z);
    dyadic_set(&expected, ldexp((double)((a - b) * c), scale + (int)(seed % 64)));
    CHECK(product.sign == SIGN_OF_DIFFERENCE((a - b) * c, 0));
    CHECK(dyadic_compare(&product, &expected) == 0);
    CHECK(SIGN_OF_DIFFERENCE(dyadic_key(&x), dyadic_key(&y)) == SIGN_OF_DIFFERENCE(a, b));
}

/* Spans of any number of digits, and of sizes that differ by anything from nothing to all. */
static void squared_lengths_are_dot_products(uint64_t seed, Random *random) {
    const int scale = any_scale(random) - 30,
              apart = (int)random_below(random, seed % 8 ? 70 : 2000);
    Point ends[2];
    for (int i = 0; i < 2; i++)
        EACH_AXIS (k)
            AXIS(ends[i], k) =
                ldexp((double)small_integer(random, (int64_t)1 << random_below(random, 54)),
                      scale - k * apart) +
                0.0;
    DyadicVector vector;
    Dyadic got, expected;
    dyadic_vector(&vector, ends[0], ends[1]);
    dyadic_dot(&expected, &vector, &vector);
    dyadic_squared_length(&got, ends[0], ends[1]);
    CHECK(dyadic_compare(&got, &expected) == 0 && dyadic_key(&got) == dyadic_key(&expected));
}

static void predicates_match_integers_at_any_scale(uint64_t seed, Random *random) {
    const int scale = any_scale(random);
    int64_t x[4], y[4], circle = 0;
    Point p[4];
    for (int i = 0; i < 4; i++) {
        x[i] = small_integer(random, seed % 2 ? 3 : 5000);
        y[i] = small_integer(random, seed % 2 ? 3 : 5000);
        p[i] = (Point){ldexp((double)x[i], scale), ldexp((double)y[i], scale)};
    }
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        circle += ((x[i] - x[3]) * (x[i] - x[3]) + (y[i] - y[3]) * (y[i] - y[3])) *
                  ((x[j] - x[3]) * (y[k] - y[3]) - (y[j] - y[3]) * (x[k] - x[3]));
    }
    const int64_t turn = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
    CHECK(orientation(&p[0], &p[1], &p[2]) == SIGN_OF_DIFFERENCE(turn, 0));
    CHECK(circle_side_unfiltered(&p[0], &p[1], &p[2], &p[3]) == SIGN_OF_DIFFERENCE(circle, 0));
    CHECK(plain_circle_side(p[0], p[1], p[2], p[3]) == SIGN_OF_DIFFERENCE(circle, 0));
}

static void filters_never_mislead(uint64_t seed, Random *random) {
    static const double factors[] = {1, 0.5, 0.06, 8, 1.0000000000000002, 1e-300, 1e300};
    Sites sites = random_sites(seed, random, 200);
    const LengthKey exact_below = exact_key_limit(sites.at, sites.count);
    for (int trial = 0; trial < 200 && sites.count; trial++) {
        Point p[4];
        for (int i = 0; i < 4; i++)
            p[i] = sites.at[random_below(random, sites.count)];
        const double factor = factors[random_below(random, COUNT_OF(factors))];
        const int side = plain_circle_side(p[0], p[1], p[2], p[3]);
        CHECK(orientation(&p[0], &p[1], &p[2]) == plain_orientation(p[0], p[1], p[2]));
        CHECK(circle_side_unfiltered(&p[0], &p[1], &p[2], &p[3]) == side);
        CHECK(!side || in_circle(&p[0], &p[1], &p[2], &p[3]) == (side > 0));
        CHECK(compare_scaled_lengths(p[0], p[1], factor, p[2], p[3]) ==
              plain_compare(p[0], p[1], factor, p[2], p[3]));
        const LengthKey key = length_key(p[0], p[1]), other = length_key(p[2], p[3]);
        CHECK(key >= exact_below ||
              SIGN_OF_DIFFERENCE(key, other) == plain_compare(p[0], p[1], 1, p[2], p[3]));
    }
    sites_release(&sites);
}

static void squares_match_integers(uint64_t seed, Random *random) {
    const int scale = any_scale(random), bound = seed % 2 ? 9 : 1 << 30,
              level = (int)random_below(random, 32);
    const int64_t a = small_integer(random, bound), b = small_integer(random, bound);
    const double x = ldexp((double)a, scale), y = ldexp((double)b, scale);
    CHECK(interval_number(x, scale + level) == (uint32_t)(int64_t)floor(ldexp((double)a, -level)));
    CHECK(meeting_level(x, y) == ((a < 0) != (b < 0) ? ACROSS_AXIS
                                  : a == b           ? LOWEST_LEVEL
                                                     : scale + bit_length((uint64_t)(a ^ b))));
}

static void edges_sort_exactly(uint64_t seed, Random *random) {
    Sites sites = random_sites(seed, random, 600);
    const Metric metric = {sites.at, NULL, 0};
    const Index count = MAX(sites.count, 1) - 1;
    KeyedEdge *edges = NEW(KeyedEdge, count);
    for (Index i = 0; i < count; i++)
        edges[i] = keyed_edge(sites.at, count - i, seed % 2 ? 0 : count - i - 1);
    sort_edges(&metric, edges, count);
    for (Index i = 1; i < count; i++) {
        const KeyedEdge e = edges[i - 1], f = edges[i];
        const int sign =
            plain_compare(sites.at[e.a], sites.at[e.b], 1, sites.at[f.a], sites.at[f.b]);
        CHECK(sign < 0 || (sign == 0 && e.a < f.a));
    }
    release(edges);
    sites_release(&sites);
}

int main(void) {
    for_seeds("dyadics match integers", 20000, dyadics_match_integers);
    for_seeds("predicates match integers at any scale", 40000,
              predicates_match_integers_at_any_scale);
    for_seeds("squared lengths are dot products", 100000, squared_lengths_are_dot_products);
    for_seeds("filters never mislead", 300, filters_never_mislead);
    for_seeds("squares match integers", 40000, squares_match_integers);
    for_seeds("edges sort exactly", 200, edges_sort_exactly);
    return 0;
}
