#include "exact/grid.h"

#include "exact/rounding.h"

Grid aligned_grid(const Box *box) {
    return (Grid){.top = enclosing_level(box),
                  .unit = 1,
                  .centred = square_level(box->low, box->high) == ACROSS_AXIS};
}

/* With unit = m / 2^52, a square is m units of 2^(level - 52) wide. */
static uint64_t period_of(const Grid *grid) {
    return (uint64_t)(grid->unit * 0x1p52) * GRID_PERIOD;
}

/* For factors below a modulus of up to 56 bits: the quotient in doubles is off by a few dozen at
 * most, so what it leaves fits a word. */
static uint64_t product_modulo(uint64_t a, uint64_t b, uint64_t modulus) {
    const uint64_t quotient = (uint64_t)((double)a * (double)b / (double)modulus);
    return (a * b - quotient * modulus + 128 * modulus) % modulus;
}

Grid shifted_grid(Point corner, double side) {
    Grid grid = {.top = ilogb(side),
                 .unit = ldexp(side, -ilogb(side)),
                 .shifted = true,
                 .corner = corner,
                 .powers = {1}};
    for (size_t i = 1; i < GRID_POWERS; i++)
        grid.powers[i] = product_modulo(grid.powers[i - 1], (uint64_t)1 << 32, period_of(&grid));
    return grid;
}

bool grid_holds(const Grid *grid, Point p) {
    const double side = ldexp(grid->unit, grid->top);
    return !grid->shifted ||
           (p.x >= grid->corner.x && compare_differences(p.x, grid->corner.x, side, 0) < 0 &&
            p.y >= grid->corner.y && compare_differences(p.y, grid->corner.y, side, 0) < 0);
}

/* A coordinate as whole units of 2^exponent, modulo the period, and what is left, with its sign. */
typedef struct {
    uint64_t whole;
    double rest;
} Reduced;

static Reduced reduce(const Grid *grid, double x, int exponent) {
    const uint64_t period = period_of(grid);
    int own;
    const uint64_t mantissa = (uint64_t)(fabs(frexp(x, &own)) * 0x1p53);
    const int shift = own - 53 - exponent;
    Reduced reduced = {0, 0};
    if (shift >= 0) {
        reduced.whole = product_modulo(product_modulo(mantissa, grid->powers[shift / 32], period),
                                       (uint64_t)1 << shift % 32, period);
    } else {
        reduced.whole = mantissa >> MIN(-shift, 63);
        reduced.rest = x - copysign(ldexp((double)reduced.whole, exponent), x);
    }
    reduced.whole = x < 0 ? period - reduced.whole : reduced.whole;
    return reduced;
}

/* The time does not depend on how far the level is below the coordinates. */
static unsigned exact_digits(const Grid *grid, double x, double from, Level level) {
    const int exponent = level - 52;
    const uint64_t period = period_of(grid);
    const Reduced end = reduce(grid, x, exponent), start = reduce(grid, from, exponent);
    const double unit = MAX(ldexp(1, exponent), DBL_TRUE_MIN);
    /* The rests differ by less than two units. */
    const int carry = end.rest < start.rest
                          ? -1 - (compare_differences(start.rest, end.rest, unit, 0) > 0)
                          : compare_differences(end.rest, start.rest, unit, 0) >= 0;
    return (unsigned)((end.whole + 2 * period - start.whole + (uint64_t)carry) % period /
                      (period / GRID_PERIOD));
}

unsigned grid_digits(const Grid *grid, double x, double from, Level level) {
    /* Two roundings; an underflow only where the quotient is far below 1 anyway. */
    const double quotient = ldexp(x - from, -level) / grid->unit, whole = floor(quotient),
                 error = quotient * 0x1p-51;
    if (quotient - whole >= error && whole + 1 - quotient > error)
        return (unsigned)((uint64_t)whole % GRID_PERIOD);
    return exact_digits(grid, x, from, level);
}

unsigned shifted_quadrant(const Grid *grid, Point p, Level level) {
    return (grid_digits(grid, p.x, grid->corner.x, level - 1) & 1) |
           (grid_digits(grid, p.y, grid->corner.y, level - 1) & 1) << 1;
}

static bool shares_interval(const Grid *grid, double a, double b, double from, Level level) {
    /* Squares fewer than four apart are the same if the last digits of their numbers are. */
    return a == b || (fabs(a - b) <= ldexp(2, level) &&
                      grid_digits(grid, a, from, level) == grid_digits(grid, b, from, level));
}

bool grid_shares_square(const Grid *grid, Point p, Point q, Level level) {
    if (grid && level >= grid->top)
        return true;
    if (!grid || !grid->shifted)
        return square_level(p, q) <= level;
    return shares_interval(grid, p.x, q.x, grid->corner.x, level) &&
           shares_interval(grid, p.y, q.y, grid->corner.y, level);
}
