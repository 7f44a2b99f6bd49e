/* The threads of parallel loops. Each is made once, and sleeps between loops. This file has all
 * that makes a task wait, so the benchmark can put a simulation in its place. */
#define _GNU_SOURCE
#include "base/threads.h"

#include "base/platform.h"
#include "base/steps.h"

#include <sched.h>
#include <signal.h>

/* Room for a recursion through all 2,100 binary exponents on two axes. */
enum { STACK_SIZE = 8 << 20 };

typedef struct {
    Task *task;
    void *context;
    size_t count;
    atomic_size_t next;
    uint64_t helpers_steps;
} ParallelLoop;

/* One loop is open at a time. A helper takes one of its seats, and leaves when no task is left. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t called, all_left;
    ParallelLoop *loop;
    size_t size, seats, seated;
    sigset_t working_mask; /* that of the thread which makes them */
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .called = PTHREAD_COND_INITIALIZER,
          .all_left = PTHREAD_COND_INITIALIZER};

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

/* A sleeping helper takes no signal, so that the main thread can hold one off by itself. At work it
 * must: a broken pipe ends the run, and a program that it starts inherits its mask. */
static void work_as_helper(ParallelLoop *loop) {
    sigset_t asleep;
    pthread_sigmask(SIG_SETMASK, &pool.working_mask, &asleep);
    steps_taken = 0;
    work(loop);
    pthread_sigmask(SIG_SETMASK, &asleep, NULL);
}

/* Each helper that takes a seat wakes two more, so the caller pays for waking one. */
static _Noreturn void *help(void *unused) {
    (void)unused;
    pthread_mutex_lock(&pool.lock);
    for (;;) {
        while (!pool.seats)
            pthread_cond_wait(&pool.called, &pool.lock);
        ParallelLoop *loop = pool.loop;
        const size_t free_seats = --pool.seats;
        pool.seated++;
        pthread_mutex_unlock(&pool.lock);
        for (size_t i = 0; i < MIN(free_seats, 2); i++)
            pthread_cond_signal(&pool.called);
        work_as_helper(loop);
        pthread_mutex_lock(&pool.lock);
        loop->helpers_steps += steps_taken;
        pool.seats = 0;
        if (!--pool.seated)
            pthread_cond_signal(&pool.all_left);
    }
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

/* If the system refuses some, the others do their share. */
static void grow_pool(size_t wanted) {
    pthread_attr_t attributes;
    if (pool.size >= wanted || pthread_attr_init(&attributes))
        return;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    if (!pool.size)
        pool.working_mask = before;
    pthread_t helper;
    if (!pthread_attr_setstacksize(&attributes, STACK_SIZE))
        for (; pool.size < wanted && !pthread_create(&helper, &attributes, help, NULL); pool.size++)
            move_away(helper);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
}

void parallel_for(size_t count, Task *task, void *context) {
    if (count < 2 || threads_count() == 1) {
        for (size_t index = 0; index < count; index++)
            task(context, index);
        return;
    }
    ParallelLoop loop = {task, context, count, 0, 0};
    const size_t helpers = MIN(count, thread_count) - 1;
    grow_pool(helpers);
    pthread_mutex_lock(&pool.lock);
    pool.loop = &loop;
    pool.seats = helpers;
    pthread_mutex_unlock(&pool.lock);
    pthread_cond_signal(&pool.called);
    work(&loop);
    pthread_mutex_lock(&pool.lock);
    pool.seats = 0;
    while (pool.seated)
        pthread_cond_wait(&pool.all_left, &pool.lock);
    pool.loop = NULL;
    pthread_mutex_unlock(&pool.lock);
    count_steps(loop.helpers_steps);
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
