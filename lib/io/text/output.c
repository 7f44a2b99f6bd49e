#include "io/text/output.h"

#include "base/fail.h"

#include <errno.h>
#include <unistd.h>

typedef struct {
    Output *output;
    SlicePrinter *print;
    const void *context;
    Turn turn;
} SlicePrinting;

static void write_all(Output *output, Text text) {
    widen_pipe(output->descriptor, output->total, text.size);
    output->total += text.size;
    text = splice_text(&output->splicer, output->descriptor, text);
    while (text.size) {
        const ssize_t written = write(output->descriptor, text.bytes, text.size);
        if (written >= 0) {
            text = text_after(text, (size_t)written);
        } else if (!can_retry(output->descriptor, true)) {
            fail("%s: cannot write: %s", output->name, strerror(errno));
        }
    }
}

void output_flush(Output *output) {
    if (output->descriptor == IN_MEMORY)
        return;
    write_all(output, buffer_text(&output->pending));
    output->pending.size = 0;
}

void output_write(Output *output, Text text) {
    output_flush(output);
    if (output->descriptor == IN_MEMORY)
        buffer_add(&output->pending, text);
    else
        write_all(output, text);
}

static void print_slice(void *context, Slice slice) {
    SlicePrinting *job = context;
    Buffer buffer = {0};
    job->print(job->context, slice, &buffer);
    turn_await(&job->turn, slice.index);
    output_write(job->output, buffer_text(&buffer));
    turn_end(&job->turn);
    buffer_release(&buffer);
}

void output_slices(Output *output, size_t items, SlicePrinter *print, const void *context) {
    parallel_slices(items, print_slice, &(SlicePrinting){output, print, context, {0}});
}
