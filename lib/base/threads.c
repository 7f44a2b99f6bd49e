#include "base/threads.h"

#include "base/steps.h"

typedef struct {
    SliceTask *task;
    void *context;
    size_t items;
} SlicedLoop;

typedef struct {
    ItemTest *test;
    const void *context;
    atomic_size_t least;
} FirstItemSearch;

_Thread_local uint64_t steps_taken;

static void run_slice(void *context, size_t index) {
    const SlicedLoop *loop = context;
    const size_t lo = index * SLICE_ITEMS;
    loop->task(loop->context, (Slice){index, lo, MIN(lo + SLICE_ITEMS, loop->items)});
}

void parallel_slices(size_t items, SliceTask *task, void *context) {
    parallel_for(slice_count(items), run_slice, &(SlicedLoop){task, context, items});
}

static void search_slice(void *context, Slice slice) {
    FirstItemSearch *search = context;
    size_t least = search->least, item = slice.lo;
    if (least < item)
        return;
    while (item < slice.hi && !search->test(search->context, item))
        item++;
    while (item < slice.hi && item < least &&
           !atomic_compare_exchange_weak(&search->least, &least, item))
        continue;
}

size_t parallel_find(size_t items, ItemTest *test, const void *context) {
    FirstItemSearch search = {test, context, items};
    parallel_slices(items, search_slice, &search);
    return search.least;
}
