#define _GNU_SOURCE
#include "cli/files.h"

#include "base/memory.h"
#include "cli/messages.h"
#include "io/text/digits.h"
#include "io/text/pipes.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_OUTPUTS = 2, MAX_LINKS = 40 };

typedef struct {
    Output output;
    Buffer final_path, draft_path; /* both empty if the output is written in place */
    atomic_bool draft_exists;
    bool is_nameless; /* the draft gets its name only when it is complete */
    bool replaces;
} File;

static File files[MAX_OUTPUTS];
static size_t file_count;
static bool always_sync;
static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                    SIGTERM, SIGXCPU, SIGUSR1, SIGUSR2};

void discard_outputs(void) {
    for (size_t i = 0; i < MAX_OUTPUTS; i++)
        if (files[i].draft_exists)
            unlink(files[i].draft_path.bytes);
}

static void die_of(int number) {
    discard_outputs();
    signal(number, SIG_DFL);
    raise(number);
}

/* Input and output are opened the wrong way round, so that using a closed one still fails. */
void reserve_standard_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDOUT_FILENO ? O_RDONLY : O_WRONLY) < 0)
            _Exit(EXIT_FAILURE);
}

void handle_fatal_signals(void (*handler)(int)) {
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, before;
        sigemptyset(&action.sa_mask);
        /* What the caller ignores stays ignored, as under nohup; but a closed pipe is always
         * silent. */
        if (sigaction(fatal_signals[i], NULL, &before) == 0 &&
            (before.sa_handler != SIG_IGN || fatal_signals[i] == SIGPIPE))
            sigaction(fatal_signals[i], &action, NULL);
    }
}

void guard_outputs(void) {
    handle_fatal_signals(die_of);
    signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails, and is reported */
}

static _Noreturn void cannot_write(const char *name) {
    fail("%s: cannot write: %s", name, strerror(errno));
}

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* Where the file is, or will be, at the end of any symbolic links, which then stay as they are. */
static Buffer resolved_path(const char *name) {
    Buffer path = {0}, resolved = {0};
    char link[PATH_MAX], folder[PATH_MAX];
    buffer_format(&path, "%s", name);
    ssize_t size;
    for (int links = 0; links < MAX_LINKS && (size = readlink(path.bytes, link, sizeof link)) > 0;
         links++) {
        path.size = link[0] == '/' ? 0 : folder_length(path.bytes);
        buffer_format(&path, "%.*s", (int)size, link);
    }
    const size_t length = folder_length(path.bytes);
    buffer_format(&resolved, "%.*s.", (int)length, path.bytes);
    if (!realpath(resolved.bytes, folder))
        cannot_write(name);
    resolved.size = 0;
    buffer_format(&resolved, "%s/%s", folder, path.bytes + length);
    buffer_release(&path);
    return resolved;
}

/* Only root may give a file away, but any member may keep its group. Returns whether either held.
 */
static bool keep_ownership(int descriptor, const struct stat *old) {
    return fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
           fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
}

/* A file without a name vanishes with the process, however that ends. Not every file system has
 * them. */
static bool open_nameless(File *file) {
#ifdef HAVE_LINUX
    char *folder =
        formatted("%.*s.", (int)folder_length(file->final_path.bytes), file->final_path.bytes);
    file->output.descriptor = access("/proc/self/fd", X_OK) == 0
                                  ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600)
                                  : -1;
    file->is_nameless = file->output.descriptor >= 0;
    release(folder);
#endif
    return file->is_nameless;
}

static bool create_draft(File *file) {
    file->output.descriptor = mkstemp(file->draft_path.bytes);
    return file->output.descriptor >= 0;
}

static bool link_draft(File *file) {
    char source[32], *letters = file->draft_path.bytes + file->draft_path.size - 6;
    snprintf(source, sizeof source, "/proc/self/fd/%d", file->output.descriptor);
    for (unsigned number = (unsigned)getpid();; number++) {
        snprintf(letters, 7, "%06x", number & 0xffffff);
        if (linkat(AT_FDCWD, source, AT_FDCWD, file->draft_path.bytes, AT_SYMLINK_FOLLOW) == 0)
            return true;
        if (errno != EEXIST)
            return false;
    }
}

/* No signal may come between making the name and noting it. */
static void name_draft(File *file, bool (*make)(File *)) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    file->draft_exists = make(file);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!file->draft_exists)
        cannot_write(file->output.name);
}

static void open_draft(File *file, const struct stat *old) {
    file->final_path = resolved_path(file->output.name);
    if (file != files &&
        texts_equal(buffer_text(&files->final_path), buffer_text(&file->final_path)))
        usage_error("two outputs cannot both go to %s", file->output.name);
    if (old && access(file->final_path.bytes, W_OK) != 0)
        cannot_write(file->output.name);
    buffer_format(&file->draft_path, "%.*s" DRAFT_PREFIX "XXXXXX",
                  (int)folder_length(file->final_path.bytes), file->final_path.bytes);
    if (!open_nameless(file))
        name_draft(file, create_draft);
    file->replaces = old != NULL;
    if (old)
        keep_ownership(file->output.descriptor, old);
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(file->output.descriptor, old ? old->st_mode & 0777 : 0666 & ~mask);
}

/* The open descriptor that a path stands for, or -1. Opening it anew would lose its place. */
static int descriptor_named(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (!path || !strcmp(path, "-") || !strcmp(path, "/dev/stdout"))
        return STDOUT_FILENO;
    uint64_t number;
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (text_starts_with(text_of(path), folders[i]) &&
            parse_unsigned(text_of(path + strlen(folders[i])), &number) && number <= INT_MAX)
            return (int)number;
    return strcmp(path, "/dev/stderr") ? -1 : STDERR_FILENO;
}

static void open_path(File *file, const char *path) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists && (errno != ENOENT || !*path))
        cannot_write(path);
    if (!exists || S_ISREG(status.st_mode)) {
        open_draft(file, exists ? &status : NULL);
        return;
    }
    file->output.descriptor = open(path, O_WRONLY);
    if (file->output.descriptor < 0)
        cannot_write(path);
}

Output *open_output(const char *path) {
    File *file = &files[file_count++];
    const int descriptor = descriptor_named(path);
    file->output =
        (Output){.descriptor = descriptor, .name = descriptor == STDOUT_FILENO ? "stdout" : path};
    if (file != files && files->output.descriptor == descriptor)
        usage_error("two outputs cannot both go to %s",
                    descriptor == STDOUT_FILENO ? "standard output" : path);
    if (descriptor < 0)
        open_path(file, path);

    return &file->output;
}

/* Else a crash could leave neither the old file nor the new. */
static bool is_synced(const File *file) {
    return file->replaces || (always_sync && file->draft_path.size);
}

static void close_file(File *file) {
    output_flush(&file->output);
    if (is_synced(file) && fsync(file->output.descriptor) != 0 &&
        errno != EINVAL) /* not every system can */
        cannot_write(file->output.name);
    if (file->is_nameless)
        name_draft(file, link_draft);
    if (file->output.descriptor != STDERR_FILENO && close(file->output.descriptor) != 0)
        cannot_write(file->output.name);
}

/* A folder that cannot be opened or synced is no reason to give up a finished file. */
void sync_folder_of(const char *path) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)folder_length(path), path);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY);
    if (descriptor < 0)
        return;
    fsync(descriptor);
    close(descriptor);
}

const char *named_draft(void) {
    return files->draft_exists ? files->draft_path.bytes : NULL;
}

static void rename_draft(File *file) {
    if (file->draft_exists && rename(file->draft_path.bytes, file->final_path.bytes) != 0)
        cannot_write(file->output.name);
    file->draft_exists = false;
    if (is_synced(file))
        sync_folder_of(file->final_path.bytes);
}

void commit_outputs(void) {
    for (File *file = files; file < files + file_count; file++)
        close_file(file);
    for (File *file = files; file < files + file_count; file++)
        rename_draft(file);
}

void commit_last_output(void) {
    File *file = &files[--file_count];
    close_file(file);
    rename_draft(file);
    buffer_release(&file->output.pending);
    file->final_path.size = file->draft_path.size = 0;
    file->replaces = file->is_nameless = false;
}

void sync_all_outputs(void) {
    always_sync = true;
}

void allow_many_files(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}
