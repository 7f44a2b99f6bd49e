/* Running shell commands, one at a time, and ending them when this process ends. */
#ifndef TILEWORK_SHELL_H
#define TILEWORK_SHELL_H

#include "io/text/text.h"

/* Starts a line that runs a user's command: by Bash if there is one, so that a failure anywhere in
 * a pipeline counts. */
#define USER_SHELL "exec $(command -v bash > /dev/null && echo bash -o pipefail || echo sh)"

/* A new command line. Each %s is quoted, so it stays one word whatever is in it. */
PRINTF_LIKE(1, 2) char *shell_line(const char *format, ...);

/* Runs a command whose standard output is this descriptor. Returns whether it exited with 0. */
bool run_shell(const char *command, int output);

/* The same, and adds what it prints to a buffer. */
bool capture_shell(const char *command, Buffer *printed);

/* The same in halves: the first returns a descriptor from which to read what it prints. */
int start_piped_shell(const char *command);
bool await_shell(void);

/* From here on a failure or a signal ends the running command and then calls `clean_up`, which must
 * not fail() or allocate. */
void guard_commands(const char *tool_name, void (*clean_up)(void));

#endif
