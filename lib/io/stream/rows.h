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

typedef struct {
    Buffer names; /* one escaped name a line; empty if the attributes have none */
    Index attribute_count;
    RowBlock *blocks;
    size_t block_count;
    Index count;
} Rows;

/* Takes over a buffer with the next `count` rows. */
void rows_add(Rows *rows, Buffer text, Index count);
void rows_release(Rows *rows);

/* X is column 0, Y column 1, and the attributes follow. */
typedef Index Column;
enum { FIRST_ATTRIBUTE = 2 };

/* The column with a name, or with a number from 1. Fails with a list of the columns there are. */
Column rows_find_column(const Rows *rows, Text name, const char *input_name);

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
