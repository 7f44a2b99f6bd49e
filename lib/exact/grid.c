#include "exact/grid.h"

#include "exact/dyadic.h"
#include "exact/predicates.h"

Grid aligned_grid(const Box *box) {
    return (Grid){.top = enclosing_level(box),
                  .unit = 1,
                  .centred = square_level(box->low, box->high) == ACROSS_AXIS};
}

Grid shifted_grid(Point corner, double side) {
    return (Grid){
        .top = ilogb(side), .unit = ldexp(side, -ilogb(side)), .shifted = true, .corner = corner};
}

bool grid_holds(const Grid *grid, Point p) {
    const double side = ldexp(grid->unit, grid->top);
    return !grid->shifted ||
           (p.x >= grid->corner.x && compare_differences(p.x, grid->corner.x, side, 0) < 0 &&
            p.y >= grid->corner.y && compare_differences(p.y, grid->corner.y, side, 0) < 0);
}

/* The last digit of floor((x - from) / (unit 2^level)). With unit = m / 2^52, that is whether the
 * whole part of (x - from) 2^(52 - level), modulo 2m, is m or more. */
static unsigned exact_digit(double x, double from, double unit, Level level) {
    Dyadic start, end, offset;
    dyadic_set(&start, from);
    dyadic_set(&end, x);
    dyadic_subtract(&offset, &end, &start);
    const uint64_t m = (uint64_t)(unit * 0x1p52);
    return dyadic_whole_modulo(&offset, 52 - level, 2 * m) >= m;
}

static unsigned digit(double x, double from, double unit, Level level) {
    /* Two roundings; an underflow only where the quotient is far below 1 anyway. */
    const double quotient = ldexp(x - from, -level) / unit, whole = floor(quotient),
                 error = quotient * 0x1p-51;
    if (quotient - whole >= error && whole + 1 - quotient > error)
        return (unsigned)((uint64_t)whole & 1);
    return exact_digit(x, from, unit, level);
}

unsigned shifted_quadrant(const Grid *grid, Point p, Level level) {
    return digit(p.x, grid->corner.x, grid->unit, level - 1) |
           digit(p.y, grid->corner.y, grid->unit, level - 1) << 1;
}

bool grid_shares_square(const Grid *grid, Point p, Point q, Level level) {
    if (grid && level >= grid->top)
        return true;
    if (!grid || !grid->shifted)
        return square_level(p, q) <= level;
    /* Squares fewer than four apart are the same if the last two digits of their numbers are. */
    const double reach = ldexp(2, level);
    return fabs(p.x - q.x) <= reach && fabs(p.y - q.y) <= reach &&
           shifted_quadrant(grid, p, level + 1) == shifted_quadrant(grid, q, level + 1) &&
           shifted_quadrant(grid, p, level + 2) == shifted_quadrant(grid, q, level + 2);
}
