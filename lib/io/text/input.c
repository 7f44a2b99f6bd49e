#include "io/text/input.h"

#include "base/threads.h"
#include "io/text/packed.h"
#include "io/text/pipes.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 256 << 10, CHUNK_SIZE = SIZED(READ_SIZE + (4 << 10), 100), BULK_SIZE = 4 << 20 };

void fail_at(const char *name, uint64_t line, const char *format, ...) {
    char cause[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    fail("%s:%llu: %s", name, (unsigned long long)line, cause);
}

Input input_of_descriptor(const char *name, int descriptor) {
    Input input = {.descriptor = descriptor, .name = name};

    buffer_seal(&input.window);
    return input;
}

static int open_to_read(const char *path) {
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        fail("%s: cannot open: %s", path, strerror(errno));
    return descriptor;
}

Input input_open_plain(const char *path) {
    return input_of_descriptor(path, open_to_read(path));
}

Input input_open(const char *path) {
    if (!path || !strcmp(path, "-"))
        return input_of_descriptor("stdin", STDIN_FILENO);
    const int file = open_to_read(path);
    Input input = input_of_descriptor(path, decoded_descriptor(path, file));
    input.is_decoded = input.descriptor != file;
    return input;
}

void input_close(Input *input) {
    if (input->is_decoded)
        dismiss_decoder(input->descriptor);
    if (input->descriptor > STDERR_FILENO)
        close(input->descriptor);
    buffer_release(&input->window);
}

Input input_of_buffer(const char *name, Buffer bytes) {
    buffer_seal(&bytes);
    return (Input){
        .descriptor = -1, .name = name, .window = bytes, .total = bytes.size, .ended = true};
}

static Text unread(const Input *input) {
    return text_after(buffer_text(&input->window), input->start);
}

/* Keeps the window's contents at their offsets. False at the end. */
static bool read_more(Input *input) {
    while (!input->ended) {
        char *place = buffer_room(&input->window, READ_SIZE);
        const ssize_t got = read(input->descriptor, place, READ_SIZE);
        if (got < 0 && !can_retry(input->descriptor, false))
            fail("%s: cannot read: %s", input->name, strerror(errno));
        if (got < 0)
            continue;
        if (input->copy)
            buffer_add(input->copy, (Text){place, (size_t)got});
        input->window.size += (size_t)got;
        widen_pipe(input->descriptor, input->total, (size_t)got);
        input->total += (uint64_t)got;
        input->ended = got == 0;
        if (input->ended && input->is_decoded)
            await_decoder(input->descriptor);
        buffer_seal(&input->window);
        break;
    }
    return !input->ended;
}

/* Drops what has been read, once that moves fewer bytes than it frees. */
static void slide(Input *input) {
    const Text rest = unread(input);
    if (input->start <= rest.size)
        return;
    memmove(input->window.bytes, rest.bytes, rest.size);
    input->window.size = rest.size;
    input->start = 0;
    buffer_seal(&input->window);
}

Text input_peek(Input *input, size_t size) {
    while (unread(input).size < size && read_more(input))
        continue;
    return unread(input);
}

Text input_take(Input *input, size_t size) {
    slide(input);
    Text taken = input_peek(input, size);
    taken.size = MIN(taken.size, size);
    input->start += taken.size;
    return taken;
}

bool input_has_line(const Input *input) {
    return memchr(unread(input).bytes, '\n', unread(input).size) != NULL;
}

/* The size of the next line with its LF, or 0 if the input ends without one. */
static size_t await_line(Input *input) {
    size_t searched = 0;
    do {
        const Text rest = unread(input);
        const char *end = memchr(rest.bytes + searched, '\n', rest.size - searched);
        searched = end ? (size_t)(end + 1 - rest.bytes) : rest.size;
        if (searched > MAX_LINE_SIZE)
            fail_at(input->name, input->line + 1, "the line is longer than the limit of %zu MiB",
                    MAX_LINE_SIZE >> 20);
        if (end)
            return searched;
    } while (read_more(input));
    return 0;
}

bool input_line(Input *input, Text *line) {
    slide(input);
    const size_t whole = await_line(input), size = whole ? whole : unread(input).size;
    *line = (Text){unread(input).bytes, whole ? size - 1 : size};
    line->size -= line->size && line->bytes[line->size - 1] == '\r';
    input->start += size;
    input->line += size != 0;
    return size != 0;
}

/* Up to `most` of the lines that have arrived, the first being `first_size` long. */
static Chunk next_chunk(Text rest, size_t first_size, uint64_t most) {
    enum { STRIDE = 4 << 10 };
    size_t limit = MAX(MIN(rest.size, CHUNK_SIZE), first_size), size = 0, count = 0;
    while (rest.bytes[limit - 1] != '\n')
        limit--;
    while (size < limit) {
        const Text stride = {rest.bytes + size, MIN(STRIDE, limit - size)};
        const size_t lines = text_count(stride, '\n');
        if (count + lines >= most)
            break;
        count += lines;
        size += stride.size;
    }
    for (; size < limit && count < most; size++)
        count += rest.bytes[size] == '\n';
    return (Chunk){{rest.bytes, size}, count};
}

/* Turns each CRLF into LF, in place, and returns the new size. */
static size_t drop_carriage_returns(char *bytes, size_t size) {
    const char *first = memchr(bytes, '\r', size);
    if (!first)
        return size;
    size_t kept = (size_t)(first - bytes);
    for (size_t i = kept; i < size; i++)
        if (bytes[i] != '\r' || bytes[i + 1] != '\n')
            bytes[kept++] = bytes[i];
    return kept;
}

/* Makes text that was just taken belong to the keeper, and returns where it is. Either it is copied
 * there, or the keeper and the window change places and what is unread is copied back, whichever is
 * less. */
static char *hand_over(Input *input, Text taken, Buffer *keeper) {
    const Text rest = unread(input);
    const size_t offset = input->start - taken.size;
    keeper->size = 0;
    buffer_add(keeper, taken.size <= rest.size ? taken : rest);
    buffer_seal(keeper);
    if (taken.size <= rest.size)
        return keeper->bytes;
    SWAP(Buffer, *keeper, input->window);
    input->start = 0;
    return keeper->bytes + offset;
}

Chunk input_chunk(Input *input, uint64_t most, Buffer *keeper) {
    slide(input);
    if (unread(input).size < MIN(most, CHUNK_SIZE / 2))
        read_more(input);
    const size_t first_size = await_line(input);
    if (!first_size)
        return (Chunk){0};
    const Chunk chunk = next_chunk(unread(input), first_size, most);
    char *bytes = input->window.bytes + input->start;
    input->start += chunk.text.size;
    input->line += chunk.count;
    if (keeper)
        bytes = hand_over(input, chunk.text, keeper);
    return (Chunk){{bytes, drop_carriage_returns(bytes, chunk.text.size)}, chunk.count};
}

typedef struct {
    int descriptor;
    off_t offset;
    char *bytes;
    size_t size;
    atomic_bool short_read;
} BulkRead;

static void read_bulk_share(void *context, size_t index) {
    BulkRead *job = context;
    const size_t start = index * BULK_SIZE, size = MIN(BULK_SIZE, job->size - start);
    if (pread(job->descriptor, job->bytes + start, size, job->offset + (off_t)start) !=
        (ssize_t)size)
        job->short_read = true;
}

/* Threads share the copying and page faults of a regular file. If anything is amiss this takes
 * nothing, and plain reads find out what. */
static void read_in_bulk(Input *input) {
    struct stat status;
    const off_t offset = lseek(input->descriptor, 0, SEEK_CUR);
    if (offset < 0 || input->copy || fstat(input->descriptor, &status) != 0 ||
        !S_ISREG(status.st_mode) || status.st_size <= offset)
        return;
    const size_t size = (size_t)MIN((uint64_t)(status.st_size - offset), SIZE_MAX / 2);
    BulkRead job = {input->descriptor, offset, buffer_room(&input->window, size + READ_SIZE), size,
                    false};
    parallel_for((size + BULK_SIZE - 1) / BULK_SIZE, read_bulk_share, &job);
    if (!job.short_read && lseek(input->descriptor, (off_t)size, SEEK_CUR) >= 0) {
        input->window.size += size;
        input->total += size;
    }
}

Buffer input_rest(Input *input) {
    read_in_bulk(input);
    while (read_more(input))
        continue;
    Buffer rest = input->window;
    rest.size -= input->start;
    if (input->start)
        memmove(rest.bytes, rest.bytes + input->start, rest.size);
    buffer_seal(&rest);
    input->window = (Buffer){0};
    input->start = 0;
    return rest;
}

void refuse_utf16(const char *name, Text start) {
    if (text_starts_with(start, "\xff\xfe") || text_starts_with(start, "\xfe\xff"))
        fail_at(name, 1, "this was saved as UTF-16; convert it with: iconv -f UTF-16 -t UTF-8");
}

void refuse_empty(const Input *input) {
    struct stat status;
    const bool piped = !input->total && !input->is_decoded &&
                       fstat(input->descriptor, &status) == 0 &&
                       (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
    if (piped)
        fail("%s: the stage before this one gave nothing; if it failed, the first message says why",
             input->name);
    fail_at(input->name, 1, "the input is empty");
}
