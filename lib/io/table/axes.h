/* Which columns are the coordinates after x and y, and which are those of an earlier input. */
#ifndef IO_TABLE_AXES_H
#define IO_TABLE_AXES_H

#include "io/source/point_set.h"
#include "io/text/numerals.h"

/* The column that is what an axis was in an earlier input, or NO_INDEX: it has the same name or,
 * if neither has a header and they are equally wide, the same place. */
Column column_like_axis(const Columns *first, Index axis, const Columns *own);

/* What a field says for its column's being one of numbers: 1, -1, or 0 if it is missing. */
static inline int vote_for_numbers(Text field) {
    return is_numeral(field) ? 1 : is_missing_value(field) ? 0 : -1;
}
enum { VOTING_ROWS = 100 };

/* Marks an attribute as the coordinate with this number, from 0. */
static inline void mark_axis(Columns *columns, Column column, Index axis) {
    columns->of[column].role = ROLE_AXIS;
    columns->of[column].axis = axis;
}

typedef struct {
    Column columns[MOST_FURTHER];
    Index count;
} FurtherAxes;

/* As many as the options ask for, starting with those that are marked. `votes` has a sum for each
 * column. Fails if named columns compete. */
FurtherAxes choose_further_axes(const Columns *columns, const int *votes,
                                const PointOptions *options);

#endif
