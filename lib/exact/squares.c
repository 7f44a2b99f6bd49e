#include "exact/squares.h"

#include <math.h>

/* The exponent of a rounded distance, which must not be 0. */
static Level distance_exponent(double a, double b) {
    return isfinite(b - a) ? ilogb(b - a) : HIGHEST_LEVEL;
}

int32_t interval_offset(double a, double b, Level level) {
    if (a != b && distance_exponent(a, b) - level >= bit_length(FAR_OFFSET))
        return b > a ? FAR_OFFSET : -FAR_OFFSET;
    const uint32_t low = interval_number(MIN(a, b), level),
                   high = interval_number(MAX(a, b), level);
    return b > a ? (int32_t)(high - low) : -(int32_t)(high - low);
}

/* The least level at which low and high are in the same interval or in adjacent ones. */
static Level adjacent_level(double low, double high) {
    if (low == high)
        return LOWEST_LEVEL;
    /* Start just too low, where the two are so few intervals apart that 32 bits can count them. */
    Level level = MAX(distance_exponent(low, high) - 2, LOWEST_LEVEL);
    while (interval_number(high, level) - interval_number(low, level) > 1)
        level++;
    return level;
}

Level block_level(const Box *box) {
    const Level x = adjacent_level(box->low.x, box->high.x),
                y = adjacent_level(box->low.y, box->high.y);
    return MAX(x, y);
}
