/* What the writers of all formats share: positions, and the names of columns as text. */
#ifndef IO_EXPORT_SPELLING_H
#define IO_EXPORT_SPELLING_H

#include "io/export/part.h"

/* A field of a numeric column, spelled so that every format takes it: 0.5 for +.5, 7 for 007. */
void add_plain_field(Buffer *out, Text field, char decimal);

/* x, y and, if heights were chosen, z, with a separator between them. */
void add_position(Buffer *out, const Part *part, Index row, char separator);

/* Just that z, after a separator. */
void add_height(Buffer *out, const Part *part, Index row, char separator);

/* A column of the stream, in the row of one of an item's corners or of its owner. */
typedef struct {
    Column column;
    int corner;
} TextSource;
enum { OF_OWNER = -1 };

/* The columns of a listing that repeat the user's text. */
typedef struct {
    Index count;
    TextSource *sources;
    Buffer names; /* unescaped, each followed by NUL: none is empty or repeats another */
} TextColumns;

/* The attributes if the items are rows or have owners, and the label of each corner. No name is one
 * of the `taken`, which have commas between them. */
TextColumns text_columns(const Part *part, const char *taken);
void text_columns_release(TextColumns *columns);

/* Gives an item's text columns in turn, still escaped. `cursor` is scratch between the calls. */
Text next_text_field(const Part *part, const Item *item, const TextColumns *columns, Index index,
                     FieldCursor *cursor);

/* Spreadsheets run what starts like this, whatever its quotes. A signed number is just that. */
bool is_formula(Text text);

/* One field of a CSV or TSV file, quoted if need be, and never a formula. */
void add_delimited_text(Buffer *out, Text text, char delimiter);

#endif
