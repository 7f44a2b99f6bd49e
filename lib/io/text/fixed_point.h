/* Whole numbers that stand for decimals, as count * scale + offset. The scale and the offset are
 * the shortest decimals that give their doubles, and the sum is exact. */
#ifndef IO_TEXT_FIXED_POINT_H
#define IO_TEXT_FIXED_POINT_H

#include "io/text/text.h"

enum { FIXED_LIMBS = 5, FIXED_SIZE = 64 };

/* Both are in units of 10^-places, in signed limbs of base 10^9, the lowest first. */
typedef struct {
    int64_t scale[FIXED_LIMBS], offset[FIXED_LIMBS];
    int places;
    bool is_short; /* every value has at most 18 digits, and 16 after the point; if so, then: */
    uint64_t one, widening; /* 10^places, and 10^(16 - places) */
} FixedPoint;

/* False if the scale is 0, or if the two span more than 33 digits. */
bool fixed_point_of(double scale, double offset, FixedPoint *fixed);

/* Writes the decimal without needless zeros, in at most FIXED_SIZE bytes of a padded buffer, and
 * returns its end. If `value` is not NULL it gets the nearest double. */
char *put_fixed_point(char *out, const FixedPoint *fixed, int32_t count, double *value);

#endif
