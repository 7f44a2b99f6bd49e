#include "io/stream/height_values.h"

#include "io/stream/column_values.h"
#include "io/text/decimal.h"
#include "io/text/numerals.h"

static bool is_mark_of_no_data(double height) {
    static const double marks[] = {-999,     -999.25, -999.9, -999.99, -9999,   -9999.9,
                                   -9999.99, -32767,  -32768, -99999,  -999999, -9999999,
                                   9999,     32767,   65535,  99999,   999999};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (height == marks[i] || height == (float)marks[i])
            return true;
    return isfinite(height) && fabs(height) >= 1e30;
}

/* A true depth of -999 has other heights near it, so a mark must stand well apart. Returns whether
 * it did. */
static bool drop_mark(double *heights, Index count, double mark) {
    for (Index row = 0; row < count; row++)
        if (heights[row] != mark && fabs(heights[row] - mark) < fabs(mark) / 10)
            return false;
    for (Index row = 0; row < count; row++)
        heights[row] = heights[row] == mark ? NAN : heights[row];
    return true;
}

/* A file can have several marks. In a column that is not the height, 65535 is as likely a full
 * scale. */
double *height_numbers(Rows *rows, Column column) {
    double *heights = column_numbers(rows, column);
    const bool is_height = column_facts(&rows->columns, column)->is_height;
    for (bool dropped = column >= FIRST_ATTRIBUTE; dropped;) {
        double low = INFINITY, high = -INFINITY;
        for (Index row = 0; row < rows->count; row++) {
            low = heights[row] < low ? heights[row] : low;
            high = heights[row] > high ? heights[row] : high;
        }
        dropped = low < 0 && is_mark_of_no_data(low) && drop_mark(heights, rows->count, low);
        dropped |= is_height && high > 0 && is_mark_of_no_data(high) &&
                   drop_mark(heights, rows->count, high);
    }
    return heights;
}

void add_column_word(Buffer *out, const Columns *columns, Column column) {
    const Text name = column_name(columns, column);
    const char *byte = name.bytes;
    while (is_letter(*byte) || is_digit(*byte) || *byte == '_')
        byte++;
    if (*byte || !name.size)
        buffer_format(out, "%u", column + 1);
    else
        buffer_format(out, "%s", name.bytes);
}

void refuse_height(const Stream *stream, Column column, Index row) {
    index_rows(stream->rows);
    const Columns *columns = &stream->rows->columns;
    const Text field = row_field(row_text(stream->rows, row), column);
    Buffer test = {0};
    double value;
    const bool is_number =
        !add_coordinate(&(Buffer){0}, field, decimal_of(columns, column), &value, &(bool){false});
    add_column_word(&test, columns, column);
    buffer_add_string(&test, is_number ? "!=" : ">");
    buffer_add_double(&test, is_number ? value : -9999);
    buffer_seal(&test);
    Fault fault;
    if (!is_number && is_numeral(field))
        fault_describe(&fault, "points", row,
                       "the height %s has the other decimal mark, or is too large",
                       quoted(field).string);
    else
        fault_describe(
            &fault, "points", row,
            "the height %s %s; drop such rows where the points are read, with --where '%s'",
            quoted(field).string, is_number ? "stands for no data" : "is not a number", test.bytes);
    refuse_stream(stream, &fault);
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
