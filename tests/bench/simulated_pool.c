/* Takes the place of lib/base/pool.c in the benchmark. It runs every task on one thread, times each
 * part of it, and schedules those times on as many cores as -j says. At the end it prints the
 * milliseconds of that schedule. Memory bandwidth is ignored. */
#include "base/threads.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* In seconds: to wake the first helper of a loop, and each further generation of them. */
#define WAKING 5e-6

static unsigned cores = 1;
static bool inside_loop;
static double last_reading;

/* The times at which each core is free, the loop's own lock, and its turn. */
static double free_at[MAX_THREADS], lock_free_at, turn_free_at;
static size_t core;      /* of the running task */
static const Lock *lock; /* the loop's own: it lies in the loop's context */
static const char *context_of_loop;
static bool task_has_locked;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void charge_core(void) {
    const double reading = now();
    free_at[core] += reading - last_reading;
    last_reading = reading;
}

static void move_to_free_core(size_t count) {
    charge_core();
    for (size_t other = 0; other < count; other++)
        core = free_at[other] < free_at[core] ? other : core;
}

void threads_set(unsigned count) {
    cores = MIN(count, MAX_THREADS);
    last_reading = now();
}

unsigned threads_count(void) {
    return inside_loop ? 1 : cores;
}

static size_t seats;

void parallel_for(size_t count, Task *task, void *context) {
    const bool is_parallel = count > 1 && threads_count() > 1;
    if (!is_parallel) {
        for (size_t index = 0; index < count; index++)
            task(context, index);
        return;
    }
    charge_core();
    seats = MIN(count, cores);
    for (size_t other = 1; other < seats; other++)
        free_at[other] = free_at[(other - 1) / 2] + WAKING;
    inside_loop = true;
    context_of_loop = context;
    for (size_t index = 0; index < count; index++) {
        move_to_free_core(seats);
        task_has_locked = false;
        task(context, index);
    }
    charge_core();
    inside_loop = false;
    for (core = 0; --seats;)
        free_at[0] = MAX(free_at[0], free_at[seats]);
}

/* A task that comes back to its loop's lock is fetching more work, which any core could have done.
 * Other locks, as the allocator's and the one under which pairs are filed, are brief, and are not
 * scheduled. */
void lock_acquire(Lock *held) {
    const size_t offset = (size_t)((uintptr_t)held - (uintptr_t)context_of_loop);
    if (!inside_loop || offset > 4096)
        return;
    move_to_free_core(task_has_locked ? seats : 0);
    task_has_locked = true;
    lock = held;
    free_at[core] = MAX(free_at[core], lock_free_at);
}

void lock_release(Lock *held) {
    if (!inside_loop || held != lock)
        return;
    charge_core();
    lock_free_at = free_at[core];
}

void turn_await(Turn *turn, size_t index) {
    (void)turn, (void)index;
    charge_core();
    free_at[core] = MAX(free_at[core], turn_free_at);
}

void turn_end(Turn *turn) {
    (void)turn;
    charge_core();
    turn_free_at = free_at[core];
}

/* Every tool leaves by this. */
void _Exit(int status) {
    charge_core();
    fprintf(stderr, "%.1f\n", 1e3 * free_at[0]);
    _exit(status);
}
