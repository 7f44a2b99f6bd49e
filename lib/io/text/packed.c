#include "io/text/packed.h"

#include "base/fail.h"
#include "base/memory.h"
#include "io/text/input.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

void (*announce_decoder)(const char *name, const char *program);

typedef enum { GZIP, BZIP2, XZ, ZSTD, LAZ, NOT_PACKED } Packing;

static const struct {
    const char *what, *programs; /* those are tried in turn */
} packings[] = {[GZIP] = {"gzip data", "gzip"},
                [BZIP2] = {"bzip2 data", "bzip2"},
                [XZ] = {"xz data", "xz"},
                [ZSTD] = {"zstd data", "zstd"},
                [LAZ] = {"a LAZ point cloud", "laszip laszip64 laszip-cli"}};

typedef struct {
    const char *name;
    char program[16];
    pid_t process; /* 0 once it has ended */
    int pipe_end;
    FILE *complaints; /* of bzip2, which exits with 0 after a damaged later member */
} Decoder;

static Decoder *decoders;
static size_t decoder_count;

enum { LAS_FORMAT_BYTE = 104, MAGIC_BYTES = LAS_FORMAT_BYTE + 1 };

static Packing packing_of(Text start) {
    const unsigned char *bytes = (const unsigned char *)start.bytes;
    if (text_starts_with(start, "\x1f\x8b"))
        return GZIP;
    if (start.size > 10 && text_starts_with(start, "BZh") &&
        text_starts_with(text_after(start, 4), "1AY&SY"))
        return BZIP2;
    if (text_starts_with(start, "\xfd"
                                "7zXZ"))
        return XZ;
    /* Parallel packers start with a frame that decoders skip. */
    if (text_starts_with(start, "\x28\xb5\x2f\xfd") ||
        (start.size > 4 && bytes[0] >> 4 == 5 &&
         text_starts_with(text_after(start, 1), "\x2a\x4d\x18")))
        return ZSTD;
    const bool is_las = start.size >= MAGIC_BYTES && text_starts_with(start, "LASF") &&
                        memchr(bytes, 0, MAGIC_BYTES);
    return is_las && bytes[LAS_FORMAT_BYTE] >= 64 ? LAZ : NOT_PACKED;
}

void refuse_packed(const char *name, Text start) {
    const Packing packing = packing_of(start);
    if (packing == LAZ)
        fail("%s: this is a LAZ point cloud, which is read only from a file of its own; name that, "
             "or pipe it from: laszip -i FILE -olas -stdout",
             name);
    if (packing != NOT_PACKED)
        fail("%s: this is %s, which is read only from a file of its own; name that, or pipe it "
             "through: %s -dc",
             name, packings[packing].what, packings[packing].programs);
}

static _Noreturn void refuse_without_decoder(const char *name, Packing packing) {
    if (packing == LAZ)
        fail("%s: this is a LAZ point cloud; to read it, install laszip, from LAStools, or convert "
             "it with: pdal translate FILE points.las "
             "--writers.las.forward=all --writers.las.extra_dims=all",
             name);
    fail("%s: this is %s; to read it, install %s", name, packings[packing].what,
         packings[packing].programs);
}

/* Options in these could make a decoder stop early. */
static char **environment_without_options(void) {
    char **kept = NULL;
    size_t count = 0;
    for (char **entry = environ; *entry; entry++)
        if (!is_among((Text){*entry, strcspn(*entry, "=")}, "XZ_OPT XZ_DEFAULTS GZIP BZIP BZIP2"))
            PUSH(kept, count, *entry);
    PUSH(kept, count, NULL);
    return kept;
}

/* Returns an errno. The descriptors become the program's three standard ones. */
static int spawn(pid_t *process, char *const *arguments, const int descriptors[3]) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int i = 0; i < 3 && !error; i++)
        error = posix_spawn_file_actions_adddup2(&actions, descriptors[i], i);
    char **environment = environment_without_options();
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, no exit status arrives */
    if (!error)
        error = posix_spawnp(process, *arguments, &actions, NULL, arguments, environment);
    posix_spawn_file_actions_destroy(&actions);
    release(environment);
    return error;
}

/* Waits for its end. */
static bool has_succeeded(pid_t process) {
    int status = 0;
    pid_t ended;
    while ((ended = waitpid(process, &status, 0)) < 0 && errno == EINTR)
        continue;
    return ended > 0 && WIFEXITED(status) && !WEXITSTATUS(status);
}

/* Runs the first of laszip's names that is installed, to its end. What it prints goes to `said`. */
static bool run_laszip(char **arguments, FILE *said, bool *is_missing) {
    int error = ENOENT;
    pid_t process = 0;
    for (Text programs = text_of(packings[LAZ].programs); programs.size && error == ENOENT;) {
        const Text program = text_next_word(&programs);
        arguments[0] = formatted("%.*s", (int)program.size, program.bytes);
        error = spawn(&process, arguments, (int[]){fileno(said), fileno(said), fileno(said)});
        release(arguments[0]);
    }
    *is_missing = error == ENOENT;
    return !error && has_succeeded(process);
}

/* The laszip of 2017 exits with 0 after it has garbled point format 10, or made LAS 1.5 into 1.4.
 * It gives its version as YYMMDD. */
static void require_recent_laszip(const char *name, Text header) {
    enum { MINOR_VERSION_BYTE = 25, LEAST_VERSION = 190101 };
    FILE *said = (header.bytes[LAS_FORMAT_BYTE] & 63) == 10 || header.bytes[MINOR_VERSION_BYTE] >= 5
                     ? tmpfile()
                     : NULL;
    if (!said)
        return;
    char line[200] = "";
    run_laszip((char *[]){NULL, (char[]){"-version"}, NULL}, said, &(bool){false});
    const bool has_read = pread(fileno(said), line, sizeof line - 1, 0) > 0;
    fclose(said);
    const char *version = has_read ? strstr(line, "version 1") : NULL;
    if (version && strtol(version + strlen("version "), NULL, 10) < LEAST_VERSION)
        fail("%s: this laszip is too old for LAS 1.5 and point format 10, and would damage them; "
             "install a current one, from the makers of LAStools",
             name);
}

static int spawn_decoder(Decoder *decoder, Packing packing, int file, int output, char *laz_path) {
    char *filter[] = {decoder->program, (char[]){"-dc"},
                      packing == ZSTD ? (char[]){"--long=31"} : NULL, NULL};
    char *laszip[] = {decoder->program,  (char[]){"-i"},      laz_path,
                      (char[]){"-olas"}, (char[]){"-stdout"}, NULL};
    decoder->complaints = packing == BZIP2 ? tmpfile() : NULL;
    if (packing == BZIP2 && !decoder->complaints)
        return errno;
    return spawn(
        &decoder->process, laz_path ? laszip : filter,
        (int[]){file, output, decoder->complaints ? fileno(decoder->complaints) : STDERR_FILENO});
}

/* Tries each program that decodes a packing, and returns the errno of the last. */
static int start_decoder(Decoder *decoder, Packing packing, int file, char *laz_path) {
    int ends[2], error = ENOENT;
    if (pipe(ends) != 0)
        return errno;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    for (Text programs = text_of(packings[packing].programs); programs.size && error == ENOENT;) {
        const Text program = text_next_word(&programs);
        snprintf(decoder->program, sizeof decoder->program, "%.*s", (int)program.size,
                 program.bytes);
        error = spawn_decoder(decoder, packing, file, ends[1], laz_path);
    }
    close(ends[1]);
    decoder->pipe_end = ends[0];
    return error;
}

/* laszip must seek in its file, knows the format by the name's end, and expands patterns. */
static bool suits_laszip(const char *name) {
    const char *end = strrchr(name, '.');
    return end && !strcmp(end, ".laz") && *name != '-' && !strpbrk(name, "*?[]{}\\\"~ \t\n") &&
           !strstr(name, ".las");
}

static char *scratch_template(void) {
    const char *temporary = getenv("TMPDIR");
    return formatted("%s/quadrel-XXXXXX", temporary && *temporary == '/' ? temporary : "/tmp");
}

/* The link can go as soon as the decoder has printed something, or has ended. */
static int start_laszip_by_link(Decoder *decoder, int file) {
    char target[PATH_MAX], *folder = scratch_template();
    if (!realpath(decoder->name, target) || !mkdtemp(folder))
        fail("%s: cannot make a link to it for laszip, in %s: %s", decoder->name, folder,
             strerror(errno));
    char *link = formatted("%s/scan.laz", folder);
    const int error = symlink(target, link) == 0 ? start_decoder(decoder, LAZ, file, link) : errno;
    struct pollfd printed = {.fd = decoder->pipe_end, .events = POLLIN};
    while (!error && poll(&printed, 1, -1) < 0 && errno == EINTR)
        continue;
    unlink(link);
    rmdir(folder);
    RELEASE_ALL(link, folder);
    return error;
}

int decoded_descriptor(const char *name, int descriptor) {
    char start[MAGIC_BYTES];
    struct stat status;
    const bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    const ssize_t size = is_regular ? pread(descriptor, start, sizeof start, 0) : 0;
    const Packing packing = size > 0 ? packing_of((Text){start, (size_t)size}) : NOT_PACKED;
    if (packing == NOT_PACKED)
        return descriptor;
    if (packing == LAZ)
        require_recent_laszip(name, (Text){start, (size_t)size});
    Decoder decoder = {.name = name};
    char *path = formatted("%s", name);
    const int error =
        packing == LAZ && !suits_laszip(name)
            ? start_laszip_by_link(&decoder, descriptor)
            : start_decoder(&decoder, packing, descriptor, packing == LAZ ? path : NULL);
    if (error == ENOENT)
        refuse_without_decoder(name, packing);
    if (error)
        fail("%s: cannot run %s: %s", name, decoder.program, strerror(error));
    release(path);
    close(descriptor);
    PUSH(decoders, decoder_count, decoder);
    if (announce_decoder)
        announce_decoder(name, decoder.program);
    return decoder.pipe_end;
}

static Decoder *decoder_at(int pipe_end) {
    for (Decoder *decoder = decoders; decoder < decoders + decoder_count; decoder++)
        if (decoder->process && decoder->pipe_end == pipe_end)
            return decoder;
    return NULL;
}

/* Waits for its end. */
static bool has_decoded(Decoder *decoder) {
    bool is_whole = has_succeeded(decoder->process);
    decoder->process = 0;
    if (decoder->complaints) {
        is_whole &= lseek(fileno(decoder->complaints), 0, SEEK_END) == 0;
        fclose(decoder->complaints);
    }
    return is_whole;
}

void await_decoder(int pipe_end) {
    Decoder *decoder = decoder_at(pipe_end);
    if (decoder && !has_decoded(decoder))
        fail("%s: %s could not unpack it; the file may be damaged or cut short", decoder->name,
             decoder->program);
}

void dismiss_decoder(int pipe_end) {
    Decoder *decoder = decoder_at(pipe_end);
    if (decoder && kill(decoder->process, SIGKILL) == 0)
        has_decoded(decoder);
}

void await_all_decoders(void) {
    char rest[1 << 14];
    for (const Decoder *decoder = decoders; decoder < decoders + decoder_count; decoder++) {
        if (!decoder->process)
            continue;
        for (ssize_t got = 1; got > 0 || (got < 0 && errno == EINTR);)
            got = read(decoder->pipe_end, rest, sizeof rest);
        await_decoder(decoder->pipe_end);
    }
}

/* laszip must seek in both files, or it loses the records after the points. */
Buffer packed_as_laz(const char *name, Text las) {
    require_recent_laszip(name, las);
    char *folder = scratch_template();
    FILE *said = tmpfile();
    if (!said || !mkdtemp(folder))
        fail("%s: cannot make a folder for laszip, as %s: %s", name, folder, strerror(errno));
    char *plain = formatted("%s/scan.las", folder), *packed = formatted("%s/scan.laz", folder);
    FILE *file = fopen(plain, "wb");
    bool is_missing = false, is_made = file && fwrite(las.bytes, 1, las.size, file) == las.size;
    is_made &= file && fclose(file) == 0;
    is_made =
        is_made && run_laszip((char *[]){NULL, (char[]){"-i"}, plain, (char[]){"-o"}, packed, NULL},
                              said, &is_missing);
    const int descriptor = is_made ? open(packed, O_RDONLY) : -1;
    unlink(plain);
    unlink(packed);
    rmdir(folder);
    fclose(said);
    RELEASE_ALL(folder, plain, packed);
    if (descriptor < 0)
        fail("%s: %s", name,
             is_missing
                 ? "to write LAZ, install laszip, from LAStools; or write a .las file"
                 : "laszip could not pack it; see that TMPDIR has room, or write a .las file");
    Input input = input_of_descriptor(name, descriptor);
    return input_rest(&input);
}
