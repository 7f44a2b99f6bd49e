#include "geodesy/scaling.h"

#include "base/memory.h"
#include "base/moments.h"

Scaling scaling_for(const Sites *sites, ScaleRule rule) {
    Scaling scaling = {.rule = rule};
    for (Index axis = 0;
         rule == SCALE_STANDARD && sites->count && axis < dimensions_of(sites->space); axis++) {
        Moments *moments = moments_of_groups(axis_series(sites, axis), NULL, 1);
        scaling.means[axis] = moments->mean;
        scaling.deviations[axis] = scaled_ratio(deviation_of(moments, sites->count), plain(1));
        release(moments);
    }
    return scaling;
}

bool same_scaling(const Scaling *a, const Scaling *b) {
    for (Index axis = 0; axis < MOST_DIMENSIONS; axis++)
        if (a->means[axis] != b->means[axis] || a->deviations[axis] != b->deviations[axis])
            return false;
    return a->rule == b->rule;
}

static double standardized(double value, double mean, double deviation) {
    const double divisor = deviation > 0 ? deviation : 1;
    return isfinite(value - mean) ? (value - mean) / divisor : value / divisor - mean / divisor;
}

/* Dividing by the largest coordinate first keeps the squares in range, and gives exact multiples of
 * one vector the same result. */
static void normalize(double *coordinates, Index dimensions) {
    double largest = 0, squares = 0;
    for (Index axis = 0; axis < dimensions; axis++)
        largest = MAX(largest, fabs(coordinates[axis]));
    if (largest == 0)
        return;
    for (Index axis = 0; axis < dimensions; axis++) {
        coordinates[axis] /= largest;
        squares += coordinates[axis] * coordinates[axis];
    }
    for (Index axis = 0; axis < dimensions; axis++)
        coordinates[axis] /= sqrt(squares);
}

bool scale_point(const Scaling *scaling, double *coordinates, Index dimensions) {
    if (scaling->rule == SCALE_UNIT)
        normalize(coordinates, dimensions);
    for (Index axis = 0; axis < dimensions; axis++) {
        coordinates[axis] =
            standardized(coordinates[axis], scaling->means[axis], scaling->deviations[axis]) + 0.0;
        if (!isfinite(coordinates[axis]))
            return false;
    }
    return true;
}
