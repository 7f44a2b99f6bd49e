/* Reading a table: a sample of its first records settles the layout, by which all are converted. */
#ifndef IO_TABLE_TABLE_H
#define IO_TABLE_TABLE_H

#include "io/table/axes.h"
#include "io/table/records.h"

typedef struct {
    char delimiter;
    Record *records; /* no comments, and none that is empty */
    Index count;
} Sample;

typedef struct {
    char delimiter, decimal;
    Column x, y;       /* the same, if it holds geometries */
    Column ignored;    /* or NO_INDEX */
    Index width;       /* the columns that are kept */
    Index spare_width; /* with those that are empty throughout the sample */
    Index required;    /* a row with fewer fields is invalid */
    unsigned
        ordinates;  /* bit i: some geometry has ordinate i, z or m. They are the first attributes */
    bool has_scans; /* a lone whole number counts the rows that follow it */
    bool may_skip;  /* the coordinates are surely the right columns, so a row without them is to
                       blame */

    bool with_shapes, keeps_places;
    bool is_users_own;   /* its names and order are the user's, not those of a format */
    char attribute_mark; /* 0 leaves it to each column */
    FurtherAxes further; /* by their places */
    bool open_ended;     /* the last attribute takes all further words */
    Field *names;        /* `spare_width` of them, or NULL */
    Text header;         /* skipped if it comes again */
    Text body;
} Layout;

/* The first records, cut at the delimiter that reads them best. */
Sample sample_table(const Source *source);
void sample_release(Sample *sample);

/* Whether a field is a number, or a geometry, which counts as 2. */
int numbers_in(Text field);

/* Whether a record has two numbers. */
bool has_coordinates(const Record *record);

Quoted delimiter_name(char delimiter);

/* What the sample shows of a table, on the way to its layout. */
typedef struct {
    Source *source;
    const Sample *sample;
    Index first_data; /* the first record with numbers where most have them */
    Index usual_count, widest;
    int *numbers; /* for each column, numbers_in most of its filled fields */
    Record header;
    Layout layout;
} Survey;

/* Whether a column of the sample is whole numbers that only rise. */
bool is_rising(const Survey *survey, Column column, bool by_one);

/* Sets the layout's x and y, or fails if there is doubt. */
void choose_coordinates(Survey *survey);
/* After that and the widths: sets those that follow x and y. */
void choose_further_coordinates(Survey *survey);

Layout table_layout(Source *source, const Sample *sample);

/* Sets the decimal marks of the coordinates and the attributes. False if the coordinates so far do
 * not show theirs, so that the next part must be asked again. */
bool choose_decimal_marks(Source *source, Layout *layout);

/* The columns that the rows get, if x and y are as the layout says. */
Columns columns_of_layout(const Layout *layout, const char *source);

/* Rows of fields between blanks, whose names have an LF after each. x and y must be among them.
 * Fails unless there are `count`, as the line at `count_place` says. */
void read_named_rows(Source *source, Text body, Text names, const char *count_place,
                     uint64_t count);

/* Fills source->set from the layout's body. */
void convert_rows(Source *source, Layout layout);

/* Reads the source as a table, of which nothing is known yet. */
void read_table_points(Source *source);

#endif
