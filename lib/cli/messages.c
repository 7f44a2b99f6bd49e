#include "cli/messages.h"

#include "base/steps.h"
#include "io/text/text.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { EXIT_BAD_DATA = 1, EXIT_BAD_USAGE = 2, MESSAGE_SIZE = 2048, PATIENCE_SECONDS = 2 };

static const char *tool = "quadrel";
static void (*before_exit)(void);
static MessageLevel message_level = MESSAGES_NORMAL;

/* Guards standard error and what follows. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static const char *phase_name;
static double phase_start;
static bool progress_shown;

static double seconds(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void erase_progress(void) {
    if (progress_shown)
        fputs("\r\033[K", stderr);
    progress_shown = false;
}

/* C0 and C1 controls and DEL would drive the terminal; stray bytes would garble it. */
static size_t printable_length(Text text) {
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    const size_t length = utf8_length(text);
    return bytes[0] < 0x20 || bytes[0] == 0x7f ||
                   (length == 2 && bytes[0] == 0xc2 && bytes[1] < 0xa0)
               ? 0
               : length;
}

/* Allocates nothing, since it also reports that memory is exhausted. The caller holds the lock. */
static void print_line(const char *prefix, const char *message) {
    char safe[4 * MESSAGE_SIZE + 1];
    size_t used = 0;
    for (Text rest = text_of(message); rest.size && used + 5 <= sizeof safe;) {
        const size_t length = printable_length(rest);
        memcpy(safe + used, rest.bytes, length);
        used += length ? length
                       : (size_t)snprintf(safe + used, 5, "\\x%02x", (unsigned char)rest.bytes[0]);
        rest = text_after(rest, MAX(length, 1));
    }
    erase_progress();
    fprintf(stderr, "%s: %s%.*s\n", tool, prefix, (int)used, safe);
}

PRINTF_LIKE(2, 0) static void say(const char *prefix, const char *format, va_list values) {
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, values);
    pthread_mutex_lock(&lock);
    print_line(prefix, message);
    pthread_mutex_unlock(&lock);
}

/* The lock is never given back, so if several threads fail only the first speaks. */
static _Noreturn void exit_with(const char *message) {
    pthread_mutex_lock(&lock);
    before_exit();
    print_line("", message);
    _Exit(EXIT_BAD_DATA);
}

void messages_start(const char *tool_name, void (*clean_up)(void)) {
    before_exit = clean_up;
    tool = tool_name;
    fail_with(exit_with);
}

/* A stage that only waits for its input stays silent, and leaves the line to the one at work. */
static void *show_progress(void *unused) {
    const double start = seconds(CLOCK_MONOTONIC), tick = 0.25;
    for (double busy = 0;;) {
        nanosleep(&(struct timespec){0, (long)(tick * 1e9)}, NULL);
        const double elapsed = seconds(CLOCK_MONOTONIC) - start, busy_before = busy;
        busy = seconds(CLOCK_PROCESS_CPUTIME_ID);
        pthread_mutex_lock(&lock);
        if (phase_name && elapsed > (double)PATIENCE_SECONDS && busy - busy_before > tick / 50) {
            fprintf(stderr, "\r\033[K%s: %s, %.0f s\r", tool, phase_name, elapsed);
            progress_shown = true;
        }
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

void messages_set_level(MessageLevel level) {
    message_level = level;
    pthread_t watcher;
    if (level != MESSAGES_QUIET && isatty(STDERR_FILENO) &&
        pthread_create(&watcher, NULL, show_progress, NULL) == 0)
        pthread_detach(watcher);
}

bool is_quiet(void) {
    return message_level == MESSAGES_QUIET;
}

void usage_error(const char *format, ...) {
    va_list values;
    va_start(values, format);
    say("", format, values);
    va_end(values);
    fprintf(stderr, "Try '%s --help'.\n", tool);
    before_exit();
    _Exit(EXIT_BAD_USAGE);
}

void warn(const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (message_level != MESSAGES_QUIET)
        say("warning: ", format, values);
    va_end(values);
}

void warn_of_each(Text lines) {
    while (lines.size) {
        const Text line = text_cut(&lines, '\n');
        warn("%.*s", (int)line.size, line.bytes);
    }
}

void inform(const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (message_level != MESSAGES_QUIET)
        say("", format, values);
    va_end(values);
}

void report_count(const char *name, uint64_t count) {
    if (message_level == MESSAGES_VERBOSE)
        inform("%s %llu", name, (unsigned long long)count);
}

void report_steps(void) {
    report_count("steps", steps_taken);
}

void report_text(const char *name, Text text) {
    if (message_level == MESSAGES_VERBOSE)
        inform("%s: %.*s", name, (int)text.size, text.bytes);
}

void phase(const char *name) {
    const double now = seconds(CLOCK_MONOTONIC);
    if (phase_name && message_level == MESSAGES_VERBOSE)
        inform("%s took %.3f s", phase_name, now - phase_start);
    pthread_mutex_lock(&lock);
    erase_progress();
    phase_name = name;
    phase_start = now;
    pthread_mutex_unlock(&lock);
}
