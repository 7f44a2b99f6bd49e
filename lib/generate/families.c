/* Only operations that IEEE 754 rounds correctly are used: sines and exponentials from a C library
 * differ between machines. */
#include "generate/families.h"

#include "base/random.h"

#include <math.h>

typedef struct {
    const Recipe *recipe;
    uint64_t number;
    Random random; /* this point's own */
    Random choice; /* the same for all its pairs of axes */
    uint64_t pair;
} Draw;

/* Numbers that all points of one feature, such as a wall or a blob, share. */
static Random feature(const Draw *draw, uint64_t number) {
    return (Random){scramble(scramble(~draw->recipe->seed) + number + (draw->pair << 40))};
}

static Random some_feature(Draw *draw, uint64_t count) {
    random_below(&draw->random, count); /* in the plane it is the same sequence */
    return feature(draw, random_below(&draw->choice, count));
}

static double between(Random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

static Point in_square(Random *random, double low, double high) {
    const double x = between(random, low, high);
    return (Point){x, between(random, low, high)};
}

/* Nearly normal, with deviation 1. */
static Point scatter(Random *random) {
    Point sum = {0, 0};
    for (int i = 0; i < 3; i++) {
        const Point term = in_square(random, -1, 1);
        sum = (Point){sum.x + term.x, sum.y + term.y};
    }
    return sum;
}

/* The point at a fraction of a turn on a circle around the origin, by Taylor's series. */
static Point on_circle(double radius, double turns) {
    const double quarters = floor(4 * turns + 0.5),
                 angle = (4 * turns - quarters) * 1.5707963267948966;
    double sine = 1, cosine = 1;
    for (int k = 20; k > 0; k -= 2) {
        sine = 1 - sine * angle * angle / (k * (k + 1));
        cosine = 1 - cosine * angle * angle / (k * (k - 1));
    }
    Point p = {radius * cosine, radius * (sine * angle)};
    for (uint64_t turn = (uint64_t)quarters % 4; turn; turn--)
        p = (Point){-p.y, p.x};
    return p;
}

/* Rises smoothly from 2^k to 2^(k + 1) as the exponent does from k to k + 1. */
static double about_two_to(double exponent) {
    const double whole = floor(exponent), part = exponent - whole;
    return ldexp(1 + part * (2 + part) / 3, (int)whole);
}

static Point uniform(Draw *draw) {
    return in_square(&draw->random, 0, 1);
}

static Point survey(Draw *draw) {
    Random wall = some_feature(draw, 300);
    const Point start = in_square(&wall, 0, 900), error = scatter(&draw->random);
    const Point along = on_circle(between(&draw->random, 0, 100), random_unit(&wall));
    return (Point){round((431000 + start.x + along.x + 0.02 * error.x) * 1000) / 1000,
                   round((5712000 + start.y + along.y + 0.02 * error.y) * 1000) / 1000};
}

static Point clustered(Draw *draw) {
    Random blob = some_feature(draw, 200);
    const Point centre = in_square(&blob, -1, 1), offset = scatter(&draw->random);
    const double size = about_two_to(between(&blob, -23, -3));
    return (Point){centre.x + size * offset.x, centre.y + size * offset.y};
}

static Point grid(Draw *draw) {
    const uint64_t side = (uint64_t)ceil(sqrt((double)draw->recipe->count)),
                   row = draw->number / side;
    return (Point){(double)(draw->number % side), (double)row};
}

static Point tilted(Draw *draw) {
    const Point p = grid(draw), axis = on_circle(1, 0.05);
    return (Point){axis.x * p.x - axis.y * p.y, axis.y * p.x + axis.x * p.y};
}

static double progress(const Draw *draw) {
    return (double)draw->number / (double)draw->recipe->count;
}

static Point circle(Draw *draw) {
    return on_circle(1, progress(draw));
}

static Point rings(Draw *draw) {
    return on_circle(draw->number % 2 ? 2 : 1, random_unit(&draw->random));
}

static Point rails(Draw *draw) {
    const double along = random_unit(&draw->random), across = draw->number % 2 ? 3 : 0;
    return (Point){along + across, along - across};
}

static Point parabola(Draw *draw) {
    const double x = between(&draw->random, -1, 1);
    return (Point){x, x * x};
}

static Point spiral(Draw *draw) {
    return on_circle(about_two_to(-900 * progress(draw)), 0.381966 * (double)draw->number);
}

static Point nested(Draw *draw) {
    Point p = {0, 0};
    double scale = 1;
    for (uint64_t level = 0; (draw->recipe->count - 1) >> 3 * level; level++) {
        Random spot = feature(draw, 8 * level + (draw->number >> 3 * level) % 8);
        const Point offset = in_square(&spot, 0, scale);
        p = (Point){p.x + offset.x, p.y + offset.y};
        scale *= 30;
    }
    return p;
}

static Point line(Draw *draw) {
    const uint64_t large_prime = 2654435761U;
    const double t = (double)(draw->number * large_prime % draw->recipe->count * 4 +
                              random_below(&draw->random, 4));
    return (Point){2 * t + 1, 7 * t - 3};
}

static Point repeats(Draw *draw) {
    Random spot = some_feature(draw, draw->recipe->count / 10 + 1);
    return in_square(&spot, 0, 1);
}

static double extreme_value(Random *random) {
    static const double landmarks[] = {0, DBL_TRUE_MIN * 3, DBL_MIN,  0x1p-540,
                                       1, 0x1p530,          0x1p1023, DBL_MAX};
    const uint64_t bits = bits_of(landmarks[random_below(random, COUNT_OF(landmarks))]),
                   word = random_word(random);
    const double magnitude =
        word & 6 ? double_of(bits - MIN(bits, word >> 62)) : double_of(word % bits_of(DBL_MAX));
    return word & 1 ? -magnitude : magnitude;
}

static Point extreme(Draw *draw) {
    const double x = extreme_value(&draw->random);
    return (Point){x, extreme_value(&draw->random)};
}

static Point fan(Draw *draw) {
    const uint64_t count = draw->recipe->count, distant = MIN(400, count / 50);
    if (draw->number >= distant)
        return (Point){progress(draw), 0};
    const int step = (int)draw->number + 1;
    return (Point){ldexp(1, step),
                   ldexp(1, 2 * step - (int)distant - 1) / (2 - (double)step / (double)distant)};
}

/* Two copies side by side. In each, half of the points are on two rails; the others on arches
 * that are further from each other than their points, and are joined only at one foot. */
static Point arches(Draw *draw) {
    const uint64_t number = draw->number / 2, on_rails = draw->recipe->count / 4;
    const double shift = draw->number % 2 ? 10 : 0;
    if (number < on_rails)
        return (Point){shift - 0.7 + 1.4 * (double)number / (double)on_rails,
                       number % 2 ? 0.6 : -0.6};
    const uint64_t count = (uint64_t)sqrt((double)draw->recipe->count / 30) + 1,
                   along = on_rails / count + 2;
    const uint64_t arch = (number - on_rails) / along, place = (number - on_rails) % along;
    const double radius = 1 + (double)arch / (double)count;
    const Point p = place ? on_circle(radius, 0.5 - 0.5 * (double)(place - 1) / (double)along)
                          : (Point){-radius - 0.5 / (double)count, 0};
    return (Point){shift + p.x, p.y};
}

static Point far(Draw *draw) {
    if (draw->number >= MIN(40, draw->recipe->count / 4))
        return uniform(draw);
    const double scale = ldexp(1, 50 * (int)(draw->number / 2 + 1));
    return draw->number % 2 ? (Point){-scale, -0.4 * scale} : (Point){scale, 0.3 * scale};
}

static Point twins(Draw *draw) {
    const uint64_t pair = draw->number / 2;
    return (Point){(double)pair, draw->number % 2 ? 1e-300 : 0};
}

static Point coast(Draw *draw) {
    const double turns =
        ((double)draw->number + between(&draw->random, 0, 0.5)) / (double)draw->recipe->count;
    double radius = 2;
    for (uint64_t waves = 2; waves < draw->recipe->count / 3; waves = 2 * waves - 1) {
        Random wave = feature(draw, waves);
        radius += on_circle(0.6 / (double)waves, (double)waves * turns + random_unit(&wave)).y;
    }
    return on_circle(radius, turns);
}

static Point (*const families[FAMILY_COUNT])(Draw *) = {
    uniform, survey, clustered, grid,    tilted, circle, rings, rails, parabola, spiral,
    nested,  line,   repeats,   extreme, fan,    arches, far,   twins, coast};

static Draw draw_for(const Recipe *recipe, uint64_t number, uint64_t pair) {
    const uint64_t start = scramble(recipe->seed) + number;
    return (Draw){recipe, number, {scramble(start + (pair << 40))}, {scramble(start)}, pair};
}

Point generated_point(const Recipe *recipe, uint64_t number) {
    Draw draw = draw_for(recipe, number, 0);
    const Point p = families[recipe->family](&draw);
    return (Point){p.x + 0.0, p.y + 0.0};
}

static void on_grid(const Recipe *recipe, uint64_t number, Index dimensions, double *place) {
    uint64_t side = 0;
    for (uint64_t room = 0; room < recipe->count;) {
        room = ++side;
        for (Index k = 1; k < dimensions; k++)
            room *= side;
    }
    for (Index k = 0; k < dimensions; k++, number /= MAX(side, 1))
        place[k] = (double)(number % MAX(side, 1));
}

static void on_sphere(Draw draw, double radius, Index dimensions, double *place) {
    double square = 0;
    for (Index k = 0; k < dimensions; k++) {
        place[k] = scatter(&draw.random).x;
        square += place[k] * place[k];
    }
    for (Index k = 0; k < dimensions; k++)
        place[k] = place[k] * radius / sqrt(square) + 0.0;
}

void generate_place(const Recipe *recipe, uint64_t number, Index dimensions, double *place) {
    Point (*const family)(Draw *) = families[recipe->family];
    if (dimensions > 2 && family == grid) {
        on_grid(recipe, number, dimensions, place);
    } else if (dimensions > 2 && (family == circle || family == rings)) {
        on_sphere(draw_for(recipe, number, 0), family == rings && number % 2 ? 2 : 1, dimensions,
                  place);
    } else {
        for (Index k = 0; k < dimensions; k += 2) {
            Draw draw = draw_for(recipe, number, k / 2);
            const Point p = family(&draw);
            memcpy(place + k, (double[]){p.x + 0.0, p.y + 0.0},
                   MIN(dimensions - k, 2) * sizeof *place);
        }
    }
}
