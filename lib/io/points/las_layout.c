#include "io/points/las_layout.h"

#include "base/memory.h"
#include "io/points/binary.h"
#include "io/stream/rows.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

const uint16_t system_record_ids[SYSTEM_RECORDS] = {34735, 34736, 34737, 2112};

static const char *const system_record_names[SYSTEM_RECORDS] = {"geo-keys", "geo-doubles",
                                                                "geo-text", "wkt"};

/* Where a field is in formats 0 to 5, or in 6 to 10. A place of 0 is none. */
typedef struct {
    uint8_t place, shift, bits;
} Slot;

static const struct {
    const char *name;
    LasType type;
    Slot narrow, wide;
} common_fields[] = {
    {"classification", LAS_U8, {15, 0, 5}, {16, 0, 0}},
    {"intensity", LAS_U16, {12, 0, 0}, {12, 0, 0}},
    {"return_number", LAS_U8, {14, 0, 3}, {14, 0, 4}},
    {"number_of_returns", LAS_U8, {14, 3, 3}, {14, 4, 4}},
    {"scan_direction_flag", LAS_U8, {14, 6, 1}, {15, 6, 1}},
    {"edge_of_flight_line", LAS_U8, {14, 7, 1}, {15, 7, 1}},
    {"synthetic", LAS_U8, {15, 5, 1}, {15, 0, 1}},
    {"key_point", LAS_U8, {15, 6, 1}, {15, 1, 1}},
    {"withheld", LAS_U8, {15, 7, 1}, {15, 2, 1}},
    {"overlap", LAS_U8, {0}, {15, 3, 1}},
    {"scanner_channel", LAS_U8, {0}, {15, 4, 2}},
    {"scan_angle_rank", LAS_I8, {16, 0, 0}, {0}},
    {"scan_angle", LAS_I16, {0}, {18, 0, 0}},
    {"user_data", LAS_U8, {17, 0, 0}, {17, 0, 0}},
    {"point_source_id", LAS_U16, {18, 0, 0}, {20, 0, 0}},
};

/* These have a place for each format. */
static const struct {
    const char *name;
    LasType type;
    uint8_t places[LAS_FORMATS];
} optional_fields[] = {
    {"gps_time", LAS_DOUBLE, {0, 20, 0, 20, 20, 20, 22, 22, 22, 22, 22}},
    {"red", LAS_U16, {0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30}},
    {"green", LAS_U16, {0, 0, 22, 30, 0, 30, 0, 32, 32, 0, 32}},
    {"blue", LAS_U16, {0, 0, 24, 32, 0, 32, 0, 34, 34, 0, 34}},
    {"nir", LAS_U16, {0, 0, 0, 0, 0, 0, 0, 0, 36, 0, 36}},
};

#define SCAN_ANGLE_STEP 0.006

/* Indexes, the packing and the waveforms are not true of a file that is written anew. */
unsigned kind_of_record(Text head) {
    enum { FIRST_WAVEFORM = 100, LAST_WAVEFORM = 354, WAVEFORMS = 65535 };
    const Text user = {head.bytes + 2, strnlen(head.bytes + 2, 16)};
    const uint64_t id = unsigned_at(head.bytes + 18, 2, false);
    for (SystemRecordKind kind = GEO_KEYS; kind < SYSTEM_RECORDS; kind++)
        if (id == system_record_ids[kind] &&
            (text_starts_with(user, "LASF_Projection") || text_starts_with(user, "liblas")))
            return kind;
    if (text_starts_with(user, "LASF_Spec"))
        return id == EXTRA_BYTES_RECORD                                           ? EXTRA_BYTES
               : id == WAVEFORMS || (id >= FIRST_WAVEFORM && id <= LAST_WAVEFORM) ? OUTDATED_RECORD
                                                                                  : OTHER_RECORD;
    return text_is(user, "laszip encoded") || is_among(user, "copc entwine lastools")
               ? OUTDATED_RECORD
               : OTHER_RECORD;
}

size_t las_type_size(LasType type) {
    static const uint8_t sizes[] = {0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}

size_t standard_size(unsigned point_format) {
    static const uint8_t sizes[LAS_FORMATS] = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
    return sizes[point_format];
}

/* Control characters, backslashes and bytes that are not UTF-8 become underscores. */
void set_las_text(char text[LAS_NAME_SIZE + 1], Text from) {
    size_t size = 0;
    from.size = strnlen(from.bytes, from.size);
    while (size < from.size) {
        const Text rest = text_after(from, size);
        const size_t length =
            (unsigned char)*rest.bytes < ' ' || *rest.bytes == '\\' ? 0 : utf8_length(rest);
        if (size + MAX(length, 1) > LAS_NAME_SIZE)
            break;
        memcpy(text + size, length ? rest.bytes : "_", MAX(length, 1));
        size += MAX(length, 1);
    }
    memset(text + size, 0, LAS_NAME_SIZE + 1 - size);
}

static LasField field_in(const char *name, LasType type, Slot slot) {
    LasField field = {.type = type, .place = slot.place, .shift = slot.shift, .bits = slot.bits};
    set_las_text(field.name, text_of(name));
    field.scale = strcmp(name, "scan_angle") ? 0 : SCAN_ANGLE_STEP;
    return field;
}

LasField axis_field(size_t axis, double scale, double offset) {
    return (LasField){.name = {"xyz"[axis]},
                      .type = LAS_I32,
                      .place = 4 * axis,
                      .scale = scale,
                      .offset = offset};
}

size_t list_standard_fields(unsigned point_format, unsigned minor_version,
                            LasField fields[MOST_STANDARD_FIELDS]) {
    enum { CLASS_BYTE = 15 };
    const bool is_wide = point_format >= FIRST_WIDE_FORMAT;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(common_fields); i++) {
        Slot slot = is_wide ? common_fields[i].wide : common_fields[i].narrow;
        if (!minor_version && !is_wide && slot.place == CLASS_BYTE) /* in 1.0 that has no flags */
            slot = (Slot){.place = slot.shift ? 0 : CLASS_BYTE};
        if (slot.place)
            fields[count++] = field_in(common_fields[i].name, common_fields[i].type, slot);
    }
    for (size_t i = 0; i < COUNT_OF(optional_fields); i++) {
        const Slot slot = {.place = optional_fields[i].places[point_format]};
        if (slot.place)
            fields[count++] = field_in(optional_fields[i].name, optional_fields[i].type, slot);
    }
    return count;
}

const LasField *field_named(const LasField *fields, size_t count, Text name) {
    for (size_t i = 0; i < count; i++)
        if (equal_but_for_case(text_of(fields[i].name), name))
            return &fields[i];
    return NULL;
}

bool is_standard_name(Text name) {
    for (size_t i = 0; i < COUNT_OF(common_fields); i++)
        if (is_among(name, common_fields[i].name))
            return true;
    for (size_t i = 0; i < COUNT_OF(optional_fields); i++)
        if (is_among(name, optional_fields[i].name))
            return true;
    return is_among(name, "x y z");
}

static void add_scaling_of(Buffer *out, const LasField *field) {
    buffer_add_point(out, (Point){field->scale, field->offset + 0.0});
}

void add_hex(Buffer *out, Text bytes) {
    for (size_t i = 0; i < bytes.size; i++) {
        buffer_add_char(out, "0123456789abcdef"[(unsigned char)bytes.bytes[i] >> 4]);
        buffer_add_char(out, "0123456789abcdef"[bytes.bytes[i] & 15]);
    }
}

static void add_system_record(Buffer *out, const char *name, Text bytes) {
    const bool is_text = !text_count(bytes, '\0') && utf8_valid_prefix(bytes) == bytes.size;
    buffer_format(out, "%s %s ", name, is_text ? "text" : "hex");
    if (is_text)
        buffer_add_escaped(out, bytes);
    else
        add_hex(out, bytes);
    buffer_add_char(out, '\n');
}

static void add_bytes_row(Buffer *out, const char *name, Buffer bytes) {
    if (text_count(buffer_text(&bytes), '\0') == bytes.size)
        return;
    buffer_format(out, "%s ", name);
    add_hex(out, buffer_text(&bytes));
    buffer_add_char(out, '\n');
}

char *las_section_of(const LasLayout *layout) {
    Buffer out = {0};
    buffer_format(&out, "header %u %u %u %u %u\n", layout->minor_version, layout->point_format,
                  layout->encoding, layout->source_id, layout->time_offset);
    for (const LasField *axis = layout->axes; axis < layout->axes + 3; axis++) {
        buffer_format(&out, "%s ", axis->name);
        add_scaling_of(&out, axis);
        buffer_add_char(&out, '\n');
    }
    for (size_t i = 0; i < layout->extra_count; i++) {
        const LasField *extra = &layout->extras[i];
        buffer_format(&out, "extra %d ", extra->type);
        add_scaling_of(&out, extra);
        if (extra->has_no_data)
            buffer_format(&out, " %016llx", (unsigned long long)extra->no_data);
        buffer_format(&out, "\t%s\t%s\n", extra->name, extra->description);
    }
    for (size_t i = 0; i < SYSTEM_RECORDS; i++)
        if (layout->system[i].size)
            add_system_record(&out, system_record_names[i], buffer_text(&layout->system[i]));
    add_bytes_row(&out, "project", layout->project_id);
    add_bytes_row(&out, "date", layout->date);
    for (const LasRecord *record = layout->records; record < layout->records + layout->record_count;
         record++)
        add_bytes_row(&out, record->is_extended ? "extended-record" : "record", record->bytes);
    buffer_add_string(&out, layout->lacks_record ? "lacks record\n" : "");
    buffer_seal(&out);
    return out.bytes;
}

static bool take_small(Text *words, unsigned most, unsigned *value) {
    uint64_t number = 0;
    const bool is_valid = parse_unsigned(text_next_word(words), &number) && number <= most;
    *value = (unsigned)number;
    return is_valid;
}

static bool take_scaling(Text *words, LasField *field) {
    return parse_double(text_next_word(words), &field->scale) && isfinite(field->scale) &&
           parse_double(text_next_word(words), &field->offset) && isfinite(field->offset);
}

/* Up to 16 digits. */
static bool parse_hex(Text digits, uint64_t *value) {
    static const char all[16] = {'0', '1', '2', '3', '4', '5', '6', '7',
                                 '8', '9', 'a', 'b', 'c', 'd', 'e', 'f'};
    *value = 0;
    for (size_t i = 0; i < digits.size; i++) {
        const char *digit = memchr(all, digits.bytes[i], sizeof all);
        if (!digit)
            return false;
        *value = *value << 4 | (uint64_t)(digit - all);
    }
    return digits.size <= 16;
}

bool parse_hex_bytes(Text digits, Buffer *bytes) {
    for (uint64_t byte; digits.size >= 2 && parse_hex((Text){digits.bytes, 2}, &byte);
         digits = text_after(digits, 2))
        buffer_add_char(bytes, (char)byte);
    return !digits.size;
}

static bool parse_extra(Text row, LasLayout *layout) {
    Text words = text_cut(&row, '\t');
    LasField extra = {0};
    unsigned type;
    if (!take_small(&words, LAS_DOUBLE, &type) || !type || !take_scaling(&words, &extra))
        return false;
    extra.type = (LasType)type;
    extra.has_no_data = words.size != 0;
    set_las_text(extra.name, text_cut(&row, '\t'));
    set_las_text(extra.description, row);
    const bool is_valid = parse_hex(text_trimmed(words), &extra.no_data);
    PUSH(layout->extras, layout->extra_count, extra);
    return is_valid;
}

static bool parse_system_record(Text row, Buffer *bytes) {
    if (text_is(text_cut(&row, ' '), "text")) {
        const bool is_valid = !escaped_text_fault(row);
        if (is_valid)
            buffer_add_unescaped(bytes, row);
        return is_valid;
    }
    return parse_hex_bytes(row, bytes);
}

static bool parse_record(Text row, bool is_extended, LasLayout *layout) {
    LasRecord record = {.is_extended = is_extended};
    const bool is_valid = parse_hex_bytes(row, &record.bytes) &&
                          record.bytes.size >= (is_extended ? EXTENDED_HEAD : RECORD_HEAD);
    PUSH(layout->records, layout->record_count, record);
    return is_valid;
}

/* A row that a later release adds is passed over. */
static bool parse_row(Text row, LasLayout *layout) {
    const Text name = text_cut(&row, ' ');
    if (text_is(name, "header"))
        return take_small(&row, 5, &layout->minor_version) &&
               take_small(&row, LAS_FORMATS - 1, &layout->point_format) &&
               take_small(&row, UINT16_MAX, &layout->encoding) &&
               take_small(&row, UINT16_MAX, &layout->source_id) &&
               take_small(&row, UINT16_MAX, &layout->time_offset);
    for (LasField *axis = layout->axes; axis < layout->axes + 3; axis++)
        if (text_is(name, axis->name))
            return take_scaling(&row, axis);
    for (size_t i = 0; i < SYSTEM_RECORDS; i++)
        if (text_is(name, system_record_names[i]))
            return parse_system_record(row, &layout->system[i]);
    if (text_is(name, "project"))
        return parse_hex_bytes(row, &layout->project_id) &&
               layout->project_id.size == PROJECT_ID_SIZE;
    if (text_is(name, "date"))
        return parse_hex_bytes(row, &layout->date) && layout->date.size == DATE_SIZE;
    if (is_among(name, "record extended-record"))
        return parse_record(row, !text_is(name, "record"), layout);
    layout->lacks_record |= text_is(name, "lacks");
    return !text_is(name, "extra") || parse_extra(row, layout);
}

bool parse_las_section(const char *rows, LasLayout *layout) {
    *layout = (LasLayout){.axes = {axis_field(0, 0, 0), axis_field(1, 0, 0), axis_field(2, 0, 0)}};
    for (Text rest = text_of(rows); rest.size;)
        if (!parse_row(text_cut(&rest, '\n'), layout))
            return false;
    return true;
}

void las_layout_release(LasLayout *layout) {
    for (size_t i = 0; i < layout->record_count; i++)
        buffer_release(&layout->records[i].bytes);
    buffer_release(&layout->project_id);
    buffer_release(&layout->date);
    RELEASE_ALL(layout->extras, layout->records);
    for (size_t i = 0; i < SYSTEM_RECORDS; i++)
        buffer_release(&layout->system[i]);
}
