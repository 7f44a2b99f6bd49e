#include "base/moments.h"

#include "base/memory.h"
#include "base/sites.h"

/* Neumaier's sum, which keeps what each addition rounds away. */
typedef struct {
    double sum, lost;
} Total;

static void add_term(Total *total, double term) {
    const double sum = total->sum + term;
    total->lost +=
        fabs(total->sum) >= fabs(term) ? (total->sum - sum) + term : (term - sum) + total->sum;
    total->sum = sum;
}

/* Numbers near the ends of the range of doubles are summed in another unit, 2 to this power. */
static int unit_exponent(const Moments *moments) {
    const double size = MAX(fabs(moments->least), fabs(moments->most));
    return size > 0x1p450 ? 600 : size < 0x1p-450 && size > 0 ? -700 : 0;
}

static double in_unit(double value, int exponent) {
    return exponent ? ldexp(value, -exponent) : value;
}

Series axis_series(const Sites *sites, Index axis) {
    return (Series){coordinates_of(sites, 0) + axis, width_of(sites->space), sites->count};
}

static void find_ranges(Series series, const Index *group_of, Moments *moments) {
    for (Index i = 0; i < series.count; i++) {
        const double value = series.first[i * series.stride];
        Moments *own = &moments[group_of ? group_of[i] : 0];
        if (isnan(value))
            continue;
        own->least = own->count ? MIN(own->least, value) : value;
        own->most = own->count ? MAX(own->most, value) : value;
        own->count++;
    }
}

/* For each group, in its unit: the sum of the numbers, or of their squared distances from the mean.
 */
static Total *group_totals(Series series, const Index *group_of, const Moments *moments,
                           Index group_count, bool of_squares) {
    Total *totals = NEW_ZEROED(Total, group_count);
    for (Index i = 0; i < series.count; i++) {
        const Index group = group_of ? group_of[i] : 0;
        const int exponent = moments[group].sum.exponent;
        const double value = in_unit(series.first[i * series.stride], exponent);
        const double difference = value - in_unit(moments[group].mean, exponent);
        if (!isnan(value))
            add_term(&totals[group], of_squares ? difference * difference : value);
    }
    return totals;
}

Moments *moments_of_groups(Series series, const Index *group_of, Index group_count) {
    Moments *moments = NEW_ZEROED(Moments, group_count);
    find_ranges(series, group_of, moments);
    for (Index group = 0; group < group_count; group++)
        moments[group].sum.exponent = unit_exponent(&moments[group]);
    Total *sums = group_totals(series, group_of, moments, group_count, false);
    for (Index group = 0; group < group_count; group++) {
        Moments *own = &moments[group];
        own->sum.mantissa = sums[group].sum + sums[group].lost;
        const double mean = ldexp(own->sum.mantissa / MAX(own->count, 1), own->sum.exponent);
        own->mean = MAX(own->least, MIN(mean, own->most)) + 0.0; /* equal numbers are their mean */
    }
    Total *squares = group_totals(series, group_of, moments, group_count, true);
    for (Index group = 0; group < group_count; group++)
        moments[group].spread =
            (Scaled){sqrt(squares[group].sum + squares[group].lost), moments[group].sum.exponent};
    RELEASE_ALL(sums, squares);
    return moments;
}
