#include "io/points/dbase.h"

#include "base/memory.h"
#include "io/points/binary.h"
#include "io/text/decimal.h"
#include "io/text/json_text.h"

/* The header and each field's description have this size. These are places in them. */
enum {
    ENTRY_SIZE = 32,
    RECORD_COUNT = 4,
    HEADER_SIZE = 8,
    RECORD_SIZE = 10,
    NAME_SIZE = 11,
    FIELD_SIZE = 16
};

static Text up_to_nul(const char *bytes, size_t size) {
    const char *nul = memchr(bytes, 0, size);
    return nul ? text_between(bytes, nul) : (Text){bytes, size};
}

/* Record 0 is the header. Every code page of dBASE agrees with ASCII. */
static void add_decoded(Buffer *out, const Dbase *table, Text text, size_t record) {
    bool is_ascii = true;
    for (size_t i = 0; i < text.size; i++)
        is_ascii &= (signed char)text.bytes[i] > 0;
    if (!add_as_utf8(out, text, is_ascii ? NULL : table->encoding, table->name))
        fail("%s: %s %zu is not valid %s; name the encoding in the .cpg file or, without one, as "
             "with "
             "--encoding windows-1252",
             table->name, record ? "record" : "the name of field",
             record ? record : table->field_count + 1,
             table->encoding ? quoted(text_of(table->encoding)).string : "UTF-8");
}

static bool has_field(const Dbase *table, const char *name) {
    for (size_t i = 0; i < table->field_count; i++)
        if (!strcmp(table->fields[i].name, name))
            return true;
    return false;
}

/* Names were cut to ten bytes, so two may be the same. The later gets its number. */
static DbaseField field_of(const Dbase *table, const char *entry, size_t start) {
    Buffer name = {0};
    add_decoded(&name, table, text_trimmed(up_to_nul(entry, NAME_SIZE)), 0);
    buffer_seal(&name);
    while (!name.size || has_field(table, name.bytes))
        buffer_format(&name, "_%zu", table->field_count + 1);
    if (!entry[NAME_SIZE] || !strchr("CNFLD", entry[NAME_SIZE]))
        fail("%s: the field %s is of a type that shapefiles do not have; convert them with: "
             "ogr2ogr -f GeoJSON /vsistdout/ FILE",
             table->name, quoted(buffer_text(&name)).string);
    return (DbaseField){name.bytes, entry[NAME_SIZE], start, (unsigned char)entry[FIELD_SIZE]};
}

Dbase dbase_open(const char *name, Text bytes, const char *encoding) {
    const size_t header =
        bytes.size < ENTRY_SIZE ? 0 : unsigned_at(bytes.bytes + HEADER_SIZE, 2, false);
    if (header < ENTRY_SIZE || header > bytes.size)
        fail("%s: its header is cut short, or it is no dBASE table", name);
    Dbase table = {name,
                   encoding,
                   bytes.bytes + header,
                   unsigned_at(bytes.bytes + RECORD_COUNT, 4, false),
                   unsigned_at(bytes.bytes + RECORD_SIZE, 2, false),
                   NULL,
                   0};
    size_t used = 1; /* by the mark of deletion */
    for (size_t entry = ENTRY_SIZE; entry + ENTRY_SIZE <= header && bytes.bytes[entry] != '\r';
         entry += ENTRY_SIZE) {
        const DbaseField field = field_of(&table, bytes.bytes + entry, used);
        PUSH(table.fields, table.field_count, field);
        used += field.size;
    }
    if (used > table.record_size)
        fail("%s: its fields take %zu bytes, but a record has %zu; it is damaged", name, used,
             table.record_size);
    if ((bytes.size - header) / table.record_size < table.record_count)
        fail("%s: it ends after %zu of its %zu records; it was cut short", name,
             (bytes.size - header) / table.record_size, table.record_count);
    return table;
}

void dbase_release(Dbase *table) {
    for (size_t i = 0; i < table->field_count; i++)
        release(table->fields[i].name);
    release(table->fields);
}

/* A number is padded to its field's decimals. Asterisks stand for none. */
static Text bare_number(Text text) {
    if (text_starts_with(text, "*"))
        return (Text){text.bytes, 0};
    if (!text_count(text, '.') || text_count(text, 'e') || text_count(text, 'E'))
        return text;
    while (text_end(text)[-1] == '0')
        text.size--;
    text.size -= text_end(text)[-1] == '.';
    return text;
}

static const char *truth_of(Text text) {
    return is_among(text, "T Y") ? "true" : is_among(text, "F N") ? "false" : "";
}

/* Adds a value as GeoJSON would have it, and returns whether that is a string. Blanks are null. */
static bool add_value(Buffer *out, const Dbase *table, const DbaseField *field, size_t record) {
    Text text = up_to_nul(table->records + record * table->record_size + field->start, field->size);
    while (text.size && text_end(text)[-1] == ' ')
        text.size--;
    if (field->type == 'L')
        buffer_add_string(out, truth_of(text));
    else if (field->type == 'D' && text.size == 8 && !text_is(text, "00000000"))
        buffer_format(out, "%.4s-%.2s-%.2s", text.bytes, text.bytes + 4, text.bytes + 6);
    else if (field->type != 'D' || text.size != 8)
        add_decoded(out, table, field->type == 'C' ? text : bare_number(text_trimmed(text)),
                    record + 1);
    buffer_seal(out);
    if (field->type == 'D' && utf8_valid_prefix(buffer_text(out)) < out->size)
        fail("%s: record %zu has a damaged date", table->name, record + 1);
    return out->size && field->type != 'L' &&
           (field->type == 'C' || !is_json_value(buffer_text(out)));
}

void collect_record(const Dbase *table, size_t record, Collector *collector, const char *place) {
    Buffer value = {0};
    for (const DbaseField *field = table->fields; field != table->fields + table->field_count;
         field++) {
        value.size = 0;
        const bool is_string = add_value(&value, table, field, record);
        collector_set(collector, place, text_of(field->name), buffer_text(&value), is_string);
    }
    buffer_release(&value);
}
