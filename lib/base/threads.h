/* Parallel loops. Work is cut into tasks by its size alone, so no result depends on the threads. */
#ifndef BASE_THREADS_H
#define BASE_THREADS_H

#include "base/types.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MAX_THREADS = 256 };

/* How many threads the loops use; 1 until it is set. */
void threads_set(unsigned count);
unsigned threads_count(void);

/* Runs tasks 0 to count - 1, started in that order, and returns when all are done.
 * A loop inside a task runs on that task's thread. */
typedef void Task(void *context, size_t index);
void parallel_for(size_t count, Task *task, void *context);

/* Items [lo, hi) of a loop: its slice number `index`. */
typedef struct {
    size_t index, lo, hi;
} Slice;

enum { SLICE_ITEMS = SIZED(1 << 14, 16) };

static inline size_t slice_count(size_t items) {
    return (items + SLICE_ITEMS - 1) / SLICE_ITEMS;
}

typedef void SliceTask(void *context, Slice slice);
void parallel_slices(size_t items, SliceTask *task, void *context);

/* The least item that passes a test, or `items` if none does. */
typedef bool ItemTest(const void *context, size_t item);
size_t parallel_find(size_t items, ItemTest *test, const void *context);

/* Lets tasks act one at a time, in any order. It starts as NEW_LOCK. */
typedef pthread_mutex_t Lock;
#define NEW_LOCK PTHREAD_MUTEX_INITIALIZER

void lock_acquire(Lock *held);
void lock_release(Lock *held);

/* Lets the tasks of one loop act in the order of their numbers. It starts as {0}. */
typedef struct {
    atomic_size_t next;
} Turn;

void turn_await(Turn *turn, size_t index);

/* Every task must end its turn once, after awaiting it. */
void turn_end(Turn *turn);

#endif
