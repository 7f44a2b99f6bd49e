#include "io/stream/stream.h"

#include "base/memory.h"
#include "io/stream/column_values.h"
#include "io/text/numerals.h"

#include <math.h>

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

char column_decimal(const Stream *stream, Column column, Index *bad_row) {
    const NumberColumn read = scan_number_column(&stream->reader->rows, column);
    *bad_row = 0;
    while (*bad_row < stream->sites.count && !isnan(read.numbers[*bad_row]))
        ++*bad_row;
    release(read.numbers);
    return (char)(*bad_row == stream->sites.count ? read.decimal : 0);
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
                   "the height %s has the other decimal mark, or is too large",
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
    const Column column = find_column(&reader->rows.columns, text_of(name));
    index_rows(stream);
    Index row;
    const char decimal = column_decimal(stream, column, &row);
    if (!decimal && row == stream->sites.count)
        refuse_decimal_marks(&reader->rows.columns, column);
    if (!decimal)
        refuse_height(stream, name, column, row);
    return (Heights){column, decimal};
}

double height_of_row(const Stream *stream, Heights z, Index row) {
    Buffer scratch = {0};
    double value = 0;
    add_coordinate(&scratch, row_field(stream_row(stream, row), z.column), z.decimal, &value,
                   &(bool){false});
    buffer_release(&scratch);
    return value;
}

void review_duplicate_heights(const Stream *stream, Heights z, const char *remedy,
                              Buffer *warnings) {
    Duplicate first = {0};
    Index count = 0;
    for (Index i = 0; i < stream->sites.duplicate_count; i++) {
        const Duplicate entry = stream->sites.duplicates[i];
        if (height_of_row(stream, z, entry.row) != height_of_row(stream, z, entry.first) &&
            !count++)
            first = entry;
    }
    if (count)
        buffer_format(warnings,
                      "%u duplicate%s in height from the first row in that place, as point %u from "
                      "point %u; the first height is used%s\n",
                      count, count == 1 ? " differs" : "s differ", first.row, first.first, remedy);
}
