/* Sections whose rows are doubles. */
#include "base/memory.h"
#include "io/stream/table.h"
#include "io/text/decimal.h"

#include <math.h>

typedef struct {
    const double *numbers;
    size_t width;
} Printing;

static bool scan_row(Text line, size_t width, double *numbers) {
    const char *next = line.bytes;
    for (size_t i = 0; i < width; i++) {
        next = scan_double(next, &numbers[i]);
        if (!next || !isfinite(numbers[i]) || *next++ != (i + 1 < width ? ' ' : '\n'))
            return false;
    }
    return true;
}

double *read_number_table(Reader *reader, const char *layout, size_t width, uint64_t count) {
    double *numbers = NEW(double, 0);
    LineBatch batch;
    for (size_t row = 0; row < count;) {
        reader_batch(reader, row, &batch);
        RESERVE(numbers, (row + batch.line_count) * width);
        for (size_t i = 0; i < batch.chunk_count; i++)
            for (Text rest = batch.chunks[i].text; rest.size; row++) {
                const Text line = text_cut(&rest, '\n');
                if (!scan_row(line, width, numbers + row * width))
                    reader_refuse_row(reader, row, line, "expected '%s' but got %s", layout,
                                      quoted(line).string);
            }
    }
    return numbers;
}

static void print_slice(const void *context, Slice slice, Buffer *buffer) {
    const Printing *job = context;
    for (size_t i = slice.lo * job->width; i < slice.hi * job->width; i++) {
        buffer_add_double(buffer, job->numbers[i]);
        buffer_add_char(buffer, (i + 1) % job->width ? ' ' : '\n');
    }
}

void write_number_table(Output *output, const char *name, size_t width, const double *numbers,
                        size_t count) {
    buffer_format(&output->pending, "%s %zu\n", name, count);
    output_slices(output, count, print_slice, &(Printing){numbers, width});
}
