/* What numbers some columns hold, for formats that must declare a type for each. */
#ifndef IO_EXPORT_SURVEY_H
#define IO_EXPORT_SURVEY_H

#include "io/stream/stream.h"

enum { MOST_PLACES = 9 };

typedef struct {
    /* What is asked. */
    Column column;
    double scale, offset; /* of a grid that the numbers may lie on; the scale is 0 for none */

    /* The answer. Without numbers, least is above most. */
    double least, most;
    int places; /* decimals that the numbers need, or MOST_PLACES + 1 */
    bool has_gaps, has_text, is_off_grid;
    bool has_long_integer; /* with more digits than a double keeps */
} ColumnSurvey;

/* One pass over the rows, which must have been indexed. It is quickest if the columns ascend. */
void survey_columns(const Stream *stream, ColumnSurvey *surveys, size_t count);

/* As seek_field for an attribute, and also gives its number, or NaN if it is missing. False if it
 * is other text. */
bool seek_number(const Stream *stream, FieldCursor *cursor, Column column, Text *field,
                 double *value);

static inline bool is_whole_within(const ColumnSurvey *survey, double least, double most) {
    return !survey->has_text && !survey->places && survey->least >= least && survey->most <= most;
}

#endif
