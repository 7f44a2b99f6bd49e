/* The text of a points section, which stages pass on as it is, and the names of its attributes. */
#ifndef IO_STREAM_ROWS_H
#define IO_STREAM_ROWS_H

#include "io/text/text.h"

enum { MAX_COLUMNS = 100000 };

/* Whole rows, each `X Y`, a tab before each escaped attribute, and LF. The text is sealed. */
typedef struct {
    Buffer text;
    Index first, count;
} RowBlock;

/* What the text of an attribute stands for, where the input said so. formats/README.md has each. */
#define TYPE_NAMES "auto text text-or-null json"
typedef enum { TYPE_AUTO, TYPE_TEXT, TYPE_TEXT_OR_NULL, TYPE_JSON } AttributeType;

/* A coordinate system, by its EPSG code; 0 if it is not known. */
typedef uint32_t Crs;
enum { CRS_NAD83 = 4269, CRS_WGS84 = 4326, MOST_CRS = 999999999 };

typedef struct {
    Crs crs;
    Space space;    /* its further coordinates are the first attributes */
    uint8_t *types; /* an AttributeType for each attribute; NULL if all are TYPE_AUTO */
    Buffer names;   /* one escaped name a line; empty if the attributes have none */
    Index attribute_count;
    RowBlock *blocks;
    size_t block_count;
    Index count;
} Rows;

/* Takes over a buffer with the next `count` rows. */
void rows_add(Rows *rows, Buffer text, Index count);
void rows_release(Rows *rows);

/* Frees just the text of the rows. Their count and their columns stay. */
void rows_drop_text(Rows *rows);

/* X is column 0, Y column 1, and the attributes follow. */
typedef Index Column;
enum { FIRST_ATTRIBUTE = 2 };

/* On a sphere the degrees follow the third coordinate. */
enum { SPHERE_LONGITUDE = FIRST_ATTRIBUTE + 1, SPHERE_LATITUDE };

/* How many of the first attributes say where a point is. */
static inline Index place_attributes(Space space) {
    return space.further + (space.radius > 0 ? 2 : 0);
}

static inline AttributeType column_type(const Rows *rows, Column column) {
    return rows->types && column >= FIRST_ATTRIBUTE
               ? (AttributeType)rows->types[column - FIRST_ATTRIBUTE]
               : TYPE_AUTO;
}

/* Whether a field of TYPE_JSON is a string in quotes, which keep it from being read as more. */
static inline bool is_guarded_string(Text field) {
    return field.size >= 2 && *field.bytes == '"' && text_end(field)[-1] == '"';
}

/* A field as the user wrote it, but still escaped. */
static inline Text unguarded(Text field, AttributeType type) {
    return type == TYPE_JSON && is_guarded_string(field) ? (Text){field.bytes + 1, field.size - 2}
                                                         : field;
}

/* Reads EPSG:N in any case, or its forms as a URN or URL; of a compound system, its first part.
 * False if the text is none of them. */
bool parse_crs(Text text, Crs *crs);

/* Whether some attribute has just this name. */
bool rows_have_exact_column(const Rows *rows, Text name);

/* The same in any letter case, as an option may name it. */
bool rows_have_column(const Rows *rows, Text name);

/* The column with a number from 1, or a name; in another letter case if none has just that. Fails
 * with a list of the columns there are. */
Column rows_find_column(const Rows *rows, Text name, const char *input_name);

/* The name of an attribute, still escaped; empty if it has none. */
Text column_name(const Rows *rows, Column column);

/* The escaped name of an attribute that has none: `column3` for the first. */
void add_default_name(Buffer *names, Column column);

/* One field of a row without its LF, still escaped. */
Text row_field(Text row, Column column);

/* Writes tab, LF, CR and backslash as \t, \n, \r and \\, or the reverse. */
void buffer_add_escaped(Buffer *buffer, Text text);
void buffer_add_unescaped(Buffer *buffer, Text text);

/* The text that escaped text stands for, which may be put in `scratch`. */
Text unescaped(Text text, Buffer *scratch);

/* What is wrong with escaped text, or NULL. */
const char *escaped_text_fault(Text text);

#endif
