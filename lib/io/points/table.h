/* Reading a table: a sample of its first records settles the layout, by which all are converted. */
#ifndef IO_POINTS_TABLE_H
#define IO_POINTS_TABLE_H

#include "io/points/records.h"

typedef struct {
    char delimiter;
    Record *records; /* no comments, and none that is empty */
    Index count;
} Sample;

typedef struct {
    char delimiter, decimal;
    Column x, y;       /* the same, if it holds WKT points */
    Column ignored;    /* or NO_INDEX */
    Index width;       /* the columns that are kept */
    Index spare_width; /* with those that are empty throughout the sample */
    Index required;    /* a row with fewer fields is invalid */
    bool point_has_z;  /* the WKT points have more ordinates, which make the first attribute */
    bool open_ended;   /* the last attribute takes all further words */
    Field *names;      /* `spare_width` of them, or NULL */
    Text header;       /* skipped if it comes again */
    Text body;
} Layout;

/* The first records, cut at the delimiter that reads them best. */
Sample sample_table(const Source *source);
void sample_release(Sample *sample);

/* Whether a field is a number, or a WKT point, which counts as 2. */
int numbers_in(Text field);

/* Whether a record has two numbers. */
bool has_coordinates(const Record *record);

Layout table_layout(Source *source, const Sample *sample);

/* The decimal mark that the coordinates use. */
char decimal_mark(Source *source, const Layout *layout);

/* Fills source->set from the layout's body. */
void convert_rows(Source *source, Layout layout);

#endif
