/* A file of points in memory, as UTF-8 with LF line ends, and what its formats' readers share. */
#ifndef IO_SOURCE_SOURCE_H
#define IO_SOURCE_SOURCE_H

#include "density/clustering.h"
#include "io/source/point_set.h"

/* The longest row. Escaped, it still fits a line of a stream. */
#define MAX_ROW_SIZE ((size_t)16 << 20)

/* Rows repeat shared attributes and pad missing ones, but only to this multiple of the input. */
enum { MOST_GROWTH = 200 };

#define NOT_A_POINT "is not a Point or MultiPoint"
#define NOT_A_SHAPE "is not made of points, straight lines or polygons"
#define RIVAL_WARNING "using %s and %s; choose the other coordinates with --columns X,Y"
#define SKIP_HINT "; correct it, or drop such rows with --skip-invalid"

#define GROUPED_WARNING                                                                            \
    "a mark before three digits is read as grouping thousands, since other numbers have the "      \
    "other decimal mark; see --decimal"

typedef struct {
    const char *name;
    Text text;          /* padded, and without NUL */
    size_t binary_size; /* of the files that the text stands for, or 0 */
    PointOptions options;
    PointSet set;
    uint64_t skipped;
    const char *first_skipped;
    const char *feature_place; /* of the last run */
    /* For a file that is read in parts. */
    Input *rest;             /* of a table, or NULL */
    Buffer first_part, part; /* the layout points into the first */
    const char
        *part_end; /* the rows of the part start before this; once they are read, they end here */
    uint64_t lines_before, rows_before;
} Source;

enum { PART_SIZE = SIZED(8 << 20, 6000) };

/* Makes the text a new part, or all that is left, from a place in the present text on. */
void source_start_part(Source *source, const char *start, bool takes_all);

/* Completes the set of the rows so far. */
void close_part(Source *source);

/* Hands the rows so far to the options' taker, if there is one. The columns stay. */
void source_hand_over(Source *source);

/* Does that, and makes the next part of a table the text. False if there is none. */
bool source_next_part(Source *source);

/* For binary files of some size: makes the text an empty line for each record, so that a record's
 * place is its number, and messages name that. */
void source_number_records(Source *source, size_t count, size_t size);

/* These take a place in the text, and name its line. */
uint64_t source_line(const Source *source, const char *place);
PRINTF_LIKE(3, 4)
_Noreturn void source_fail(const Source *source, const char *place, const char *format, ...);
PRINTF_LIKE(3, 4) void source_warn(Source *source, const char *place, const char *format, ...);

/* Says which column of a row, by its place and any name, has a text that is no coordinate, and why.
 */
typedef struct {
    char string[400];
} FieldFault;
FieldFault describe_bad_field(Index place, Text name, Text field, const char *cause);
/* Whether skipping the row would lose no coordinate, and so may be advised. */
bool lacks_number(Text field);

void source_count_skipped(Source *source, const char *first, uint64_t count);

/* `place` is that of the feature, which may have several runs. */
void source_start_run(Source *source, const char *place, PathType type, Index start);

/* Records the coordinate system, unless it is 0. Fails if the input has named another. */
void source_set_crs(Source *source, const char *place, Crs crs);

/* Takes it from a remark `crs EPSG:N`, as qdexport writes one. */
void source_read_crs_remark(Source *source, Text remark);

/* The rest of the input as UTF-8, from the encoding that its byte-order mark or else the caller
 * names. Fails on what is not such text, saying what it is. */
Buffer load_text(Input *input, const char *encoding);

/* Reads ahead to the end, and fails as soon as an overlong line arrives, or a NUL where the
 * encoding is NULL, for UTF-8. What comes through a pipe can be far larger than any file. */
void inspect_lines(Input *input, const char *encoding);

/* Adds text of an encoding, or of UTF-8 for NULL. False if it is not valid. `name` is its file's.
 */
bool add_as_utf8(Buffer *out, Text text, const char *encoding, const char *name);

/* These fail on a format that is known but not read: by its first bytes, or once it is decoded. */
void refuse_foreign(const char *name, Text start);
void refuse_foreign_text(const char *name, Text text);

/* Removes and returns the next line that is neither blank nor a # comment, trimmed; empty at the
 * end. */
Text next_line(Text *rest);

Index count_words(Text line);

/* Reads up to `most` whole numbers from the start of a line, and returns how many. */
size_t take_numbers(Text *line, uint64_t *numbers, size_t most);

#endif
