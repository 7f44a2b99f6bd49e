/* A file or pipe to write. Faults go to fail(), except that a closed pipe raises SIGPIPE. */
#ifndef IO_TEXT_OUTPUT_H
#define IO_TEXT_OUTPUT_H

#include "base/threads.h"
#include "io/text/pipes.h"

enum { IN_MEMORY = -1 };

typedef struct {
    int descriptor;   /* or IN_MEMORY, and then all stays pending */
    const char *name; /* for messages */
    Buffer pending;   /* add to it freely: it goes out before anything that is written later */
    Splicer splicer;
    uint64_t total; /* bytes that have gone out */
} Output;

void output_write(Output *output, Text text);
void output_flush(Output *output);

/* Prints items [slice.lo, slice.hi) into an empty buffer. */
typedef void SlicePrinter(const void *context, Slice slice, Buffer *buffer);

/* Prints slices in parallel, and writes them in order. */
void output_slices(Output *output, size_t items, SlicePrinter *print, const void *context);

#endif
