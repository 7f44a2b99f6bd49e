/* Finding the coordinates among the names of columns. */
#ifndef IO_TABLE_NAMES_H
#define IO_TABLE_NAMES_H

#include "io/table/records.h"

enum { MOST_AXES = 9 };

typedef struct {
    bool found;
    Column x, y;
    bool geographic; /* longitude and latitude */
    bool rivalled;   /* by a pair that ranks lower */
    bool ambiguous;  /* another pair ranks as high */
} NamedPair;

/* With `wants_degrees`, longitude and latitude outrank all other names. */
NamedPair find_wanted_pair(const Field *names, Index count, bool wants_degrees);

static inline NamedPair find_named_pair(const Field *names, Index count) {
    return find_wanted_pair(names, count, false);
}

/* The axes of an embedding, with names such as UMAP_1, tSNE2 or PC3. */
typedef struct {
    Column columns[MOST_AXES];
    Index count;   /* 0 unless there are two */
    bool rivalled; /* by another embedding */
} NumberedAxes;

NumberedAxes find_numbered_axes(const Field *names, Index count);

/* The number in such a name; 0 for any other name. */
Index embedding_axis(Text name);

/* Whether the name of x is that of a y, or the reverse. */
bool names_other_axis(Text x, Text y);

/* Whether a name says id, number, error or accuracy. */
bool is_never_coordinate(Text name);

/* The column that an argument of --columns names, or NO_INDEX. Numbers are not looked at. */
Column find_name(const Field *names, Index count, Text wanted);

/* Whether a text is only a unit, as in a row of units below a header. */
bool is_unit(Text text);

/* What a name such as "Elevation (m)" says. The later ones are the surer heights. */
typedef enum { NO_HEIGHT, NAMES_DEPTH, NAMES_HEIGHT, NAMES_Z } HeightName;
HeightName height_name(Text name);

/* Whether the user's names for x and y are those of longitude and latitude. */
bool names_degrees(const Columns *columns);

#endif
