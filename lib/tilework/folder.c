#include "tilework/folder.h"

#include "base/memory.h"
#include "base/random.h"
#include "cli/files.h"
#include "cli/messages.h"
#include "io/stream/reader.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define SCRATCH_PREFIX "run-"

/* What leave_folder needs. */
static char *own_path, *lock_path;
static atomic_int lock_descriptor = -1;

static _Noreturn void cannot(const char *action, const char *path) {
    fail("%s: cannot %s: %s", path, action, strerror(errno));
}

static void make_folder(const char *path) {
    char *prefix = formatted("%s/", path);
    for (char *slash = prefix; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        if (mkdir(prefix, 0777) != 0 && !is_taken_name(prefix))
            cannot("make the folder", prefix);
    }
    release(prefix);
}

/* Differs between the processes of all hosts, and between calls. */
static unsigned long long fresh_number(void) {
    static atomic_uint calls;
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return scramble(scramble((uint64_t)now.tv_sec << 30 | (uint64_t)now.tv_nsec) +
                    ((uint64_t)getpid() << 32 | calls++));
}

/* Steps may still be adding files, so it tries more than once. It follows no link. */
static void remove_scratch(int parent, const char *name) {
    for (int tries = 0; tries < 8 && unlinkat(parent, name, AT_REMOVEDIR) != 0; tries++) {
        const int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
        DIR *files = descriptor < 0 ? NULL : fdopendir(descriptor);
        if (!files)
            return;
        for (const struct dirent *file; (file = readdir(files)) != NULL;)
            unlinkat(descriptor, file->d_name, 0);
        closedir(files);
    }
}

static bool is_scratch_name(const char *name) {
    const size_t size = strlen(SCRATCH_PREFIX);
    return !strncmp(name, SCRATCH_PREFIX, size) && strspn(name + size, "0123456789abcdef") == 16 &&
           !name[size + 16];
}

static void remove_all_scratch(void) {
    DIR *entries = opendir(own_path);
    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries)) != NULL;)
        if (is_scratch_name(entry->d_name))
            remove_scratch(dirfd(entries), entry->d_name);
    closedir(entries);
}

/* The system drops the lock when the process ends, however that happens. False if the run before
 * removed the file meanwhile. */
static bool take_lock(const char *work) {
    struct stat opened, named;
    if (mkdir(own_path, 0777) != 0 && errno != EEXIST)
        cannot("write", work);
    if (lstat(own_path, &named) == 0 && !S_ISDIR(named.st_mode))
        refuse_taken_name(own_path);
    const int descriptor = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0 && errno != ENOENT)
        cannot("write", lock_path);
    if (descriptor < 0)
        return false;
    if (fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0) {
        if (errno == EACCES || errno == EAGAIN)
            fail("%s: another run is at work in this folder; wait for it, or choose another folder",
                 work);
        warn("%s: this file system has no locks, so see to it that no other run uses the folder",
             work);
    }
    if (fstat(descriptor, &opened) == 0 && stat(lock_path, &named) == 0 &&
        opened.st_ino == named.st_ino)
        lock_descriptor = descriptor;
    else
        close(descriptor);
    return lock_descriptor >= 0;
}

Folder enter_folder(const char *work) {
    char absolute[PATH_MAX];
    make_folder(work);
    if (!realpath(work, absolute))
        cannot("make the folder", work);
    own_path = formatted("%s/" OWN_FOLDER, absolute);
    lock_path = formatted("%s/lock", own_path);
    while (!take_lock(work))
        continue;
    remove_all_scratch();
    const Folder folder = {work,
                           formatted("%s/" SCRATCH_PREFIX "%016llx", own_path, fresh_number())};
    if (mkdir(folder.scratch, 0777) != 0)
        cannot("write", work);
    return folder;
}

/* The hidden folder stays only if something else is in it. */
void leave_folder(void) {
    const int descriptor = atomic_exchange(&lock_descriptor, -1);
    if (descriptor < 0)
        return;
    remove_all_scratch();
    struct stat status;
    if (fstat(descriptor, &status) == 0 && !status.st_size && unlink(lock_path) == 0)
        rmdir(own_path);
    close(descriptor);
}

Folder folder_of_scratch(const char *scratch) {
    const char *end = strstr(scratch, "/" OWN_FOLDER "/" SCRATCH_PREFIX);
    for (const char *later = end; later;
         later = strstr(later + 1, "/" OWN_FOLDER "/" SCRATCH_PREFIX))
        end = later;
    if (!end || !is_taken_name(scratch))
        fail("%s: this run is over, or this host does not see its folder", scratch);
    return (Folder){formatted("%.*s", (int)(end - scratch), scratch), scratch};
}

bool is_taken_name(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

bool starts_as(const char *path, const char *start) {
    char bytes[64];
    struct stat status;
    const int descriptor =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY) : -1;
    if (descriptor < 0)
        return false;
    const ssize_t size = read(descriptor, bytes, sizeof bytes);
    close(descriptor);
    return size >= 0 && text_starts_with((Text){bytes, (size_t)size}, start);
}

Buffer load_file(const char *path) {
    Input input = input_open_plain(path);
    const Buffer bytes = input_rest(&input);
    input_close(&input);
    return bytes;
}

bool file_holds(const char *path, const char *text) {
    if (!starts_as(path, ""))
        return false;
    Buffer bytes = load_file(path);
    const bool equal = text_is(buffer_text(&bytes), text);
    buffer_release(&bytes);
    return equal;
}

Draft start_draft(const Folder *folder, const char *final_path) {
    char *path = formatted("%s/draft-%016llx", folder->scratch, fresh_number());
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        cannot("write", final_path);
    return (Draft){{.descriptor = descriptor, .name = final_path}, path};
}

void publish_draft(const Folder *folder, Draft *draft) {
    Output *output = &draft->output;
    output_flush(output);
    const bool lasts = !text_starts_with(text_of(output->name), folder->scratch);
    if ((lasts && fsync(output->descriptor) != 0 && errno != EINVAL) ||
        close(output->descriptor) != 0 || rename(draft->path, output->name) != 0)
        cannot("write", output->name);
    if (lasts)
        sync_folder_of(output->name);
    buffer_release(&output->pending);
    release(draft->path);
}

void save_file(const Folder *folder, const char *path, Text text) {
    Draft draft = start_draft(folder, path);
    output_write(&draft.output, text);
    publish_draft(folder, &draft);
}

void refuse_taken_name(const char *path) {
    fail("%s: the job needs this name, and did not make what is there; move that away, or choose "
         "another folder",
         path);
}

void require_free_or_stream(const char *path, const char *kind) {
    char start[32];
    snprintf(start, sizeof start, "quadrel %s ", kind);
    if (is_taken_name(path) && !starts_as(path, start))
        refuse_taken_name(path);
}

void require_free_or_tile(const char *path) {
    if (!is_taken_name(path))
        return;
    require_free_or_stream(path, "pts");
    Input input = input_open_plain(path);
    if (ends_without_section(&input, "tile"))
        refuse_taken_name(path);
    input_close(&input);
}

/* The run that is writing a draft holds a lock on it. */
static bool is_abandoned_draft(const char *path) {
    const int descriptor = strstr(path, "/" DRAFT_PREFIX) ? open(path, O_WRONLY | O_NOFOLLOW) : -1;
    if (descriptor < 0)
        return false;
    const bool is_free = fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0;
    close(descriptor);
    return is_free;
}

void track_output_draft(const Folder *folder, const Output *output) {
    char *note = formatted("%s/" OWN_FOLDER "/output-draft", folder->work), old[PATH_MAX] = {0};
    if (readlink(note, old, sizeof old - 1) > 0) {
        if (is_abandoned_draft(old))
            unlink(old);
        unlink(note);
    }
    const char *draft = named_draft();
    if (draft && fcntl(output->descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0 &&
        symlink(draft, note) != 0)
        warn("%s: cannot write: %s", note, strerror(errno));
    release(note);
}
