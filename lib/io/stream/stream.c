#include "io/stream/stream.h"

#include "base/memory.h"
#include "io/text/decimal.h"
#include "io/text/numerals.h"

#include <math.h>

typedef struct {
    const Stream *stream;
    Column column;
    char decimal;
} ColumnTest;

static void index_block(void *context, size_t index) {
    const Stream *stream = context;
    const RowBlock *block = &stream->reader->rows.blocks[index];
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++)
        stream->row_start[row] = text_cut(&rest, '\n').bytes;
}

void index_rows(Stream *stream) {
    if (stream->row_start)
        return;
    stream->row_start = NEW(const char *, stream->reader->rows.count);
    parallel_for(stream->reader->rows.block_count, index_block, stream);
}

Text stream_row(const Stream *stream, Index row) {
    INVARIANT(stream->row_start && row < stream->sites.count);
    return text_between(stream->row_start[row], strchr(stream->row_start[row], '\n'));
}

static bool is_not_number(const void *context, size_t row) {
    const ColumnTest *test = context;
    const Text field = row_field(stream_row(test->stream, (Index)row), test->column);
    double value;
    if (field.size && test->decimal == '.' && scan_double(field.bytes, &value) == text_end(field))
        return !isfinite(value);
    return read_numeral(field, test->decimal, NULL) != SURE_NUMERAL;
}

static bool needs_comma(const void *context, size_t row) {
    const ColumnTest *test = context;
    return !read_numeral(row_field(stream_row(test->stream, (Index)row), test->column), '.', NULL);
}

char column_decimal(const Stream *stream, Column column, Index *bad_row) {
    const Index count = stream->sites.count;
    const ColumnTest point = {stream, column, '.'}, comma = {stream, column, ','};
    *bad_row = (Index)parallel_find(count, is_not_number, &point);
    if (*bad_row == count)
        return '.';
    const Index by_comma = (Index)parallel_find(count, is_not_number, &comma);
    if (by_comma == count)
        return parallel_find(count, needs_comma, &comma) < count ? ',' : 0;
    *bad_row = MAX(*bad_row, by_comma);
    return 0;
}

/* The name as a word that any shell passes on unchanged, or else the column's number. */
void add_column_word(Buffer *out, const char *name, Column column) {
    const char *byte = name;
    while (is_letter(*byte) || is_digit(*byte) || *byte == '_')
        byte++;
    if (*byte)
        buffer_format(out, "%u", column + 1);
    else
        buffer_format(out, "%s", name);
}

void refuse_height(const Stream *stream, const char *name, Column column, Index row) {
    const Text field = row_field(stream_row(stream, row), column);
    if (is_numeral(field))
        REFUSE_ROW(stream->reader, "points", row,
                   "the height %s could be read in two ways, or is too large",
                   quoted(field).string);
    Buffer word = {0};
    add_column_word(&word, name, column);
    REFUSE_ROW(stream->reader, "points", row,
               "the height %s is not a number; drop such rows right after pts2dt, with: dtsplit "
               "--where '%s>-9999'",
               quoted(field).string, word.bytes);
}

Heights choose_heights(Stream *stream, const char *name) {
    const Reader *reader = stream->reader;
    const Column column = rows_find_column(&reader->rows, text_of(name), reader->input->name);
    index_rows(stream);
    Index row;
    const char decimal = column_decimal(stream, column, &row);
    if (!decimal)
        refuse_height(stream, name, column, row);
    return (Heights){column, decimal};
}

static double height_of(const Stream *stream, Heights z, Index row, Buffer *scratch) {
    double value = 0;
    scratch->size = 0;
    add_coordinate(scratch, row_field(stream_row(stream, row), z.column), z.decimal, &value,
                   &(bool){false});
    return value;
}

void review_duplicate_heights(const Stream *stream, Heights z, const char *remedy,
                              Buffer *warnings) {
    Buffer scratch = {0};
    Duplicate first = {0};
    Index count = 0;
    for (Index i = 0; i < stream->sites.duplicate_count; i++) {
        const Duplicate entry = stream->sites.duplicates[i];
        if (height_of(stream, z, entry.row, &scratch) !=
                height_of(stream, z, entry.first, &scratch) &&
            !count++)
            first = entry;
    }
    if (count)
        buffer_format(warnings,
                      "%u duplicate%s in height from the first row in that place, as point %u from "
                      "point %u; the first height is used%s\n",
                      count, count == 1 ? " differs" : "s differ", first.row, first.first, remedy);
    buffer_release(&scratch);
}
