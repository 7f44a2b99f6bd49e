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

/* A point that does not say otherwise is the only return of its pulse, unless it came from LAS. */
static void encode_slice(void *context, Slice slice) {
    const LasEncoding *job = context;
    const LasPlan *plan = job->plan;
    const char only_return = plan->layout.point_format >= FIRST_WIDE_FORMAT ? 0x11 : 0x09;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        char *record = memset(job->records + row * plan->record_size, 0, plan->record_size);
        record[RETURN_BYTE] = (char)(plan->is_from_las ? 0 : only_return);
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

/* Returns how many records it added: none for no data. */
static unsigned add_file_record(Buffer *out, const char *user, unsigned id, Text data,
                                bool ends_in_nul) {
    if (!data.size)
        return 0;
    if (data.size + ends_in_nul > UINT16_MAX)
        fail("the coordinate system takes %zu bytes, which is too long for a record of LAS",
             data.size);
    add_little_endian(out, 0, 2);
    add_padded(out, user, 16);
    add_little_endian(out, id, 2);
    add_little_endian(out, data.size + ends_in_nul, 2);
    add_padded(out, "", LAS_NAME_SIZE);
    buffer_add(out, data);
    add_padded(out, "", ends_in_nul);
    return 1;
}

static unsigned add_file_records(Buffer *out, const LasLayout *layout) {
    unsigned count = 0;
    for (size_t i = 0; i < SYSTEM_RECORDS; i++)
        count += add_file_record(out, "LASF_Projection", system_record_ids[i],
                                 buffer_text(&layout->system[i]), i == SYSTEM_WKT);
    Buffer descriptors = {0};
    for (size_t i = 0; i < layout->extra_count; i++)
        add_descriptor(&descriptors, &layout->extras[i]);
    count +=
        add_file_record(out, "LASF_Spec", EXTRA_BYTES_RECORD, buffer_text(&descriptors), false);
    buffer_release(&descriptors);
    return count;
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

/* From the point format on. Waveforms and records after the points are absent. */
static void add_header_of_points(Buffer *out, const LasEncoding *job) {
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
    add_padded(out, "", layout->minor_version >= 4 ? 20 : layout->minor_version == 3 ? 8 : 0);
    for (size_t i = 0; layout->minor_version >= 4 && i <= RETURNS; i++)
        add_little_endian(out, counts[i], 8);
    if (layout->minor_version >= 5) {
        add_range(out, job->plan, "gps_time");
        add_little_endian(out, layout->time_offset, 2);
    }
}

/* It has no date, so that the bytes depend on the points alone. */
static void add_header(Buffer *out, const LasEncoding *job) {
    static const size_t sizes[] = {[2] = SHORTEST_HEADER, HEADER_1_3, HEADER_1_4, HEADER_1_5};
    const LasLayout *layout = &job->plan->layout;
    Buffer records = {0};
    const unsigned record_count = add_file_records(&records, layout);
    buffer_add_string(out, "LASF");
    add_little_endian(out, layout->source_id, 2);
    add_little_endian(out, layout->encoding, 2);
    add_padded(out, "", 16);
    add_little_endian(out, 1, 1);
    add_little_endian(out, layout->minor_version, 1);
    add_padded(out, job->plan->is_from_las ? "MODIFICATION" : "OTHER", LAS_NAME_SIZE);
    add_padded(out, "Quadrel", LAS_NAME_SIZE + 4);
    add_little_endian(out, sizes[layout->minor_version], 2);
    add_little_endian(out, sizes[layout->minor_version] + records.size, 4);
    add_little_endian(out, record_count, 4);
    add_header_of_points(out, job);
    buffer_add(out, buffer_text(&records));
    buffer_release(&records);
}

void write_las(Output *output, const Part *part, Buffer *warnings) {
    LasPlan plan = plan_las_file(part, warnings);
    const size_t count = part->stream->sites.count;
    LasEncoding job = {part->stream, &plan, NEW(char, count *plan.record_size)};
    parallel_slices(count, encode_slice, &job);
    add_header(&output->pending, &job);
    output_write(output, (Text){job.records, count * plan.record_size});
    las_layout_release(&plan.layout);
    RELEASE_ALL(plan.sources, job.records);
}
