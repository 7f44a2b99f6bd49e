/* Which field of which LAS format each column goes to. */
#ifndef IO_EXPORT_LAS_PLAN_H
#define IO_EXPORT_LAS_PLAN_H

#include "io/export/part.h"
#include "io/export/survey.h"
#include "io/points/las_layout.h"

typedef struct {
    LasField field;
    ColumnSurvey survey; /* of its column */
} LasSource;

typedef struct {
    LasLayout layout;
    size_t record_size;
    LasSource *sources; /* x, y, any z, and the other columns that are written */
    size_t source_count;
    bool is_from_las, counts_returns; /* the second: some column is number_of_returns */
} LasPlan;

/* Keeps to the layout of the LAS file that the points came from, as far as the values allow. It
 * adds a warning for a coordinate that is rounded and for text, which is left out, and fails on
 * other losses. */
LasPlan plan_las_file(const Part *part, Buffer *warnings);

#endif
