/* Sums, means and deviations of groups of numbers. They are rounded, but never overflow. */
#ifndef BASE_MOMENTS_H
#define BASE_MOMENTS_H

#include "base/scaled.h"

typedef struct {
    Index count; /* the others are 0 where this is */
    double least, most, mean;
    Scaled sum;
    Scaled spread; /* the root of the sum of the squared differences from the mean */
} Moments;

/* Every `stride`th double from `first` on. */
typedef struct {
    const double *first;
    size_t stride;
    Index count;
} Series;

/* One coordinate of all rows. */
Series axis_series(const Sites *sites, Index axis);

/* For each group, those of its numbers that are not NaN. Without `group_of` there is one group. */
Moments *moments_of_groups(Series series, const Index *group_of, Index group_count);

/* The standard deviation, with this divisor: the count, or for a sample one less. */
static inline Scaled deviation_of(const Moments *moments, Index divisor) {
    return (Scaled){moments->spread.mantissa / sqrt(divisor), moments->spread.exponent};
}

#endif
