#include "io/stream/stream.h"

#include "base/memory.h"
#include "io/stream/column_values.h"
#include "io/text/numerals.h"

#include <math.h>

Stream stream_so_far(Reader *reader, Sites sites) {
    return (Stream){.schema = reader->schema,
                    .params = reader->params,
                    .rows = &reader->rows,
                    .sites = sites,
                    .reader = reader};
}

void refuse_stream(const Stream *stream, const Fault *fault) {
    if (stream->reader)
        reader_refuse(stream->reader, fault);
    if (fault->row == WHOLE_SECTION)
        fail("%s: %s", stream->rows->columns.source, fault->cause);
    fail("%s: row %zu of the points: %s", stream->rows->columns.source, fault->row + 1,
         fault->cause);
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
    index_rows(stream->rows);
    const Text field = row_field(row_text(stream->rows, row), column);
    Buffer word = {0};
    add_column_word(&word, name, column);
    Fault fault;
    if (is_numeral(field))
        fault_describe(&fault, "points", row,
                       "the height %s has the other decimal mark, or is too large",
                       quoted(field).string);
    else
        fault_describe(
            &fault, "points", row,
            "the height %s is not a number; drop such rows right after pts2dt, with: dtsplit "
            "--where '%s>-9999'",
            quoted(field).string, word.bytes);
    refuse_stream(stream, &fault);
}

double *required_heights(const Stream *stream, const char *name, Column column) {
    double *heights = column_numbers(stream->rows, column);
    for (Index row = 0; row < stream->rows->count; row++)
        if (isnan(heights[row]))
            refuse_height(stream, name, column, row);
    return heights;
}

void review_duplicate_heights(const Sites *sites, const double *heights, const char *remedy,
                              Buffer *warnings) {
    Duplicate first = {0};
    Index count = 0;
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Duplicate entry = sites->duplicates[i];
        if (heights[entry.row] != heights[entry.first] && !count++)
            first = entry;
    }
    if (count)
        buffer_format(warnings,
                      "%u duplicate%s in height from the first row in that place, as point %u from "
                      "point %u; the first height is used%s\n",
                      count, count == 1 ? " differs" : "s differ", first.row, first.first, remedy);
}
