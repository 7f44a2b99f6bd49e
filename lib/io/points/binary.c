#include "io/points/binary.h"

#include "base/memory.h"
#include "base/threads.h"

typedef struct {
    RowBlock rows;
    size_t first_invalid;
} Printed;

typedef struct {
    Text records;
    size_t size;
    RecordPrinter *print;
    const void *format;
    Point *at;
    Printed *slices;
} RecordPrinting;

static void print_slice(void *context, Slice slice) {
    const RecordPrinting *job = context;
    Printed printed = {.first_invalid = SIZE_MAX};
    for (size_t i = slice.lo; i < slice.hi; i++)
        if (job->print(job->format, job->records.bytes + i * job->size,
                       &job->at[slice.lo + printed.rows.count], &printed.rows.text))
            printed.rows.count++;
        else
            printed.first_invalid = MIN(printed.first_invalid, i);
    job->slices[slice.index] = printed;
}

void add_records(Source *source, Text records, size_t size, uint64_t offset, RecordPrinter *print,
                 const void *format) {
    PointSet *set = &source->set;
    const size_t count = records.size / size, before = set->rows.count;
    if (count > MAX_POINTS - before)
        fail("%s: there are more points than the limit of %u", source->name, MAX_POINTS);
    RESERVE(set->sites.at, before + count);
    RecordPrinting job = {.records = records,
                          .size = size,
                          .print = print,
                          .format = format,
                          .at = set->sites.at + before,
                          .slices = NEW(Printed, slice_count(count))};
    parallel_slices(count, print_slice, &job);
    for (size_t i = 0; i < slice_count(count); i++) {
        const Printed printed = job.slices[i];
        if (printed.first_invalid != SIZE_MAX && !source->options.skip_invalid)
            fail("%s: offset %llu: a coordinate is not finite" SKIP_HINT, source->name,
                 (unsigned long long)offset + printed.first_invalid * size);
        memmove(set->sites.at + set->rows.count, job.at + i * SLICE_ITEMS,
                printed.rows.count * sizeof(Point));
        rows_add(&set->rows, printed.rows.text, printed.rows.count);
    }
    source_count_skipped(source, source->text.bytes, before + count - set->rows.count);
    release(job.slices);
}
