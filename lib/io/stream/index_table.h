/* Sections whose rows are whole numbers, to and from arrays of 32-bit fields. */
#ifndef IO_STREAM_INDEX_TABLE_H
#define IO_STREAM_INDEX_TABLE_H

#include "io/stream/reader.h"
#include "io/text/output.h"

typedef enum {
    TABLE_NUMBERS,
    TABLE_LEVEL_LAST, /* the last field is a Level */
    TABLE_QUADRANTS   /* a field may be . for EMPTY_SQUARE or + for SPLIT_SQUARE */
} TableStyle;

typedef struct {
    const char *name, *layout; /* as in "triangles" and "A B C" */
    size_t width;              /* fields in a row of text */
    size_t stride;             /* fields in an item; any beyond the width are read as 0 */
    TableStyle style;
} Table;

/* The rows of the section just taken. Every number must be below `bound`. */
void *read_table(Reader *reader, const Table *table, Index bound);

/* For a section that may come many times: reads its next rows, and returns how many. They fill the
 * room unless they are the last. */
size_t read_repeated_table(Reader *reader, const Table *table, Index bound, void *items,
                           size_t room);

/* Hands all such rows to the threads that parse them, a chunk at a time and in any order, while
 * others read on. `first` rows came before the items. */
typedef void RowsTaker(void *context, const void *items, size_t count, size_t first);
void relay_repeated_table(Reader *reader, const Table *table, Index bound, RowsTaker *take,
                          void *context);

/* Prints rows without a header. */
void print_table_rows(Buffer *buffer, const Table *table, const void *items, size_t count);

void write_table(Output *output, const Table *table, const void *items, size_t count);

/* The same for rows of `width` finite doubles. */
double *read_number_table(Reader *reader, const char *layout, size_t width);
bool scan_number_row(Text line, size_t width, double *numbers);
void write_number_table(Output *output, const char *name, size_t width, const double *numbers,
                        size_t count);

#endif
