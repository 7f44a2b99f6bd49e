#include "tilework/shell.h"

#include "cli/files.h"
#include "cli/messages.h"
#include "io/text/input.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Guards `child`. Whoever cleans up keeps it, so that no further command starts. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pid_t child;
static void (*after_commands)(void);
static atomic_int caught;
static int alarm_pipe[2];

char *shell_line(const char *format, ...) {
    Buffer line = {0};
    va_list words;
    va_start(words, format);
    for (const char *mark; (mark = strstr(format, "%s")) != NULL; format = mark + 2) {
        buffer_add(&line, text_between(format, mark));
        buffer_add_char(&line, '\'');
        for (const char *byte = va_arg(words, const char *); *byte; byte++)
            buffer_add(&line, *byte == '\'' ? text_of("'\\''") : (Text){byte, 1});
        buffer_add_char(&line, '\'');
    }
    va_end(words);
    buffer_format(&line, "%s", format);
    return line.bytes;
}

static void start_shell(const char *command, int output) {
    char *words[] = {(char[]){"sh"}, (char[]){"-c"}, formatted("%s", command), NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    error = error ? error : posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    pthread_mutex_lock(&lock);
    error = error ? error : posix_spawn(&child, "/bin/sh", &actions, NULL, words, environ);
    child = error ? 0 : child;
    pthread_mutex_unlock(&lock);
    if (error)
        fail("cannot start a shell: %s", strerror(error));
    posix_spawn_file_actions_destroy(&actions);
}

static bool has_succeeded(pid_t process) {
    int status = 0;
    while (waitpid(process, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && !WEXITSTATUS(status);
}

bool await_shell(void) {
    const bool succeeded = has_succeeded(child);
    while (caught) /* the command ended of the same signal, which is no failure to report */
        pause();
    pthread_mutex_lock(&lock);
    child = 0;
    pthread_mutex_unlock(&lock);
    return succeeded;
}

bool run_shell(const char *command, int output) {
    start_shell(command, output);
    return await_shell();
}

static void open_pipe(int ends[2]) {
    if (pipe(ends) != 0 || fcntl(ends[0], F_SETFD, FD_CLOEXEC) != 0 ||
        fcntl(ends[1], F_SETFD, FD_CLOEXEC) != 0)
        fail("cannot make a pipe: %s", strerror(errno));
}

int start_piped_shell(const char *command) {
    int ends[2];
    open_pipe(ends);
    start_shell(command, ends[1]);
    close(ends[1]);
    return ends[0];
}

bool capture_shell(const char *command, Buffer *printed) {
    Input input = input_of_descriptor("a pipe", start_piped_shell(command));
    buffer_add(printed, input_peek(&input, SIZE_MAX));
    buffer_seal(printed);
    input_close(&input);
    return await_shell();
}

static void end_commands(void) {
    pthread_mutex_lock(&lock);
    if (child && kill(child, SIGTERM) == 0)
        has_succeeded(child);
    discard_outputs();
    after_commands();
}

/* Little is safe in a handler, so it only wakes the thread below. */
static void sound_alarm(int number) {
    caught = number;
    if (write(alarm_pipe[1], "", 1) != 1)
        _Exit(1);
}

static void *await_alarm(void *unused) {
    while (read(alarm_pipe[0], &(char){0}, 1) != 1)
        continue;
    end_commands();
    signal(caught, SIG_DFL);
    raise(caught);
    return unused;
}

void guard_commands(const char *tool_name, void (*clean_up)(void)) {
    after_commands = clean_up;
    messages_start(tool_name, end_commands);
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, no exit status arrives */
    open_pipe(alarm_pipe);
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, await_alarm, NULL) == 0 && pthread_detach(watcher) == 0)
        handle_fatal_signals(sound_alarm);
}
