#include "io/lattice/pbm.h"

#include "base/memory.h"
#include "io/text/digits.h"
#include "region/bitmap.h"

enum { FLUSHED_BYTES = 1 << 20 };

typedef struct {
    const char *name;
    Text whole, rest;
    uint64_t width, height;
} PbmScan;

/* Fails with the line of the next byte. */
#define REFUSE(scan, ...)                                                                          \
    fail_at((scan)->name,                                                                          \
            1 + text_count(text_between((scan)->whole.bytes, (scan)->rest.bytes), '\n'),           \
            __VA_ARGS__)

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static void skip_comment(Text *rest) {
    if (rest->size && *rest->bytes == '#')
        while (rest->size && *rest->bytes != '\n' && *rest->bytes != '\r')
            *rest = text_after(*rest, 1);
}

static void skip_filler(Text *rest) {
    for (skip_comment(rest); rest->size && is_space(*rest->bytes); skip_comment(rest))
        *rest = text_after(*rest, 1);
}

static Quoted next_word(const PbmScan *scan) {
    size_t size = 0;
    while (size < scan->rest.size && !is_space(scan->rest.bytes[size]))
        size++;
    return quoted((Text){scan->rest.bytes, size});
}

static uint64_t read_size(PbmScan *scan, const char *what) {
    skip_filler(&scan->rest);
    Text after = scan->rest;
    uint64_t size;
    if (!parse_unsigned(text_next_digits(&after), &size) || !size || size > MOST_PIXELS_ACROSS ||
        (after.size && !is_space(*after.bytes) && *after.bytes != '#'))
        REFUSE(scan, "expected the %s, from 1 to %llu, but got %s", what,
               (unsigned long long)MOST_PIXELS_ACROSS, next_word(scan).string);
    scan->rest = after;
    return size;
}

/* Returns whether the image is raw. */
static bool read_magic(PbmScan *scan) {
    const Text start = scan->rest;
    if (start.size > 2 && *start.bytes == 'P' && start.bytes[1] &&
        strchr("23567", start.bytes[1]) && is_space(start.bytes[2]))
        REFUSE(scan, "this image has greys or colours; convert it with: ppmtopgm FILE | pgmtopbm "
                     "-threshold");
    if (!text_starts_with(start, "P1") && !text_starts_with(start, "P4"))
        REFUSE(scan,
               "expected a PBM image, which starts with P1 or P4; convert another image with: "
               "anytopnm FILE | ppmtopgm | pgmtopbm -threshold");
    scan->rest = text_after(start, 2);
    return start.bytes[1] == '4';
}

static const char one_image[] = "a file must hold one image, and its width and height must be true";

/* The bits grow with the digits that there are, whatever the header claims. */
static Region read_plain(PbmScan *scan) {
    Buffer bits = {0};
    for (uint64_t y = 0; y < scan->height; y++)
        for (uint64_t x = 0; x < scan->width; x++) {
            skip_filler(&scan->rest);
            if (!scan->rest.size)
                REFUSE(scan, "the image ends before pixel %llu %llu of its %llu by %llu",
                       (unsigned long long)x, (unsigned long long)y,
                       (unsigned long long)scan->width, (unsigned long long)scan->height);
            if (*scan->rest.bytes != '0' && *scan->rest.bytes != '1')
                REFUSE(scan, "expected 0 or 1 for pixel %llu %llu but got %s",
                       (unsigned long long)x, (unsigned long long)y, next_word(scan).string);
            if (x % 8 == 0)
                buffer_add_char(&bits, 0);
            ((uint8_t *)bits.bytes)[bits.size - 1] |=
                (uint8_t)((*scan->rest.bytes - '0') << (7 - x % 8));
            scan->rest = text_after(scan->rest, 1);
        }
    skip_filler(&scan->rest);
    if (scan->rest.size)
        REFUSE(scan, "there is more after the last pixel; %s", one_image);
    const Region region = region_of_bits((const uint8_t *)bits.bytes, scan->width, scan->height);
    buffer_release(&bits);
    return region;
}

/* One byte of white space precedes the bits, or CRLF if the file's size shows that. */
static Region read_raw(PbmScan *scan) {
    const uint64_t size = bytes_in_row(scan->width) * scan->height;
    skip_comment(&scan->rest);
    const bool has_crlf = text_starts_with(scan->rest, "\r\n") && scan->rest.size >= size + 2;
    const Text bits = text_after(scan->rest, MIN(scan->rest.size, 1U + has_crlf));
    if (bits.size < size)
        fail("%s: offset %zu: the image ends in row %llu of its %llu", scan->name, scan->whole.size,
             (unsigned long long)(bits.size / bytes_in_row(scan->width)),
             (unsigned long long)scan->height);
    if (text_trimmed(text_after(bits, (size_t)size)).size)
        fail("%s: offset %zu: there is more after the last row; %s", scan->name,
             (size_t)(bits.bytes - scan->whole.bytes) + (size_t)size, one_image);
    return region_of_bits((const uint8_t *)bits.bytes, scan->width, scan->height);
}

Region read_pbm(Input *input) {
    Buffer bytes = input_rest(input);
    PbmScan scan = {.name = input->name,
                    .whole = buffer_text(&bytes),
                    .rest = without_byte_order_mark(buffer_text(&bytes))};
    if (!scan.rest.size)
        refuse_empty(input);
    refuse_utf16(scan.name, scan.whole);
    const bool is_raw = read_magic(&scan);
    scan.width = read_size(&scan, "width");
    scan.height = read_size(&scan, "height");
    const Region region = is_raw ? read_raw(&scan) : read_plain(&scan);
    buffer_release(&bytes);
    return region;
}

void write_pbm(Output *output, const Region *region) {
    Buffer *out = &output->pending;
    const size_t size = (size_t)bytes_in_row(region->width);
    buffer_format(out, "P4\n%llu %llu\n", (unsigned long long)region->width,
                  (unsigned long long)region->height);
    for (uint64_t y = 0; y < region->height; y++) {
        region_row(region, (uint32_t)y, (uint8_t *)buffer_room(out, size));
        out->size += size;
        if (out->size >= FLUSHED_BYTES)
            output_flush(output);
    }
}
