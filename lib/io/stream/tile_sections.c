#include "io/stream/tile_sections.h"

#include "base/memory.h"
#include "io/text/digits.h"

#include <math.h>

enum { MARK_FIELDS = 7 };

static void take_row_number(const Reader *reader, void *context, uint64_t row, Text line) {
    RowNumber **numbers = context;
    if (scan_unsigned(line.bytes, &RESERVE(*numbers, row + 1)[row]) != text_end(line))
        reader_refuse_row(reader, row, line, "expected the number of a row");
}

RowNumber *read_row_numbers(Reader *reader) {
    RowNumber *numbers = NEW(RowNumber, 0);
    reader_each_row(reader, take_row_number, &numbers);
    return numbers;
}

static void print_row_numbers(const void *context, Slice slice, Buffer *out) {
    char *next = buffer_room(out, (slice.hi - slice.lo) * (UNSIGNED_SIZE + 1));
    for (size_t i = slice.lo; i < slice.hi; i++) {
        next = put_unsigned(next, ((const RowNumber *)context)[i]);
        *next++ = '\n';
    }
    buffer_end_at(out, next);
}

void write_row_numbers(Output *output, const char *name, const RowNumber *numbers, size_t count) {
    buffer_format(&output->pending, "%s %zu\n", name, count);
    output_slices(output, count, print_row_numbers, numbers);
}

TileMark read_tile_mark(Reader *reader) {
    uint64_t count;
    if (!reader_take(reader, "tile", &count))
        return (TileMark){0};
    if (count != 1)
        REFUSE_ROW(reader, "tile", WHOLE_SECTION, "tile must have one row");
    double *f = read_number_table(reader, "JOB CHECK INDEX X0 Y0 X1 Y1", MARK_FIELDS);
    for (int i = 0; i < 3; i++)
        if (f[i] < 0 || f[i] != floor(f[i]) ||
            f[i] > (i < 2 ? (double)FINGERPRINT_MASK : MAX_POINTS) || f[3] > f[5] || f[4] > f[6])
            REFUSE_ROW(reader, "tile", 0, "expected three whole numbers and a rectangle");
    TileMark mark = {.job = (uint64_t)f[0],
                     .check = (uint64_t)f[1],
                     .index = (Index)f[2],
                     .box = {{f[3], f[4]}, {f[5], f[6]}},
                     .count = reader->row_count};
    release(f);
    if (reader_require(reader, "numbers") != mark.count)
        REFUSE_ROW(reader, "numbers", WHOLE_SECTION, "numbers must have a row for each point");
    mark.numbers = read_row_numbers(reader);
    for (Index row = 1; row < mark.count; row++)
        if (mark.numbers[row] <= mark.numbers[row - 1])
            REFUSE_ROW(reader, "numbers", row, "the numbers must rise");
    return mark;
}

void write_tile_mark(Output *output, const TileMark *mark) {
    if (!mark->numbers)
        return;
    const double fields[MARK_FIELDS] = {(double)mark->job, (double)mark->check, mark->index,
                                        mark->box.low.x,   mark->box.low.y,     mark->box.high.x,
                                        mark->box.high.y};
    write_number_table(output, "tile", MARK_FIELDS, fields, 1);
    write_row_numbers(output, "numbers", mark->numbers, mark->count);
}
