/* Writing LAS. All records are made first, so that the header is true even in a pipe. */
#include "io/export/las_plan.h"
#include "io/export/writers.h"

#include "base/fail.h"
#include "base/memory.h"
#include "io/points/binary.h"
#include "io/text/digits.h"

enum { RETURN_BYTE = 14, RETURNS = 15, LEGACY_RETURNS = 5 };

typedef struct {
    const Stream *stream;
    const LasPlan *plan;
    char *records;
} LasEncoding;

static uint64_t real_word(double value, LasType type) {
    const float single = fabs(value) > FLT_MAX ? (float)copysign(INFINITY, value) : (float)value;
    uint32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return type == LAS_FLOAT ? bits : bits_of(value);
}

static double unscaled(const LasField *field, double value) {
    return field->scale == 0 ? value : (value - field->offset) / field->scale;
}

/* The text gives all digits of an integer that is too long for a double. */
static uint64_t word_for(const LasField *field, Text text, double value) {
    if (is_real_type(field->type))
        return real_word(isnan(value) && field->has_no_data ? double_of(field->no_data)
                                                            : unscaled(field, value),
                         field->type);
    if (isnan(value))
        return field->no_data;
    if (LIKELY(field->scale == 0 && fabs(value) < 0x1p53))
        return (uint64_t)(int64_t)value;
    const double count = rint(unscaled(field, value)), size = fabs(count);
    uint64_t magnitude = size < 0x1p64 ? (uint64_t)size : UINT64_MAX;
    Text digits = text_after(text, text_starts_with(text, "-"));
    if (size >= 0x1p53 && field->scale == 0 && text_next_digits(&digits).size && !digits.size) {
        magnitude = 0;
        for (size_t i = count < 0; i < text.size; i++)
            magnitude = 10 * magnitude + (uint64_t)(text.bytes[i] - '0');
    }
    return count < 0 ? 0 - magnitude : magnitude;
}

static void put_word(char *record, const LasField *field, uint64_t word) {
    unsigned char *bytes = (unsigned char *)record + field->place;
    if (field->bits) {
        const unsigned mask = ((1U << field->bits) - 1) << field->shift;
        *bytes = (unsigned char)((*bytes & ~mask) | word << field->shift);
        return;
    }
    for (size_t i = 0, size = las_type_size(field->type); i < size; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

/* A point that does not say otherwise is the last return of its pulse, and the first. */
static void encode_slice(void *context, Slice slice) {
    const LasEncoding *job = context;
    const LasPlan *plan = job->plan;
    const unsigned bits = plan->layout.point_format >= FIRST_WIDE_FORMAT ? 4 : 3;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        char *record = memset(job->records + row * plan->record_size, 0, plan->record_size);
        record[RETURN_BYTE] = 1;
        FieldCursor cursor = {.row = row_text(job->stream->rows, (Index)row)};
        for (const LasSource *source = plan->sources; source < plan->sources + plan->source_count;
             source++) {
            const Column column = source->survey.column;
            Text text = {"", 0};
            double value =
                column < FIRST_ATTRIBUTE ? AXIS(job->stream->sites.at[row], column) : NAN;
            if (column >= FIRST_ATTRIBUTE)
                seek_number(job->stream, &cursor, column, &text, &value);
            put_word(record, &source->field, word_for(&source->field, text, value));
        }
        if (!plan->counts_returns)
            record[RETURN_BYTE] =
                (char)(record[RETURN_BYTE] | (record[RETURN_BYTE] & ((1 << bits) - 1)) << bits);
    }
}

static void add_padded(Buffer *out, const char *text, size_t size) {
    const size_t length = strlen(text);
    buffer_add_string(out, text);
    for (size_t i = length; i < size; i++)
        buffer_add_char(out, '\0');
}

static void add_real(Buffer *out, double value) {
    add_little_endian(out, bits_of(value), 8);
}

static void add_descriptor(Buffer *out, const LasField *extra) {
    enum { NO_DATA_BIT = 1, SCALE_AND_OFFSET_BITS = 24 };
    add_little_endian(out, 0, 2);
    add_little_endian(out, extra->type, 1);
    add_little_endian(out,
                      (extra->has_no_data ? NO_DATA_BIT : 0U) |
                          (extra->scale != 0 ? SCALE_AND_OFFSET_BITS : 0U),
                      1);
    add_padded(out, extra->name, LAS_NAME_SIZE + 4);
    add_little_endian(out, extra->no_data, 8);
    add_padded(out, "", 64); /* no least or greatest value is given */
    add_real(out, extra->scale);
    add_padded(out, "", 16);
    add_real(out, extra->offset);
    add_padded(out, "", 16);
    add_padded(out, extra->description, LAS_NAME_SIZE);
}

/* The records before the points and after them. */
typedef struct {
    Buffer bytes[2];
    unsigned counts[2];
} RecordLists;

/* `head` gives all but the length. */
static void add_file_record(RecordLists *lists, Text head, bool is_extended, Text data) {
    Buffer *out = &lists->bytes[is_extended];
    if (data.size > UINT16_MAX && !is_extended)
        fail("the coordinate system takes %zu bytes, which is too long for a record of LAS",
             data.size);
    buffer_add(out, (Text){head.bytes, 20});
    add_little_endian(out, data.size, is_extended ? 8 : 2);
    buffer_add(out, text_after(head, head.size - LAS_NAME_SIZE));
    buffer_add(out, data);
    lists->counts[is_extended]++;
}

static Buffer new_record_data(const LasLayout *layout, unsigned kind) {
    Buffer data = {0};
    for (size_t i = 0; kind == EXTRA_BYTES && i < layout->extra_count; i++)
        add_descriptor(&data, &layout->extras[i]);
    if (kind < SYSTEM_RECORDS)
        buffer_add(&data, buffer_text(&layout->system[kind]));
    add_padded(&data, "", kind == SYSTEM_WKT && data.size);
    return data;
}

/* Old records keep their heads and their order. Extra bytes are described once, before the points.
 */
static RecordLists file_records(const LasLayout *layout) {
    RecordLists lists = {0};
    bool is_written[OUTDATED_RECORD + 1] = {false};
    for (const LasRecord *record = layout->records; record < layout->records + layout->record_count;
         record++) {
        const Text all = buffer_text(&record->bytes),
                   head = {all.bytes, record->is_extended ? EXTENDED_HEAD : RECORD_HEAD};
        const unsigned kind = kind_of_record(head);
        Buffer made =
            kind == EXTRA_BYTES && is_written[kind] ? (Buffer){0} : new_record_data(layout, kind);
        if (made.size || kind == OTHER_RECORD)
            add_file_record(&lists, head,
                            record->is_extended && kind != EXTRA_BYTES &&
                                layout->minor_version >= 4,
                            made.size ? buffer_text(&made) : text_after(all, head.size));
        is_written[kind] = true;
        buffer_release(&made);
    }
    for (unsigned kind = GEO_KEYS; kind <= EXTRA_BYTES; kind++) {
        Buffer head = {0}, made = new_record_data(layout, kind);
        add_padded(&head, "", 2);
        add_padded(&head, kind == EXTRA_BYTES ? "LASF_Spec" : "LASF_Projection", 16);
        add_little_endian(&head, kind == EXTRA_BYTES ? EXTRA_BYTES_RECORD : system_record_ids[kind],
                          2);
        add_padded(&head, "", 2 + LAS_NAME_SIZE);
        if (made.size && !is_written[kind])
            add_file_record(&lists, buffer_text(&head), false, buffer_text(&made));
        buffer_release(&head);
        buffer_release(&made);
    }
    return lists;
}

/* LAS 1.5 gives the greatest and then the least time that is not 0. */
static void add_time_range(Buffer *out, const LasEncoding *job) {
    enum { TIME_PLACE = 22 };
    double most = 0, least = 0;
    for (size_t row = 0; row < job->stream->sites.count; row++) {
        const double time = double_of(
            unsigned_at(job->records + row * job->plan->record_size + TIME_PLACE, 8, false));
        most = time != 0 && (most == 0 || time > most) ? time : most;
        least = time != 0 && (least == 0 || time < least) ? time : least;
    }
    add_real(out, most);
    add_real(out, least);
}

/* The greatest and then the least value of a field, as a reader will compute them; 0 if it has
 * none. */
static void add_range(Buffer *out, const LasPlan *plan, const char *name) {
    double ends[2] = {0, 0};
    for (const LasSource *source = plan->sources; source < plan->sources + plan->source_count;
         source++) {
        const LasField *field = &source->field;
        if (strcmp(field->name, name) != 0 || source->survey.least > source->survey.most)
            continue;
        ends[0] = source->survey.most;
        ends[1] = source->survey.least;
        for (int i = 0; i < 2 && field->scale != 0; i++)
            ends[i] = rint(unscaled(field, ends[i])) * field->scale + field->offset;
    }
    add_real(out, ends[0]);
    add_real(out, ends[1]);
}

/* counts[0] is that of all points, and the others are by return. */
static void count_returns(const LasEncoding *job, uint64_t counts[RETURNS + 1]) {
    const unsigned mask = job->plan->layout.point_format >= FIRST_WIDE_FORMAT ? 15 : 7;
    for (size_t row = 0; row < job->stream->sites.count; row++)
        counts[(unsigned char)job->records[row * job->plan->record_size + RETURN_BYTE] & mask]++;
    counts[0] = job->stream->sites.count;
}

/* From the point format on. Waveforms are absent. */
static void add_header_of_points(Buffer *out, const LasEncoding *job, uint64_t points_start,
                                 unsigned later_records) {
    const LasLayout *layout = &job->plan->layout;
    uint64_t counts[RETURNS + 1] = {0};
    count_returns(job, counts);
    add_little_endian(out, layout->point_format, 1);
    add_little_endian(out, job->plan->record_size, 2);
    for (size_t i = 0; i <= LEGACY_RETURNS; i++)
        add_little_endian(out, layout->point_format < FIRST_WIDE_FORMAT ? counts[i] : 0, 4);
    for (size_t axis = 0; axis < 3; axis++)
        add_real(out, layout->axes[axis].scale);
    for (size_t axis = 0; axis < 3; axis++)
        add_real(out, layout->axes[axis].offset);
    for (size_t axis = 0; axis < 3; axis++)
        add_range(out, job->plan, layout->axes[axis].name);
    add_padded(out, "", layout->minor_version >= 3 ? 8 : 0);
    if (layout->minor_version >= 4) {
        add_little_endian(out,
                          later_records ? points_start + counts[0] * job->plan->record_size : 0, 8);
        add_little_endian(out, later_records, 4);
    }
    for (size_t i = 0; layout->minor_version >= 4 && i <= RETURNS; i++)
        add_little_endian(out, counts[i], 8);
    if (layout->minor_version >= 5) {
        add_time_range(out, job);
        add_little_endian(out, layout->time_offset, 2);
    }
}

static void add_or_zeros(Buffer *out, Buffer bytes, size_t size) {
    buffer_add(out, buffer_text(&bytes));
    add_padded(out, "", size - bytes.size);
}

/* Its date is the scan's, or none, so that the bytes depend on the input alone. */
static void add_header(Buffer *out, const LasEncoding *job, const RecordLists *records) {
    static const size_t sizes[] = {[2] = SHORTEST_HEADER, HEADER_1_3, HEADER_1_4, HEADER_1_5};
    const LasLayout *layout = &job->plan->layout;
    const size_t points_start = sizes[layout->minor_version] + records->bytes[0].size;
    buffer_add_string(out, "LASF");
    add_little_endian(out, layout->source_id, 2);
    add_little_endian(out, layout->encoding, 2);
    add_or_zeros(out, layout->project_id, PROJECT_ID_SIZE);
    add_little_endian(out, 1, 1);
    add_little_endian(out, layout->minor_version, 1);
    add_padded(out, job->plan->is_from_las ? "MODIFICATION" : "OTHER", LAS_NAME_SIZE);
    add_padded(out, "Quadrel", LAS_NAME_SIZE);
    add_or_zeros(out, layout->date, DATE_SIZE);
    add_little_endian(out, sizes[layout->minor_version], 2);
    add_little_endian(out, points_start, 4);
    add_little_endian(out, records->counts[0], 4);
    add_header_of_points(out, job, points_start, records->counts[1]);
    buffer_add(out, buffer_text(&records->bytes[0]));
}

void write_las(Output *output, const Part *part, Buffer *warnings) {
    LasPlan plan = plan_las_file(part, warnings);
    const size_t count = part->stream->sites.count;
    LasEncoding job = {part->stream, &plan, NEW(char, count *plan.record_size)};
    parallel_slices(count, encode_slice, &job);
    RecordLists records = file_records(&plan.layout);
    add_header(&output->pending, &job, &records);
    output_write(output, (Text){job.records, count * plan.record_size});
    output_write(output, buffer_text(&records.bytes[1]));
    buffer_release(&records.bytes[0]);
    buffer_release(&records.bytes[1]);
    las_layout_release(&plan.layout);
    RELEASE_ALL(plan.sources, job.records);
}
