/* A file or pipe, read through a window. Faults go to fail(). */
#ifndef IO_TEXT_INPUT_H
#define IO_TEXT_INPUT_H

#include "base/fail.h"
#include "io/text/text.h"

/* The longest line that is read as a line. */
#define MAX_LINE_SIZE ((size_t)64 << 20)

typedef struct {
    const char *name; /* for messages */
    Buffer window;    /* always sealed */
    size_t start;     /* of the unread part of the window */
    uint64_t line;    /* how many have been taken */
    uint64_t total;   /* bytes that have arrived */
    Buffer *copy;     /* if set, gets every byte that arrives */
    int descriptor;
    bool ended;
    bool is_decoded; /* the descriptor is a pipe from a decoder */
} Input;

/* Whole lines, each ending in LF alone. */
typedef struct {
    Text text;
    size_t count;
} Chunk;

/* NULL or "-" is standard input. A packed file is decoded. */
Input input_open(const char *path);

/* For our own files, whose first bytes may be anything. */
Input input_open_plain(const char *path);
Input input_of_descriptor(const char *name, int descriptor);
void input_close(Input *input);

/* Reads from a buffer, which it takes over. */
Input input_of_buffer(const char *name, Buffer bytes);

/* Whether a whole line has arrived, so that taking it will not wait. */
bool input_has_line(const Input *input);

/* Each of these returns text that lasts until the next call. */

/* The unread bytes, of which there are at least `size` unless the input ends first. */
Text input_peek(Input *input, size_t size);

/* The next `size` bytes, or all that are left if they are fewer. */
Text input_take(Input *input, size_t size);

/* The next line, without its LF or CRLF. False at the end. */
bool input_line(Input *input, Text *line);

/* From 1 to `most` lines, as many as suit the cache; none if no whole line is left. With a
 * `keeper`, they last until that buffer is used again, so that a thread can work on them while
 * another reads on. */
Chunk input_chunk(Input *input, uint64_t most, Buffer *keeper);

/* All the rest, which now belongs to the caller. */
Buffer input_rest(Input *input);

/* Fails with a message about a line, counted from 1. */
PRINTF_LIKE(3, 4) _Noreturn void fail_at(const char *name, uint64_t line, const char *format, ...);

/* For input that must be ASCII or UTF-8: fails if it starts with the mark of UTF-16. */
void refuse_utf16(const char *name, Text start);

/* Fails on an input without content. In a pipeline that is seldom the cause, and it says so. */
_Noreturn void refuse_empty(const Input *input);

#endif
