/* Coordinates made comparable: each axis by its deviation, or each point by its length. */
#ifndef GEODESY_SCALING_H
#define GEODESY_SCALING_H

#include "base/types.h"

typedef enum { NOT_SCALED, SCALE_STANDARD, SCALE_UNIT } ScaleRule;

typedef struct {
    ScaleRule rule;
    double means[MOST_DIMENSIONS], deviations[MOST_DIMENSIONS]; /* for SCALE_STANDARD; else 0 */
} Scaling;

/* The scaling by a rule that suits these points. */
Scaling scaling_for(const Sites *sites, ScaleRule rule);
bool same_scaling(const Scaling *a, const Scaling *b);

/* Scales one point in its place. An axis without deviation is only shifted, and the origin has no
 * direction and stays. False if a coordinate overflows. */
bool scale_point(const Scaling *scaling, double *coordinates, Index dimensions);

#endif
