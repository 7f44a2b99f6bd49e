/* Sets of points once they are read: thinning one, and uniting several. */
#include "io/source/point_set.h"
#include "base/memory.h"
#include "base/sites.h"
#include "geodesy/registry.h"
#include "io/source/scan_union.h"
#include "io/stream/fit.h"
#include "io/stream/row_scan.h"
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

Index keep_points(PointSet *set, const bool *keep) {
    const Index before = set->sites.count;
    if (!before || !memchr(keep, false, before))
        return 0;
    Index *new_rows = NEW(Index, set->sites.count + 1U), count = 0;
    const size_t width = width_of(set->sites.space);
    double *coordinates = set->sites.coordinates;
    for (Index row = 0; row < set->sites.count; count += keep[row++]) {
        new_rows[row] = count;
        set->sites.at[count] = set->sites.at[row];
        if (set->places.of_row)
            set->places.of_row[count] = set->places.of_row[row];
        if (coordinates)
            memmove(coordinates + count * width, coordinates + row * width, width * sizeof(double));
    }
    new_rows[set->sites.count] = count;
    for (size_t i = 0; i < set->run_count; i++)
        set->runs[i].start = new_rows[set->runs[i].start];
    keep_sides(set, keep, new_rows);
    const Rows rows = kept_rows(&set->rows, keep, NULL);
    set->dropped += before - count;
    rows_release(&set->rows);
    RELEASE_ALL(new_rows, set->sites.duplicates);
    set->rows = rows;
    set->sites = (Sites){.at = set->sites.at,
                         .coordinates = coordinates,
                         .count = count,
                         .space = rows.columns.space};
    return before - count;
}

static bool has_swapped_axes(const Columns *all, const Columns *more) {
    return !all->file.by_hand && !all->file.bare_width && !more->file.bare_width &&
           !equal_but_for_case(own_column_name(all, 0), own_column_name(more, 0)) &&
           equal_but_for_case(own_column_name(all, 0), own_column_name(more, 1)) &&
           equal_but_for_case(own_column_name(all, 1), own_column_name(more, 0));
}

static void require_same_columns(const Columns *all, const Columns *more) {
    const char *first_name = all->source, *name = more->source;
    if (all->space.further != more->space.further)
        fail("%s: its points and those of %s are in different spaces; choose with --dimensions",
             name, first_name);
    require_fit_with_heights(all, more);
    if (all->vertical.has_unit && more->vertical.has_unit &&
        all->vertical.unit != more->vertical.unit)
        fail("%s: its heights are in %s, but those of %s in %s; convert it with: ptsproject "
             "--heights %s",
             name, unit_name(more->vertical.unit), first_name, unit_name(all->vertical.unit),
             unit_word(all->vertical.unit));
    if (all->count != more->count)
        fail("%s: its points have %u attributes, but those of %s have %u; files that are read "
             "together need the same columns; choose those with --fields",
             name, attribute_count(more), first_name, attribute_count(all));
    for (Column column = FIRST_ATTRIBUTE; all->are_named && more->are_named && column < all->count;
         column++) {
        const Text expected = column_name(all, column), got = column_name(more, column);
        if (!equal_but_for_case(expected, got))
            fail("%s: it has the column %s where %s has %s; files that are read together need the "
                 "same columns",
                 name, quoted(got).string, first_name, quoted(expected).string);
    }
    if (all->in_degrees != more->in_degrees && (all->in_degrees ? more : all)->crs)
        fail("%s: of it and %s, one is in degrees and one in EPSG:%u; transform them to one system "
             "first, or name their system with --crs",
             name, first_name, (all->in_degrees ? more : all)->crs);
    if (has_swapped_axes(all, more))
        fail("%s: it has the coordinates of %s in the other order; name them with --columns", name,
             first_name);
}

/* The types are in the order of what they can hold. */
static void unite_facts(ColumnFacts *all, const ColumnFacts *more) {
    all->type = MAX(all->type, more->type);
    if (more->decimal == MIXED_MARKS || (all->decimal == ',') != (more->decimal == ','))
        all->decimal = MIXED_MARKS;
}

static void unite_vertical(Vertical *all, Vertical more) {
    const uint32_t datum = MAX(all->datum, more.datum);
    if (!all->has_unit)
        *all = more;
    all->datum = datum;
}

void unite_columns(Columns *all, const Columns *more) {
    require_same_columns(all, more);
    for (Column column = FIRST_ATTRIBUTE; column < all->count; column++) {
        if (!all->are_named && more->are_named)
            all->of[column].name = formatted("%s", column_name(more, column).bytes);
        unite_facts(&all->of[column], &more->of[column]);
    }
    if (!all->are_named && more->are_named) {
        all->are_named = true;
        all->file.bare_width = more->file.bare_width;
    }
    all->crs = MAX(all->crs, more->crs);
    all->in_degrees |= more->in_degrees;
    all->is_planar |= more->is_planar && more->source == all->source;
    if (!all->system && more->system)
        all->system = formatted("%s", more->system);
    unite_vertical(&all->vertical, more->vertical);
    unite_las(all, more);
}

void append_point_set(PointSet *all, PointSet *more) {
    Rows *rows = &all->rows;
    if (!knows_columns(more))
        return;
    if (!knows_columns(all)) {
        *all = *more;
        return;
    }
    align_scans(rows, &more->rows);
    unite_columns(&rows->columns, &more->rows.columns);
    if (more->rows.count > MAX_POINTS - rows->count)
        fail("%s: with this file there are more points than the limit of %u",
             more->rows.columns.source, MAX_POINTS);
    append_sites(&all->sites, &more->sites);
    for (size_t i = 0; i < more->rows.block_count; i++)
        rows_add(rows, more->rows.blocks[i].text, more->rows.blocks[i].count);
    all->dropped += more->dropped;

    more->rows.block_count = 0;
    rows_release(&more->rows);
    sites_release(&more->sites);
}

void rescan_points(PointSet *points) {
    if (!scan_all_rows(&points->rows, &points->sites))
        fail("internal error: a derived coordinate was not read back");
}
