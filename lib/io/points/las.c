/* The ASPRS's LAS, versions 1.0 to 1.4: a header, records about the file, the points, and in 1.3
 * and 1.4 perhaps more such records. All is read in order, so a pipe will do. */
#include "io/points/binary.h"
#include "io/points/formats.h"
#include "io/points/las_system.h"
#include "io/text/digits.h"
#include "io/text/fixed_point.h"
#include "io/text/packed.h"

#include <math.h>

enum {
    SHORTEST_HEADER = 227,
    LONGEST_HEADER = 375,
    POINT_FORMATS = 11,
    FIRST_WIDE_FORMAT = 6,
    GEOKEY_RECORD = 34735,
    WKT_RECORD = 2112,
    WKT_BIT = 16,
    BATCH_BYTES = 4 << 20
};

typedef struct {
    Input *input;
    Source *source;
    uint64_t offset; /* of the next byte */
    unsigned minor_version, point_format;
    size_t record_size;
    uint64_t point_count, points_start, points_end; /* the end is 0 unless more follows */
    uint64_t head_records, tail_records, tail_start;
    FixedPoint axes[3];
    SystemRecord keys, wkt;
    bool wkt_bit;
    uint64_t withheld;
} Las;

#define REFUSE(las, place, format, ...)                                                            \
    fail("%s: offset %llu: " format, (las)->source->name, (unsigned long long)(place), __VA_ARGS__)

static uint64_t field_at(Text bytes, size_t offset, size_t size) {
    return offset + size <= bytes.size ? unsigned_at(bytes.bytes + offset, size, false) : 0;
}

static Text take(Las *las, size_t size, const char *what) {
    const Text bytes = input_take(las->input, size);
    las->offset += bytes.size;
    if (bytes.size < size)
        REFUSE(las, las->offset, "the LAS file is cut short in %s", what);
    return bytes;
}

static void skip_to(Las *las, uint64_t offset, const char *what) {
    if (offset < las->offset)
        REFUSE(las, las->offset, "the sizes in the LAS header do not agree: %s would start at %llu",
               what, (unsigned long long)offset);
    while (las->offset < offset)
        take(las, (size_t)MIN(offset - las->offset, BATCH_BYTES), what);
}

bool is_las(Input *input) {
    const Text start = input_peek(input, SHORTEST_HEADER);
    return text_starts_with(start, "LASF") &&
           memchr(start.bytes, 0, MIN(start.size, SHORTEST_HEADER));
}

static const size_t least_sizes[POINT_FORMATS] = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};

static void check_format(const Las *las, Text header) {
    refuse_packed(las->source->name, header);
    if (field_at(header, 24, 1) != 1 || las->minor_version > 4)
        REFUSE(las, 24, "this is LAS %u.%u, and only 1.0 to 1.4 are read",
               (unsigned)field_at(header, 24, 1), las->minor_version);
    if (las->point_format >= POINT_FORMATS || las->record_size < least_sizes[las->point_format])
        REFUSE(las, 104, "LAS has no point format %u with records of %zu bytes", las->point_format,
               las->record_size);
}

/* An offset with too many digits has a writer's rounding noise in them, far below the scale. */
static bool set_axis(double scale, double offset, FixedPoint *axis) {
    if (fixed_point_of(scale, offset, axis))
        return true;
    double steps = 1e6;
    while (steps * fabs(scale) < 1e6 && steps < 1e22)
        steps *= 10;
    return fixed_point_of(scale, round(offset * steps) / steps, axis);
}

static void read_header(Las *las) {
    if (!text_starts_with(input_peek(las->input, 4), "LASF"))
        REFUSE(las, 0, "a LAS file starts with %s", "LASF");
    const size_t size = (size_t)field_at(input_peek(las->input, SHORTEST_HEADER), 94, 2);
    const Text header = take(las, MAX(size, SHORTEST_HEADER), "its header");
    las->minor_version = (unsigned)field_at(header, 25, 1);
    las->wkt_bit = field_at(header, 6, 2) & WKT_BIT;
    las->points_start = field_at(header, 96, 4);
    las->head_records = field_at(header, 100, 4);
    las->point_format = (unsigned)field_at(header, 104, 1);
    las->record_size = (size_t)field_at(header, 105, 2);
    las->point_count = field_at(header, 107, 4);
    check_format(las, header);
    for (size_t axis = 0; axis < 3; axis++)
        if (!set_axis(double_of(field_at(header, 131 + 8 * axis, 8)),
                      double_of(field_at(header, 155 + 8 * axis, 8)), &las->axes[axis]))
            REFUSE(las, 131 + 8 * axis,
                   "the scale of %c is 0, or with its offset spans over 33 digits", "xyz"[axis]);
    if (las->minor_version >= 3)
        las->points_end = field_at(header, 227, 8); /* the start of any waveforms */
    if (las->minor_version < 4 || size < LONGEST_HEADER)
        return;
    las->tail_start = field_at(header, 235, 8);
    las->tail_records = field_at(header, 243, 4);
    las->point_count = field_at(header, 247, 8) ? field_at(header, 247, 8) : las->point_count;
    if (las->tail_records && (!las->points_end || las->tail_start < las->points_end))
        las->points_end = las->tail_start;
}

/* `length_size` is the width of the field that gives a record's length. */
static void read_file_records(Las *las, uint64_t count, size_t length_size) {
    for (; count; count--) {
        const Text head = take(las, 52 + length_size, "a record about it");
        const uint64_t id = field_at(head, 18, 2), length = field_at(head, 20, length_size);
        const Text user = text_after(head, 2);
        if (!(text_starts_with(user, "LASF_Projection") || text_starts_with(user, "liblas")) ||
            (id != GEOKEY_RECORD && id != WKT_RECORD) || length > BATCH_BYTES) {
            skip_to(las, las->offset + length, "a record about it");
            continue;
        }
        const Text data = take(las, (size_t)length, "a record about it");
        SystemRecord *record = id == WKT_RECORD ? &las->wkt : &las->keys;
        if (!record->code && length > 8)
            *record = id == WKT_RECORD ? read_system_wkt(data) : read_geokeys(data);
    }
}

static bool print_point(const void *format, const char *record, Point *point, Buffer *buffer) {
    const Las *las = format;
    const unsigned char *bytes = (const unsigned char *)record;
    double *values[] = {&point->x, &point->y, NULL};
    char *out = buffer_room(buffer, 4 * FIXED_SIZE);
    for (size_t axis = 0; axis < 3; axis++) {
        const int32_t count = (int32_t)signed_value(load_word(record + 4 * axis) & UINT32_MAX, 4);
        out = put_fixed_point(out, &las->axes[axis], count, values[axis]);
        *out++ = axis ? '\t' : ' ';
    }
    const bool wide = las->point_format >= FIRST_WIDE_FORMAT;
    out = put_unsigned(out, wide ? bytes[16] : las->minor_version ? bytes[15] & 31U : bytes[15]);
    *out = '\t';
    out = put_unsigned(out + 1, unsigned_at(record + 12, 2, false));
    *out = '\t';
    out = put_unsigned(out + 1, bytes[14] & (wide ? 15U : 7U));
    *out = '\n';
    buffer_end_at(buffer, out + 1);
    return true;
}

static _Noreturn void refuse_count(const Las *las, const char *truth) {
    REFUSE(las, las->offset, "the LAS header counts %llu points, but %s",
           (unsigned long long)las->point_count, truth);
}

static bool is_withheld(const Las *las, const char *record) {
    return las->minor_version && record[15] & (las->point_format >= FIRST_WIDE_FORMAT ? 4 : 128);
}

/* The records that are not withheld, which may be copied to `room`. */
static Text standing_records(Las *las, Text records, Buffer *room) {
    const char *start = records.bytes;
    room->size = 0;
    for (const char *record = start; record < text_end(records); record += las->record_size)
        if (is_withheld(las, record)) {
            buffer_add(room, text_between(start, record));
            start = record + las->record_size;
            las->withheld++;
        }
    if (start == records.bytes)
        return records;
    buffer_add(room, text_between(start, text_end(records)));
    return buffer_text(room);
}

/* Zeros may pad the points. Other bytes that would hold a record mean that the count is wrong. */
static void skip_padding(Las *las) {
    const uint64_t start = las->offset,
                   end = las->points_end >= start ? las->points_end : UINT64_MAX;
    bool is_zero = true;
    for (Text bytes;
         (bytes = input_take(las->input, (size_t)MIN(end - las->offset, BATCH_BYTES))).size;) {
        las->offset += bytes.size;
        is_zero &= text_count(bytes, '\0') == bytes.size;
        if (!is_zero && las->offset - start >= las->record_size) {
            las->offset = start;
            refuse_count(las, "more follow here");
        }
    }
}

static void read_points(Las *las) {
    Buffer room = {0};
    if (las->points_end > las->offset &&
        (las->points_end - las->offset) / las->record_size < las->point_count)
        refuse_count(las, "there is room for another number");
    for (uint64_t left = las->point_count; left;) {
        const size_t count = (size_t)MIN(left, BATCH_BYTES / las->record_size);
        const Text records = input_take(las->input, count * las->record_size);
        las->offset += records.size;
        if (records.size < count * las->record_size)
            refuse_count(las, "the file is cut short here");
        add_records(las->source,
                    las->source->options.keep_withheld ? records
                                                       : standing_records(las, records, &room),
                    las->record_size, las->offset - records.size, print_point, las);
        left -= count;
        if (left)
            source_hand_over(las->source);
    }
    buffer_release(&room);
    skip_padding(las);
}

static void review_omissions(const Las *las) {
    Source *source = las->source;
    const size_t extra = las->record_size - least_sizes[las->point_format];
    if (las->withheld && las->withheld == las->point_count)
        fail("%s: every point is withheld; to read them all the same, use --keep-withheld",
             source->name);
    if (las->withheld)
        buffer_format(&source->set.warnings,
                      "%s: left out %llu withheld point%s; to keep such, use --keep-withheld\n",
                      source->name, (unsigned long long)las->withheld,
                      las->withheld == 1 ? "" : "s");
    if (extra)
        buffer_format(
            &source->set.warnings,
            "%s: the %zu extra bytes of each point are dropped; to have them as columns, "
            "convert it with: pdal translate FILE points.csv --writers.text.precision=9\n",
            source->name, extra);
}

void read_las(Input *input, Source *source) {
    Las las = {.input = input, .source = source};
    for (Text names = text_of("z classification intensity return_number"); names.size;)
        add_attribute_column(&source->set.rows.columns, text_next_word(&names));
    read_header(&las);
    read_file_records(&las, las.head_records, 2);
    skip_to(&las, las.points_start, "the points");
    read_points(&las);
    if (las.tail_records)
        skip_to(&las, las.tail_start, "the records after the points");
    read_file_records(&las, las.tail_records, 8);
    while (input_take(input, BATCH_BYTES).size) /* a writer into the pipe must not be cut off */
        continue;
    choose_las_system(source, las.keys, las.wkt, las.wkt_bit);
    review_omissions(&las);
}
