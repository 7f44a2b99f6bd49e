#include "io/stream/fit.h"

#include "base/fail.h"
#include "base/memory.h"
#include "io/stream/system_text.h"

/* A code and a mere text can be compared only if the code's text is known. */
static bool are_texts_at_odds(const Columns *first, const Columns *later) {
    if (first->crs && later->crs)
        return false;
    if (first->system && later->system)
        return !same_system_text(text_of(first->system), text_of(later->system));
    char *coded =
        first->system || later->system ? system_as_wkt(first->system ? later : first) : NULL;
    const Text text = wkt_horizontal(text_of(first->system   ? first->system
                                             : later->system ? later->system
                                                             : ""));
    const bool at_odds = coded && text.size && !same_system_text(text_of(coded), text);
    release(coded);
    return at_odds;
}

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
    if (are_texts_at_odds(first, later))
        fail("%s: it and %s are in different coordinate systems; transform them to one first or, "
             "if they are the same, name that with --crs",
             later->source, first->source);
    if ((first->projection.kind && later->projection.kind &&
         !same_projection(first->projection, later->projection)) ||
        (first->projection.kind == BY_STEREOGRAPHIC) !=
            (later->projection.kind == BY_STEREOGRAPHIC))
        fail("%s: it and %s were projected to different systems; start both with one ptsproject "
             "--zone",
             later->source, first->source);
}

void require_fit_with_heights(const Columns *first, const Columns *later) {
    const Vertical a = first->vertical, b = later->vertical;
    require_fit(first, later);
    if (height_of(first) == NO_INDEX || height_of(later) == NO_INDEX)
        return;
    if (a.is_depth != b.is_depth)
        fail("%s: it has %s, but %s has %s; negate one of them first", later->source,
             b.is_depth ? "depths" : "heights", first->source, a.is_depth ? "depths" : "heights");
    if (a.datum && b.datum && a.datum != b.datum)
        fail("%s: its heights have the datum EPSG:%u, but those of %s EPSG:%u, and may be metres "
             "apart; transform them to one datum first",
             later->source, b.datum, first->source, a.datum);
}
