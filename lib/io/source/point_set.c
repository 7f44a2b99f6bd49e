/* Sets of points once they are read: thinning one, and uniting several. */
#include "io/source/point_set.h"
#include "base/memory.h"
#include "base/sites.h"
#include "geodesy/registry.h"
#include "io/stream/selection.h"

static void keep_sides(PointSet *set, const bool *keep, const Index *new_rows) {
    size_t count = 0;
    for (size_t i = 0; i < set->sides.count; i++) {
        const Edge side = set->sides.edges[i];
        if (!keep[side.a] || !keep[side.b])
            continue;
        if (set->markers)
            set->markers[count] = set->markers[i];
        set->sides.edges[count++] = (Edge){new_rows[side.a], new_rows[side.b]};
    }
    set->sides.count = count;
}

void keep_points(PointSet *set, const bool *keep) {
    Index *new_rows = NEW(Index, set->sites.count + 1U), count = 0;
    const size_t width = width_of(set->sites.space);
    double *coordinates = set->sites.coordinates;
    for (Index row = 0; row < set->sites.count; count += keep[row++]) {
        set->sites.at[new_rows[row] = count] = set->sites.at[row];
        if (coordinates)
            memmove(coordinates + count * width, coordinates + row * width, width * sizeof(double));
    }
    new_rows[set->sites.count] = count;
    for (size_t i = 0; i < set->run_count; i++)
        set->runs[i].start = new_rows[set->runs[i].start];
    keep_sides(set, keep, new_rows);
    const Rows rows = kept_rows(&set->rows, keep, false);
    set->dropped += set->sites.count - count;
    rows_release(&set->rows);
    RELEASE_ALL(new_rows, set->sites.duplicates);
    set->rows = rows;
    set->sites = (Sites){
        .at = set->sites.at, .coordinates = coordinates, .count = count, .space = rows.space};
}

static void require_same_columns(const Rows *all, const Rows *more, const char *first_name,
                                 const char *name) {
    if (all->space.further != more->space.further || all->space.radius != more->space.radius)
        fail("%s: its points and those of %s are in different spaces; choose with --dimensions",
             name, first_name);
    if (all->attribute_count != more->attribute_count)
        fail("%s: its points have %u attributes, but those of %s have %u; files that are read "
             "together need the same columns",
             name, more->attribute_count, first_name, all->attribute_count);
    for (Text a = buffer_text(&all->names), b = buffer_text(&more->names); a.size && b.size;) {
        const Text expected = text_cut(&a, '\n'), got = text_cut(&b, '\n');
        if (!equal_but_for_case(expected, got))
            fail("%s: it has the column %s where %s has %s; files that are read together need the "
                 "same columns",
                 name, quoted(got).string, first_name, quoted(expected).string);
    }
    if (all->crs && more->crs && horizontal_system(all->crs) != horizontal_system(more->crs))
        fail("%s: it is in EPSG:%u, but %s is in EPSG:%u; transform them to one system first", name,
             more->crs, first_name, all->crs);
}

/* The types are in the order of what they can hold. */
static void unite_types(Rows *all, const Rows *more) {
    if (more->types && !all->types)
        all->types = NEW_ZEROED(uint8_t, all->attribute_count);
    for (Index i = 0; more->types && i < all->attribute_count; i++)
        all->types[i] = MAX(all->types[i], more->types[i]);
}

void unite_columns(Rows *all, Rows *more, const char *first_name, const char *name) {
    require_same_columns(all, more, first_name, name);
    if (!all->names.size)
        SWAP(Buffer, all->names, more->names);
    unite_types(all, more);
    all->crs = MAX(all->crs, more->crs);
}

void append_point_set(PointSet *all, PointSet *more, const char *first_name, const char *name) {
    Rows *rows = &all->rows;
    if (!knows_columns(more))
        return;
    if (!knows_columns(all)) {
        *all = *more;
        return;
    }
    unite_columns(rows, &more->rows, first_name, name);
    if (more->rows.count > MAX_POINTS - rows->count)
        fail("%s: with this file there are more points than the limit of %u", name, MAX_POINTS);
    append_sites(&all->sites, &more->sites);
    for (size_t i = 0; i < more->rows.block_count; i++)
        rows_add(rows, more->rows.blocks[i].text, more->rows.blocks[i].count);
    all->dropped += more->dropped;
    all->in_degrees |= more->in_degrees;
    more->rows.block_count = 0;
    rows_release(&more->rows);
    sites_release(&more->sites);
}
