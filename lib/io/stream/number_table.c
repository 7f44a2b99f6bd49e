/* Sections whose rows are doubles. */
#include "base/memory.h"
#include "io/stream/index_table.h"
#include "io/text/decimal.h"

#include <math.h>

typedef struct {
    const double *numbers;
    size_t width;
} NumberPrinting;

typedef struct {
    double *numbers;
    size_t width;
    const char *layout;
} NumberParsing;

bool scan_number_row(Text line, size_t width, double *numbers) {
    const char *next = line.bytes;
    for (size_t i = 0; i < width; i++) {
        next = scan_double(next, &numbers[i]);
        if (!next || !isfinite(numbers[i]) || *next++ != (i + 1 < width ? ' ' : '\n'))
            return false;
    }
    return true;
}

static void take_row(const Reader *reader, void *context, uint64_t row, Text line) {
    NumberParsing *job = context;
    RESERVE(job->numbers, (size_t)(row + 1) * job->width);
    if (!scan_number_row(line, job->width, job->numbers + row * job->width))
        reader_refuse_row(reader, row, line, "expected '%s' but got %s", job->layout,
                          quoted(line).string);
}

double *read_number_table(Reader *reader, const char *layout, size_t width) {
    NumberParsing job = {NEW(double, 0), width, layout};
    reader_each_row(reader, take_row, &job);
    return job.numbers;
}

static void print_slice(const void *context, Slice slice, Buffer *buffer) {
    const NumberPrinting *job = context;
    print_number_rows(buffer, job->numbers + slice.lo * job->width, slice.hi - slice.lo,
                      job->width);
}

void write_number_table(Output *output, const char *name, size_t width, const double *numbers,
                        size_t count) {
    buffer_format(&output->pending, "%s %zu\n", name, count);
    output_slices(output, count, print_slice, &(NumberPrinting){numbers, width});
}
