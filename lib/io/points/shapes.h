/* The lines and polygons of a file, as constraints on its rows. */
#ifndef IO_POINTS_SHAPES_H
#define IO_POINTS_SHAPES_H

#include "delaunay/constrained/segments.h"
#include "io/points/points.h"

typedef enum {
    TABLES_ARE_RINGS, /* and so are closed lines */
    TABLES_ARE_LINES,
    ALL_ARE_LINES, /* polygons too: they make no region */
    ALL_ARE_RINGS  /* and no line may be open */
} ShapeUse;

/* The set's rows start at row `first`. A table's rings are one polygon. Returns false if a line
 * that should be a ring is not closed. */
bool add_constraints(Constraints *all, const PointSet *set, Index first, ShapeUse use);

static inline bool is_plain_table(const PointSet *set) {
    return !set->is_poly && !set->sides.count && (!set->run_count || set->runs->type == PATH_OTHER);
}

/* The same for a plain table in which the rows with one text in a column are a line, or a polygon.
 */
void add_groups(Constraints *all, const PointSet *set, Index first, Column column, bool as_rings);

/* A column of such a table that looks like that, other than the heights; or NO_INDEX. */
Column likely_group_column(const PointSet *set, Column heights);

#endif
