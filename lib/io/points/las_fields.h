/* The fields of LAS records as columns: which are read, and their text. */
#ifndef IO_POINTS_LAS_FIELDS_H
#define IO_POINTS_LAS_FIELDS_H

#include "io/points/las_layout.h"
#include "io/source/source.h"
#include "io/text/fixed_point.h"

typedef struct {
    LasField field;
    FixedPoint fixed;
    bool is_fixed; /* a scaled integer, whose decimal is exact */
} LasColumn;

/* Lists the layout's extras, from the record that describes them, which may be empty. Bytes that it
 * leaves out become fields of their own. */
void describe_extra_bytes(LasLayout *layout, Text descriptors, size_t record_size);

/* False if the field is scaled, and its decimals would have too many digits. */
bool make_las_column(const LasField *field, LasColumn *column);

/* Adds z and the fields that the options ask for to the source's columns, and returns those after
 * z. */
LasColumn *choose_las_columns(const LasLayout *layout, Source *source, size_t *count);

/* Writes at most FIXED_SIZE bytes into a padded buffer, and returns their end. */
char *put_las_field(char *out, const LasColumn *column, const char *record);

#endif
