/* From bytes as they were saved to UTF-8 with LF line ends. */
#include "base/threads.h"
#include "io/source/source.h"

#include <iconv.h>
#include <unistd.h>

enum { FIRST_BYTES = 512, SAMPLE_SIZE = 4096, BLOCK_SIZE = 256, LONGEST_CHARACTER = 4 };

/* The encoding that a byte-order mark names, or else the given one. NULL is UTF-8. */
static const char *encoding_of(Text start, const char *given) {
    if (start.size >= 4 &&
        (!memcmp(start.bytes, "\xff\xfe\0\0", 4) || !memcmp(start.bytes, "\0\0\xfe\xff", 4)))
        return "UTF-32";
    if (text_starts_with(start, "\xff\xfe") || text_starts_with(start, "\xfe\xff"))
        return "UTF-16";
    return text_starts_with(start, BYTE_ORDER_MARK) ? NULL : given;
}

static uint64_t line_after(const Input *input, Text text) {
    return input->line + MAX(text_count(text, '\n'), text_count(text, '\r')) + 1;
}

bool add_as_utf8(Buffer *out, Text text, const char *encoding, const char *name) {
    if (!encoding) {
        buffer_add(out, text);
        return utf8_valid_prefix(text) == text.size;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        fail("%s: the encoding %s is not known here; iconv -l lists those that are", name,
             quoted(text_of(encoding)).string);
    size_t left = text.size, room = LONGEST_CHARACTER * left;
    char *in, *end = buffer_room(out, room);
    memcpy(&in, &text.bytes, sizeof in); /* iconv only reads it, but takes no const */
    iconv(converter, &in, &left, &end, &room);
    iconv_close(converter);
    buffer_end_at(out, end);
    return !left;
}

static void convert_to_utf8(const Input *input, Buffer *text, const char *encoding) {
    Buffer converted = {0};
    if (!add_as_utf8(&converted, buffer_text(text), encoding, input->name))
        fail_at(input->name, line_after(input, buffer_text(&converted)),
                "this line is not valid %s", quoted(text_of(encoding)).string);
    buffer_release(text);
    *text = converted;
    buffer_seal(text);
}

/* CRLF and a lone CR become LF. So does CR CR LF, which comes of converting twice. */
static void unify_line_ends(Buffer *text) {
    char *out = text->bytes;
    for (Text rest = buffer_text(text); rest.size;) {
        const Text line = text_cut(&rest, '\r');
        const bool ended = text_end(line) != rest.bytes && rest.bytes[*rest.bytes == '\r'] != '\n';
        memmove(out, line.bytes, line.size);
        out += line.size;
        if (ended)
            *out++ = '\n';
    }
    buffer_end_at(text, out);
    buffer_seal(text);
}

static bool has_unusual_byte(const void *context, size_t block) {
    const signed char *bytes = (const signed char *)context + block * BLOCK_SIZE;
    uint8_t found = 0;
    for (size_t i = 0; i < BLOCK_SIZE; i++)
        found |= (uint8_t)((bytes[i] <= 0) | (bytes[i] == '\r'));
    return found;
}

/* Most files are ASCII with LF line ends, and need nothing but this look. */
static Text unusual_rest(Text text) {
    return text_after(
        text, BLOCK_SIZE * parallel_find(text.size / BLOCK_SIZE, has_unusual_byte, text.bytes));
}

static void refuse_nul(const Input *input, Text text, Text part) {
    const char *nul = memchr(part.bytes, 0, part.size);
    if (nul)
        fail_at(input->name, line_after(input, text_between(text.bytes, nul)),
                "there is a NUL byte here: the file is damaged, or is not text; if it is UTF-16, "
                "say so with --encoding utf-16le");
}

/* JSON, WKT and XML need no lines. */
static bool has_brackets(const char *line) {
    for (const char *bracket = "(<[{"; *bracket; bracket++)
        if (memchr(line, *bracket, FIRST_BYTES))
            return true;
    return false;
}

/* A line that is too long covers one of these samples. Where none can be taken, as in a pipe, any
 * line may be. */
static bool may_have_long_line(const Input *input) {
    char sample[SAMPLE_SIZE];
    for (off_t offset = 0; input->descriptor >= 0; offset += (off_t)MAX_ROW_SIZE / 2) {
        const ssize_t size = pread(input->descriptor, sample, sizeof sample, offset);
        if (size < (ssize_t)sizeof sample)
            return size < 0;
        if (!memchr(sample, '\n', sizeof sample))
            return true;
    }
    return false;
}

void inspect_lines(Input *input, const char *encoding) {
    const size_t limit = MAX_ROW_SIZE * (encoding ? LONGEST_CHARACTER : 1);
    size_t line = 0,
           seen = 0; /* the start of the last line, and the end of what has been searched */
    for (Text text; (text = input_peek(input, seen + 1)).size > seen; seen = text.size) {
        if (!encoding)
            refuse_nul(input, text, text_after(text, seen));
        size_t end = text.size;
        while (end > seen && text.bytes[end - 1] != '\n' && text.bytes[end - 1] != '\r')
            end--;
        line = end > seen ? end : line;
        if (text.size - line <= limit)
            continue;
        if (has_brackets(text.bytes + line))
            return;
        fail_at(input->name, line_after(input, (Text){text.bytes, line}),
                "the line is longer than the limit of %zu MiB", MAX_ROW_SIZE >> 20);
    }
}

Buffer load_text(Input *input, const char *given_encoding) {
    Text start = input_peek(input, FIRST_BYTES);
    start.size = MIN(start.size, FIRST_BYTES);
    refuse_foreign(input->name, start);
    const char *encoding = encoding_of(start, given_encoding);
    const bool is_marked = text_starts_with(start, BYTE_ORDER_MARK);
    input->start += is_marked ? strlen(BYTE_ORDER_MARK) : 0;
    if (may_have_long_line(input))
        inspect_lines(input, encoding);
    Buffer text = input_rest(input);
    if (encoding)
        convert_to_utf8(input, &text, encoding);
    if (text.size && text.bytes[text.size - 1] == '\x1a') /* the end mark of DOS */
        text.bytes[--text.size] = '\0';
    const Text rest = unusual_rest(buffer_text(&text));
    const size_t valid = text.size - rest.size + utf8_valid_prefix(rest);
    refuse_nul(input, buffer_text(&text), rest);
    if (valid < text.size)
        fail_at(input->name, line_after(input, (Text){text.bytes, valid}), "%s",
                is_marked ? "the file is marked as UTF-8, but this line is not"
                          : "this line is not UTF-8; name the file's encoding, as with --encoding "
                            "windows-1252");
    if (memchr(rest.bytes, '\r', rest.size))
        unify_line_ends(&text);
    return text;
}
