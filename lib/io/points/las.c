/* The ASPRS's LAS, versions 1.0 to 1.5: a header, records about the file, the points, and from 1.3
 * on perhaps more such records. All is read in order, so a pipe will do. */
#include "base/memory.h"
#include "io/points/binary.h"
#include "io/points/formats.h"
#include "io/points/las_fields.h"
#include "io/points/las_system.h"

#include "io/text/digits.h"
#include "io/text/fixed_point.h"
#include "io/text/packed.h"
#include <unistd.h>

#include <math.h>

enum { BATCH_BYTES = 4 << 20 };

typedef struct {
    Input *input;
    Source *source;
    uint64_t offset; /* of the next byte */
    LasLayout layout;
    size_t record_size;
    uint64_t point_count, points_start, points_end; /* the end is 0 unless more follows */
    uint64_t head_records, tail_records, tail_start;
    bool has_two_counts;
    Box bounds;         /* by its header, and a step wider */
    Buffer descriptors; /* of the extra bytes */
    LasColumn axes[3], *columns;
    size_t column_count;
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

static void check_format(const Las *las, Text header) {
    refuse_packed(las->source->name, header);
    if (field_at(header, 24, 1) != 1 || las->layout.minor_version > 5)
        REFUSE(las, 24, "this is LAS %u.%u, and only 1.0 to 1.5 are read",
               (unsigned)field_at(header, 24, 1), las->layout.minor_version);
    if (las->layout.point_format >= LAS_FORMATS ||
        las->record_size < standard_size(las->layout.point_format))
        REFUSE(las, 104, "LAS has no point format %u with records of %zu bytes",
               las->layout.point_format, las->record_size);
}

/* An offset with too many digits has a writer's rounding noise in them, far below the scale. */
static void read_axes(Las *las, Text header) {
    for (size_t axis = 0; axis < 3; axis++) {
        LasField *field = &las->layout.axes[axis];
        *field = axis_field(axis, double_of(field_at(header, 131 + 8 * axis, 8)),
                            double_of(field_at(header, 155 + 8 * axis, 8)));
        if (field->scale == 0 || !make_las_column(field, &las->axes[axis]))
            REFUSE(las, 131 + 8 * axis,
                   "the scale of %c is 0, or with its offset spans over 33 digits", "xyz"[axis]);
    }
}

static void read_bounds(Las *las, Text header) {
    for (size_t axis = 0; axis < 2; axis++) {
        const double step = fabs(las->layout.axes[axis].scale);
        AXIS(las->bounds.high, axis) = double_of(field_at(header, 179 + 16 * axis, 8)) + step;
        AXIS(las->bounds.low, axis) = double_of(field_at(header, 187 + 16 * axis, 8)) - step;
    }
}

/* The specification prefers the older count, as readers of older versions must. */
static void choose_count(Las *las, uint64_t newer) {
    las->has_two_counts = las->point_count && newer && las->point_count != newer;
    if (las->has_two_counts)
        buffer_format(&las->source->set.warnings,
                      "%s: its header counts both %llu and %llu points; as LAS prescribes, the "
                      "first, legacy count is taken\n",
                      las->source->name, (unsigned long long)las->point_count,
                      (unsigned long long)newer);
    if (!las->point_count)
        las->point_count = newer;
}

static void read_header(Las *las) {
    if (!text_starts_with(input_peek(las->input, 4), "LASF"))
        REFUSE(las, 0, "a LAS file starts with %s", "LASF");
    const size_t size = (size_t)field_at(input_peek(las->input, SHORTEST_HEADER), 94, 2);
    const Text header = take(las, MAX(size, SHORTEST_HEADER), "its header");
    las->layout.minor_version = (unsigned)field_at(header, 25, 1);
    las->layout.source_id = (unsigned)field_at(header, 4, 2);
    las->layout.encoding = (unsigned)field_at(header, 6, 2) &
                           (STANDARD_TIME_BIT | SYNTHETIC_RETURNS_BIT | WKT_BIT | TIME_OFFSET_BIT);
    las->points_start = field_at(header, 96, 4);
    las->head_records = field_at(header, 100, 4);
    las->layout.point_format = (unsigned)field_at(header, 104, 1);
    las->record_size = (size_t)field_at(header, 105, 2);
    las->point_count = field_at(header, 107, 4);
    buffer_add(&las->layout.project_id, (Text){header.bytes + 8, PROJECT_ID_SIZE});
    buffer_add(&las->layout.date, (Text){header.bytes + 90, DATE_SIZE});
    check_format(las, header);
    read_axes(las, header);
    read_bounds(las, header);
    if (las->layout.minor_version >= 3)
        las->points_end = field_at(header, 227, 8); /* the start of any waveforms */
    if (las->layout.minor_version < 4 || size < HEADER_1_4)
        return;
    las->tail_start = field_at(header, 235, 8);
    las->tail_records = field_at(header, 243, 4);
    choose_count(las, field_at(header, 247, 8));
    las->layout.time_offset =
        las->layout.minor_version >= 5 ? (unsigned)field_at(header, 391, 2) : 0;
    if (las->tail_records && (!las->points_end || las->tail_start < las->points_end))
        las->points_end = las->tail_start;
}

/* Of several records that name a system, the first counts. Those of extra bytes follow one another.
 */
static void take_record_data(Las *las, unsigned kind, Text data) {
    LasLayout *layout = &las->layout;
    if (kind == OTHER_RECORD) {
        buffer_add(&layout->records[layout->record_count - 1].bytes, data);
    } else if (kind == EXTRA_BYTES) {
        buffer_add(&las->descriptors, (Text){data.bytes, data.size - data.size % DESCRIPTOR_SIZE});
    } else if (!names_system(kind, buffer_text(&layout->system[kind])) &&
               (data.size > 8 || !layout->system[kind].size)) {
        layout->system[kind].size = 0;
        buffer_add(
            &layout->system[kind],
            (Text){data.bytes, kind == SYSTEM_WKT ? strnlen(data.bytes, data.size) : data.size});
    }
}

static void read_file_records(Las *las, uint64_t count, bool are_extended) {
    for (; count; count--) {
        const Text head =
            take(las, are_extended ? EXTENDED_HEAD : RECORD_HEAD, "a record about it");
        const uint64_t length = field_at(head, 20, are_extended ? 8 : 2);
        const unsigned kind = kind_of_record(head);
        if (kind == OUTDATED_RECORD || length > MAX_ROW_SIZE) {
            las->layout.lacks_record |= kind != OUTDATED_RECORD;
            skip_to(las, las->offset + length, "a record about it");
            continue;
        }
        LasRecord record = {.is_extended = are_extended};
        buffer_add(&record.bytes, head);
        PUSH(las->layout.records, las->layout.record_count, record);
        take_record_data(las, kind, take(las, (size_t)length, "a record about it"));
    }
}

static bool print_point(const void *format, const char *record, Point *point, Buffer *buffer) {
    const Las *las = format;
    double *values[] = {&point->x, &point->y, NULL};
    char *out = buffer_room(buffer, (3 + las->column_count) * (FIXED_SIZE + 1));
    for (size_t axis = 0; axis < 3; axis++) {
        const int32_t count = (int32_t)signed_value(load_word(record + 4 * axis) & UINT32_MAX, 4);
        out = put_fixed_point(out, &las->axes[axis].fixed, count, values[axis]);
        *out++ = axis ? '\t' : ' ';
    }
    for (size_t i = 0; i < las->column_count; i++) {
        out = put_las_field(out, &las->columns[i], record);
        *out++ = '\t';
    }
    out[-1] = '\n';
    buffer_end_at(buffer, out);
    return true;
}

static _Noreturn void refuse_count(const Las *las, const char *truth) {
    REFUSE(las, las->offset, "the LAS header counts %llu points, but %s",
           (unsigned long long)las->point_count, truth);
}

static bool is_withheld(const Las *las, const char *record) {
    return las->layout.minor_version &&
           record[15] & (las->layout.point_format >= FIRST_WIDE_FORMAT ? 4 : 128);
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
    for (;;) {
        const Text bytes = input_take(las->input, (size_t)MIN(end - las->offset, BATCH_BYTES));
        if (!bytes.size)
            break;
        las->offset += bytes.size;
        is_zero &= text_count(bytes, '\0') == bytes.size;
        if (!is_zero && las->offset - start >= las->record_size && !las->has_two_counts) {
            las->offset = start;
            refuse_count(las, "more follow here");
        }
    }
}

/* Whether the head of a record comes next: two reserved bytes, a name that NULs pad, a modest
 * length. */
static bool is_at_tail_record(Las *las) {
    const Text head = input_peek(las->input, EXTENDED_HEAD);
    if (head.size < EXTENDED_HEAD)
        return false;
    const Text user = {head.bytes + 2, 16};
    size_t length = 0;
    while (length < user.size && user.bytes[length] >= ' ' && user.bytes[length] <= '~')
        length++;
    return length >= 3 && text_count(user, '\0') == user.size - length && !field_at(head, 26, 2);
}

/* A decoder that writes into a pipe cannot go back to the header, which then still says where the
 * records after the points were in the packed file. They follow the points at once. */
static void find_tail(Las *las) {
    if (las->tail_records && is_at_tail_record(las)) {
        las->tail_start = las->offset;
        return;
    }
    if (las->points_end > las->points_start && las->points_end < las->offset)
        refuse_count(las, "there is room for another number");
    skip_padding(las);
}

/* Bounds that could be degrees are not: the points may yet be projected, or the writer left zeros.
 */
static bool has_telling_bounds(const Las *las) {
    const Box bounds = las->bounds;
    return las->source->options.window && bounds.low.x <= bounds.high.x &&
           bounds.low.y <= bounds.high.y && !could_be_degrees(bounds);
}

/* Runs for other windows believe the bounds, and would lose a point that lies beyond them. */
static void require_true_bounds(const Las *las, Index first) {
    const PointSet *set = &las->source->set;
    for (const Point *p = set->sites.at + first; p < set->sites.at + set->rows.count; p++)
        if (!box_holds(las->bounds, *p) && !box_holds(*las->source->options.window, *p))
            fail("%s: the point at %.15g %.15g is outside the bounds in its header, by which tiles "
                 "pass over files; mend them with: qdexport --keep-withheld FILE -o "
                 "mended.las",
                 las->source->name, p->x, p->y);
}

/* The last part has rows, if any has, and with them all that the records after the points say. */
static void read_points(Las *las, bool in_parts) {
    Buffer room = {0};

    for (uint64_t left = las->point_count; left;) {
        const size_t count = (size_t)MIN(left, BATCH_BYTES / las->record_size);
        const Text records = input_take(las->input, count * las->record_size);
        las->offset += records.size;
        if (records.size < count * las->record_size)
            refuse_count(las, "the file is cut short here");
        const Text standing =
            las->source->options.keep_withheld ? records : standing_records(las, records, &room);
        if (in_parts && standing.size && las->source->set.rows.count)
            source_hand_over(las->source);
        const Index before = las->source->set.rows.count;
        add_records(las->source, standing, las->record_size, las->offset - records.size,
                    print_point, las);
        if (las->source->options.shares_files && has_telling_bounds(las))
            require_true_bounds(las, before);
        left -= count;
    }
    buffer_release(&room);
    find_tail(las);
}

static void review_omissions(const Las *las) {
    Source *source = las->source;

    if (las->withheld && las->withheld == las->point_count)
        fail("%s: every point is withheld; to read them all the same, use --keep-withheld",
             source->name);
    if (las->withheld)
        buffer_format(&source->set.warnings,
                      "%s: left out %llu withheld point%s; to keep such, use --keep-withheld\n",
                      source->name, (unsigned long long)las->withheld,
                      las->withheld == 1 ? "" : "s");

    if (!las->point_count && source->options.may_be_empty)
        buffer_format(&source->set.warnings, "%s: it has no points, and is passed over\n",
                      source->name);
}

static void note_system(Las *las, Buffer *warnings) {
    Columns *columns = &las->source->set.rows.columns;
    const LasSystem system = choose_las_system(&las->layout, las->source->name, warnings);
    columns->crs = system.crs;
    release(columns->system);
    columns->system = system.text;
    columns->in_degrees = system.text && text_starts_with(text_of(system.text), "GEO");
    columns->vertical = system.vertical;
}

/* Whether no record after the points can name another system. */
static bool knows_system(const Las *las) {
    const SystemRecordKind kind = las->layout.encoding & WKT_BIT ? SYSTEM_WKT : GEO_KEYS;
    return !las->tail_records || names_system(kind, buffer_text(&las->layout.system[kind]));
}

static void read_body(Las *las) {
    Buffer repeated = {0};
    las->source->set.rows.columns.las = las_section_of(&las->layout);
    if (knows_system(las))
        note_system(las, &repeated);
    buffer_release(&repeated);
    skip_to(las, las->points_start, "the points");
    read_points(las, knows_system(las) || !las->source->options.parts_need_system);
    if (las->tail_records)
        skip_to(las, las->tail_start, "the records after the points");
    read_file_records(las, las->tail_records, true);
    while (
        input_take(las->input, BATCH_BYTES).size) /* a writer into the pipe must not be cut off */
        continue;
    review_omissions(las);
}

void read_las(Input *input, Source *source) {
    Las las = {.input = input, .source = source};
    read_header(&las);
    read_file_records(&las, las.head_records, false);
    describe_extra_bytes(&las.layout, buffer_text(&las.descriptors), las.record_size);
    las.columns = choose_las_columns(&las.layout, source, &las.column_count);
    const bool is_file = input->descriptor != STDIN_FILENO;
    if (is_file && has_telling_bounds(&las) && !boxes_meet(las.bounds, *source->options.window))
        source->set.dropped = las.point_count;
    else
        read_body(&las);
    note_system(&las, &source->set.warnings);
    release(source->set.rows.columns.las);
    source->set.rows.columns.las = las_section_of(&las.layout);
    las_layout_release(&las.layout);
    buffer_release(&las.descriptors);
    release(las.columns);
}
