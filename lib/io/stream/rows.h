/* The table that every tool works on: its columns, and the text of its rows, which stages pass on
 * as it is. */
#ifndef IO_STREAM_ROWS_H
#define IO_STREAM_ROWS_H

#include "io/stream/columns.h"
#include "io/text/text.h"

/* Whole rows, each `X Y`, a tab before each escaped attribute, and LF. The text is sealed. */
typedef struct {
    Buffer text;
    Index first, count;
} RowBlock;

typedef struct {
    Columns columns;
    RowBlock *blocks;
    size_t block_count;
    Index count;
    const char **starts; /* of each row; NULL until index_rows */
} Rows;

/* Takes over a buffer with the next `count` rows. */
void rows_add(Rows *rows, Buffer text, Index count);
void rows_release(Rows *rows);

/* Prepares row_text, until rows are added. Their text must have been kept. */
void index_rows(Rows *rows);

/* Without its LF. */
static inline Text row_text(const Rows *rows, Index row) {
    INVARIANT(rows->starts && row < rows->count);
    return text_between(rows->starts[row], strchr(rows->starts[row], '\n'));
}

/* Frees just the text of the rows. Their count and their columns stay. */
void rows_drop_text(Rows *rows);

/* Whether a field of TYPE_JSON is a string in quotes, which keep it from being read as more. */
static inline bool is_guarded_string(Text field) {
    return field.size >= 2 && *field.bytes == '"' && text_end(field)[-1] == '"';
}

/* A field as the user wrote it, but still escaped. */
static inline Text unguarded(Text field, AttributeType type) {
    return type == TYPE_JSON && is_guarded_string(field) ? (Text){field.bytes + 1, field.size - 2}
                                                         : field;
}

/* One field of a row without its LF, still escaped. */
Text row_field(Text row, Column column);

/* For many fields of one row, most of them in order. It starts with just the row. */
typedef struct {
    Text row, rest;
    Column next;
} FieldCursor;
Text seek_field(FieldCursor *cursor, Column column);

/* Writes tab, LF, CR and backslash as \t, \n, \r and \\, or the reverse. */
void buffer_add_escaped(Buffer *buffer, Text text);
void buffer_add_unescaped(Buffer *buffer, Text text);

/* The text that escaped text stands for, which may be put in `scratch`. */
Text unescaped(Text text, Buffer *scratch);

/* What is wrong with escaped text, or NULL. */
const char *escaped_text_fault(Text text);

#endif
