#include "io/stream/fit.h"

#include "base/fail.h"

void require_fit(const Columns *first, const Columns *later) {
    if (first->space.radius != later->space.radius)
        fail("%s: only one of it and %s is on a sphere; prepare both in the same way",
             later->source, first->source);
    if (!same_scaling(&first->scaling, &later->scaling))
        fail("%s: it and %s are not scaled alike; use their unscaled points, or give both files to "
             "one ptsproject",
             later->source, first->source);
    if (first->crs && later->crs && horizontal_system(first->crs) != horizontal_system(later->crs))
        fail("%s: it is in EPSG:%u, but %s is in EPSG:%u; transform them to one system first",
             later->source, later->crs, first->source, first->crs);
}

void require_fit_with_heights(const Columns *first, const Columns *later) {
    const Vertical a = first->vertical, b = later->vertical;
    require_fit(first, later);
    if (!has_attribute(first, text_of("z")) || !has_attribute(later, text_of("z")))
        return;
    if (a.has_unit && b.has_unit && a.unit != b.unit)
        fail("%s: its heights are in %s, but those of %s in %s; convert it with: ptsproject "
             "--heights %s",
             later->source, unit_name(b.unit), first->source, unit_name(a.unit), unit_word(a.unit));
    if (a.datum && b.datum && a.datum != b.datum)
        fail("%s: its heights have the datum EPSG:%u, but those of %s EPSG:%u, and may be metres "
             "apart; transform them to one datum first",
             later->source, b.datum, first->source, a.datum);
}
