/* From bytes as they were saved to UTF-8 with LF line ends. */
#include "base/threads.h"
#include "io/source/source.h"

enum { SNIFFED_BYTES = 512, BLOCK_SIZE = 256 };

/* Units of 1, 2 or 4 bytes. */
typedef struct {
    size_t width, mark_size;
    bool big_endian;
} Encoding;

void buffer_add_code_point(Buffer *buffer, uint32_t code) {
    static const uint32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buffer_add_char(buffer, (char)(leads[following] | code >> 6 * following));
    for (int i = following - 1; i >= 0; i--)
        buffer_add_char(buffer, (char)(0x80 | (code >> 6 * i & 0x3f)));
}

static Encoding encoding_of(Text start) {
    static const struct {
        const char *mark;
        Encoding encoding;
    } marks[] = {{"\xff\xfe\0\0", {4, 4, false}},
                 {"\0\0\xfe\xff", {4, 4, true}},
                 {"\xff\xfe", {2, 2, false}},
                 {"\xfe\xff", {2, 2, true}},
                 {BYTE_ORDER_MARK, {1, 3, false}}};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (start.size >= marks[i].encoding.mark_size &&
            !memcmp(start.bytes, marks[i].mark, marks[i].encoding.mark_size))
            return marks[i].encoding;
    /* Without a mark, UTF-16 shows in the zero bytes of its digits. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < start.size; i++)
        zeros[i % 2] += !start.bytes[i];
    const size_t most = MAX(zeros[0], zeros[1]), least = MIN(zeros[0], zeros[1]);
    return (Encoding){most > start.size / 4 && least * 8 < most ? 2 : 1, 0, zeros[0] > zeros[1]};
}

static uint32_t unit_at(Text bytes, size_t offset, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit =
            unit << 8 |
            (unsigned char)bytes.bytes[offset + (encoding.big_endian ? i : encoding.width - 1 - i)];
    return unit;
}

static uint64_t line_after(Text text) {
    return text_count(text, '\n') + 1;
}

static Buffer from_wide(const char *name, Text bytes, Encoding encoding) {
    Buffer text = {0};
    size_t offset = 0;
    for (; offset + encoding.width <= bytes.size; offset += encoding.width) {
        uint32_t code = unit_at(bytes, offset, encoding);
        if (encoding.width == 2 && offset + 4 <= bytes.size &&
            is_surrogate_pair(code, unit_at(bytes, offset + 2, encoding))) {
            offset += 2;
            code = join_surrogates(code, unit_at(bytes, offset, encoding));
        }
        if (is_surrogate(code) || code > 0x10ffff)
            break;
        buffer_add_code_point(&text, code);
    }
    if (offset != bytes.size)
        fail_at(name, line_after(buffer_text(&text)),
                "the UTF-%zu text is damaged or cut short here", 8 * encoding.width);
    return text;
}

static Buffer from_windows_1252(Text bytes) {
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    Buffer text = {0};
    for (size_t i = 0; i < bytes.size; i++) {
        const uint32_t byte = (unsigned char)bytes.bytes[i];
        buffer_add_code_point(&text, byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
    }
    return text;
}

static void replace(Buffer *text, Buffer better) {
    buffer_release(text);
    *text = better;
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

static void refuse_nul(const char *name, Text text, Text part) {
    const char *nul = memchr(part.bytes, 0, part.size);
    if (nul)
        fail_at(name, line_after(text_between(text.bytes, nul)),
                "there is a NUL byte here: the file is damaged, or is not text");
}

/* Refuses what it can before the rest of a large input has been read. */
static Encoding inspect_start(Input *input) {
    Text start = input_peek(input, SNIFFED_BYTES);
    start.size = MIN(start.size, SNIFFED_BYTES);
    refuse_foreign(input->name, start);
    const Encoding encoding = encoding_of(start);
    if (encoding.width == 1)
        refuse_nul(input->name, start, start);
    if (encoding.width > 1 || memchr(start.bytes, '(', start.size) ||
        memchr(start.bytes, '<', start.size) || memchr(start.bytes, '[', start.size) ||
        memchr(start.bytes, '{', start.size))
        return encoding; /* JSON, WKT and XML need no lines */
    for (size_t searched = 0; searched < start.size; start = input_peek(input, searched + 1)) {
        searched += strcspn(start.bytes + searched, "\r\n");
        if (searched > MAX_ROW_SIZE)
            fail_at(input->name, 1, "the line is longer than the limit of %zu MiB",
                    MAX_ROW_SIZE >> 20);
        if (searched < start.size)
            break;
    }
    return encoding;
}

Buffer load_text(Input *input, Buffer *warnings) {
    const Encoding encoding = inspect_start(input);
    input->start += encoding.mark_size;
    Buffer text = input_rest(input);
    if (encoding.width > 1)
        replace(&text, from_wide(input->name, buffer_text(&text), encoding));
    if (text.size && text.bytes[text.size - 1] == '\x1a') /* the end mark of DOS */
        text.bytes[--text.size] = '\0';
    const Text rest = unusual_rest(buffer_text(&text));
    const size_t valid = text.size - rest.size + utf8_valid_prefix(rest);
    const bool has_returns = memchr(rest.bytes, '\r', rest.size) != NULL;
    refuse_nul(input->name, buffer_text(&text), rest);
    if (valid < text.size) {
        const uint64_t line = line_after((Text){text.bytes, valid});
        if (encoding.mark_size)
            fail_at(input->name, line, "the file is marked as UTF-8, but this line is not");
        buffer_format(warnings,
                      "%s:%llu: the text is not UTF-8, and is read as Windows-1252; for another "
                      "encoding use iconv first\n",
                      input->name, (unsigned long long)line);
        replace(&text, from_windows_1252(buffer_text(&text)));
    }
    if (has_returns)
        unify_line_ends(&text);
    return text;
}
