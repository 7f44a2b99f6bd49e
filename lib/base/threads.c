#define _GNU_SOURCE
#include "base/threads.h"

#include "base/platform.h"
#include "base/steps.h"

#include <sched.h>
#include <stdatomic.h>

/* Room for a recursion through all 2,100 binary exponents on two axes. */
enum { STACK_SIZE = 8 << 20 };

typedef struct {
    Task *task;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_uint_least64_t helpers_steps;
} ParallelLoop;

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

static unsigned thread_count = 1;
static _Thread_local bool inside_loop;
static pthread_mutex_t turn_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t turn_changed = PTHREAD_COND_INITIALIZER;

void threads_set(unsigned count) {
    thread_count = MIN(count, MAX_THREADS);
}

unsigned threads_count(void) {
    return inside_loop ? 1 : thread_count;
}

static void work(ParallelLoop *loop) {
    inside_loop = true;
    for (size_t index; (index = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->task(loop->context, index);
    inside_loop = false;
}

static void *help(void *argument) {
    ParallelLoop *loop = argument;
    work(loop);
    loop->helpers_steps += steps_taken;
    return NULL;
}

/* A new thread may wait on its maker's core for longer than the loop lasts, beside idle ones. Being
 * barred from that core for a moment moves it. */
static void move_away(pthread_t helper) {
#ifdef HAVE_LINUX
    cpu_set_t allowed, others;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR((size_t)here, &others);
    if (pthread_setaffinity_np(helper, sizeof others, &others) == 0)
        pthread_setaffinity_np(helper, sizeof allowed, &allowed);
#else
    (void)helper;
#endif
}

/* Returns how many helpers started. If the system refuses some, the others do their share. */
static size_t start_helpers(pthread_t *helpers, size_t wanted, ParallelLoop *loop) {
    pthread_attr_t attributes;
    size_t started = 0;
    if (pthread_attr_init(&attributes))
        return 0;
    if (!pthread_attr_setstacksize(&attributes, STACK_SIZE))
        while (started < wanted && !pthread_create(&helpers[started], &attributes, help, loop))
            move_away(helpers[started++]);
    pthread_attr_destroy(&attributes);
    return started;
}

void parallel_for(size_t count, Task *task, void *context) {
    if (count < 2 || threads_count() == 1) {
        for (size_t index = 0; index < count; index++)
            task(context, index);
        return;
    }
    ParallelLoop loop = {task, context, count, 0, 0};
    pthread_t helpers[MAX_THREADS];
    const size_t started = start_helpers(helpers, MIN(count, thread_count) - 1, &loop);
    work(&loop);
    for (size_t i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
    count_steps(loop.helpers_steps);
}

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

void lock_acquire(Lock *held) {
    pthread_mutex_lock(held);
}

void lock_release(Lock *held) {
    pthread_mutex_unlock(held);
}

void turn_await(Turn *turn, size_t index) {
    if (turn->next == index)
        return;
    pthread_mutex_lock(&turn_lock);
    while (turn->next != index)
        pthread_cond_wait(&turn_changed, &turn_lock);
    pthread_mutex_unlock(&turn_lock);
}

void turn_end(Turn *turn) {
    pthread_mutex_lock(&turn_lock);
    turn->next++;
    pthread_mutex_unlock(&turn_lock);
    pthread_cond_broadcast(&turn_changed);
}
