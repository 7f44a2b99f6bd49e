/* Standard error: failures, warnings, counts, phase times and progress. */
#ifndef CLI_MESSAGES_H
#define CLI_MESSAGES_H

#include "base/fail.h"
#include "io/text/text.h"

typedef enum { MESSAGES_QUIET, MESSAGES_NORMAL, MESSAGES_VERBOSE } MessageLevel;

/* From here on fail() calls `clean_up`, prints its message and exits with status 1. */
void messages_start(const char *tool_name, void (*clean_up)(void));
void messages_set_level(MessageLevel level);
bool is_quiet(void);

/* Exits with status 2. */
PRINTF_LIKE(1, 2) _Noreturn void usage_error(const char *format, ...);

PRINTF_LIKE(1, 2) void warn(const char *format, ...);

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

/* A warning for each line. */
void warn_of_each(Text lines);

/* A remark that only -q silences. */
PRINTF_LIKE(1, 2) void inform(const char *format, ...);

/* Shown with -v. */
void report_count(const char *name, uint64_t count);
void report_steps(void);
void report_text(const char *name, Text text);

/* Ends the present phase and starts one with this name, or none. */
void phase(const char *name);

#endif
