#include "io/points/las_fields.h"

#include "base/memory.h"
#include "io/points/binary.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

#include <stdio.h>

static bool is_taken_field(const LasLayout *layout, const char *name) {
    return !*name || is_standard_name(text_of(name)) ||
           field_named(layout->extras, layout->extra_count, text_of(name));
}

/* A field without a name of its own is named for its first byte. */
static void add_extra(LasLayout *layout, LasField field, size_t *place) {
    field.place = *place;
    const size_t byte = *place - standard_size(layout->point_format) + 1;
    if (*field.name && is_taken_field(layout, field.name)) {
        char *numbered = formatted("%.26s_%zu", field.name, byte);
        set_las_text(field.name, text_of(numbered));
        release(numbered);
    }
    if (!*field.name)
        snprintf(field.name, sizeof field.name, "extra_byte_%zu", byte);
    PUSH(layout->extras, layout->extra_count, field);
    *place += las_type_size(field.type);
}

/* Types 11 to 30 are pairs and triples of the ten, and this is one of their elements. */
static LasField described_field(const char *descriptor, size_t element) {
    enum { NO_DATA_BIT = 1, SCALE_BIT = 8, OFFSET_BIT = 16 };
    const unsigned type = (unsigned char)descriptor[2], options = (unsigned char)descriptor[3];
    const double scale = double_of(unsigned_at(descriptor + 112 + 8 * element, 8, false)),
                 offset = double_of(unsigned_at(descriptor + 136 + 8 * element, 8, false));
    LasField field = {.type = (LasType)((type - 1) % LAS_DOUBLE + 1),
                      .has_no_data = options & NO_DATA_BIT};
    field.no_data = field.has_no_data ? unsigned_at(descriptor + 40 + 8 * element, 8, false) : 0;
    field.offset = options & OFFSET_BIT && isfinite(offset) ? offset : 0;
    field.scale = options & SCALE_BIT && isfinite(scale) && scale != 0 ? scale : field.offset != 0;
    char *name = type > LAS_DOUBLE ? formatted("%.30s_%zu", descriptor + 4, element + 1)
                                   : formatted("%.32s", descriptor + 4);
    set_las_text(field.name, text_of(name));
    set_las_text(field.description, (Text){descriptor + 160, LAS_NAME_SIZE});
    release(name);
    return field;
}

void describe_extra_bytes(LasLayout *layout, Text descriptors, size_t record_size) {
    const LasField plain_byte = {.type = LAS_U8};
    size_t place = standard_size(layout->point_format);
    for (; descriptors.size >= DESCRIPTOR_SIZE;
         descriptors = text_after(descriptors, DESCRIPTOR_SIZE)) {
        const unsigned type = (unsigned char)descriptors.bytes[2];
        /* Type 0 is so many plain bytes as its options say. */
        const size_t elements =
            type ? (type - 1) / LAS_DOUBLE + 1 : (unsigned char)descriptors.bytes[3];
        if (type > 3 * LAS_DOUBLE ||
            place + elements *
                        (type ? las_type_size(described_field(descriptors.bytes, 0).type) : 1) >
                record_size)
            break;
        for (size_t i = 0; i < elements; i++)
            add_extra(layout, type ? described_field(descriptors.bytes, i) : plain_byte, &place);
    }
    while (place < record_size)
        add_extra(layout, plain_byte, &place);
}

/* An offset with too many digits has a writer's rounding noise in them, far below the scale. */
bool make_las_column(const LasField *field, LasColumn *column) {
    *column = (LasColumn){.field = *field};
    if (field->scale == 0 || is_real_type(field->type))
        return true;
    double steps = 1e6;
    while (steps * fabs(field->scale) < 1e6 && steps < 1e22)
        steps *= 10;
    column->is_fixed =
        fixed_point_of(field->scale, field->offset, &column->fixed) ||
        fixed_point_of(field->scale, round(field->offset * steps) / steps, &column->fixed);
    return column->is_fixed;
}

static bool is_listed(Text list, const char *name) {
    while (list.size)
        if (equal_but_for_case(text_trimmed(text_cut(&list, ',')), text_of(name)))
            return true;
    return false;
}

/* How many fields are read beside the wanted ones. A number may count the usual ones, and the
 * refusal of an unknown name lists all. */
static size_t leading_fields(Text wanted, const LasField *fields, size_t count) {
    size_t leading = 0;
    while (wanted.size) {
        const Text name = text_trimmed(text_cut(&wanted, ','));
        if (is_numeral(name))
            leading = USUAL_FIELDS;
        else if (name.size && !is_among(name, "x y z") && !field_named(fields, count, name))
            return count;
    }
    return leading;
}

LasColumn *choose_las_columns(const LasLayout *layout, Source *source, size_t *count) {
    LasField *fields = NEW(LasField, MOST_STANDARD_FIELDS + layout->extra_count);
    size_t field_count = list_standard_fields(layout->point_format, layout->minor_version, fields);
    for (size_t i = 0; i < layout->extra_count; i++)
        fields[field_count++] = layout->extras[i];

    LasColumn *columns = NEW(LasColumn, field_count);
    *count = 0;
    add_attribute_column(&source->set.rows.columns, text_of("z"));
    const Text wanted = source->options.wanted_fields;
    const size_t leading =
        source->options.few_fields ? leading_fields(wanted, fields, field_count) : field_count;
    for (size_t i = 0; i < field_count; i++) {
        if (i >= leading && !is_listed(wanted, fields[i].name))
            continue;
        make_las_column(&fields[i], &columns[(*count)++]);
        add_attribute_column(&source->set.rows.columns, text_of(fields[i].name));
    }
    release(fields);
    return columns;
}

static char *put_real(char *out, const LasField *field, double value) {
    if (field->scale != 0)
        value = value * field->scale + field->offset;
    if (isinf(value))
        return stpcpy(out, value < 0 ? "-inf" : "inf");
    return isnan(value) ? out : put_double(out, value);
}

static double real_of(uint64_t word, LasType type) {
    const uint32_t bits = (uint32_t)word;
    float single;
    memcpy(&single, &bits, sizeof single);
    return type == LAS_FLOAT ? single : double_of(word);
}

char *put_las_field(char *out, const LasColumn *column, const char *record) {
    const LasField *field = &column->field;
    const size_t size = las_type_size(field->type);
    uint64_t word = load_word_of((Text){record + field->place, size});
    if (field->bits)
        return put_unsigned(out, word >> field->shift & ((1U << field->bits) - 1));
    if (is_real_type(field->type)) {
        const double value = real_of(word, field->type);
        return field->has_no_data && value == double_of(field->no_data)
                   ? out
                   : put_real(out, field, value);
    }
    const bool is_signed = is_signed_type(field->type);
    if (is_signed && size < 8)
        word = (uint64_t)signed_value(word, size);
    if (field->has_no_data && word == field->no_data)
        return out;
    if (field->scale == 0)
        return is_signed ? put_signed(out, (int64_t)word) : put_unsigned(out, word);
    const double count = is_signed ? (double)(int64_t)word : (double)word;
    return column->is_fixed && count >= INT32_MIN && count <= INT32_MAX
               ? put_fixed_point(out, &column->fixed, (int32_t)count, NULL)
               : put_real(out, field, count);
}
