#include "io/stream/rows.h"

#include "base/fail.h"
#include "base/memory.h"
#include "io/text/digits.h"

void rows_add(Rows *rows, Buffer text, Index count) {
    buffer_seal(&text);
    PUSH(rows->blocks, rows->block_count, (RowBlock){text, rows->count, count});
    rows->count += count;
}

void rows_drop_text(Rows *rows) {
    for (size_t i = 0; i < rows->block_count; i++)
        buffer_release(&rows->blocks[i].text);
}

void rows_release(Rows *rows) {
    rows_drop_text(rows);
    release(rows->blocks);
    release(rows->types);
    buffer_release(&rows->names);
    *rows = (Rows){0};
}

/* The parts follow "urn:ogc:def:crs," or "...crs-compound?1=", or have a plus between them. */
static Text first_system(Text text) {
    Text rest = text;
    const Text head = text_cut(&rest, ',');
    text = is_among(head, "urn:ogc:def:crs urn:x-ogc:def:crs") ? text_cut(&rest, ',') : text;
    text = text_cut(&text, '&');
    return text_trimmed(text_cut(&text, '+'));
}

bool parse_crs(Text text, Crs *crs) {
    text = first_system(text);
    Text code = {text_end(text), 0};
    while (code.bytes > text.bytes && !strchr(":/#", code.bytes[-1]))
        code = (Text){code.bytes - 1, code.size + 1};
    bool is_epsg = false;
    for (const char *word = text.bytes; word + 4 < code.bytes; word++)
        is_epsg |= is_among((Text){word, 4}, "EPSG");
    uint64_t number = is_among(code, "CRS83") ? CRS_NAD83 : CRS_WGS84;
    if (!is_among(code, "CRS84 CRS84h CRS83") &&
        !(is_epsg && parse_unsigned(code, &number) && number && number <= MOST_CRS))
        return false;
    *crs = (Crs)number;
    return true;
}

typedef bool NameTest(Text a, Text b);

/* The first attribute from column `from` on that has the name, or NO_INDEX. */
static Column next_named(const Rows *rows, Text name, NameTest *matches, Column from) {
    Buffer scratch = {0};
    Column found = NO_INDEX, column = FIRST_ATTRIBUTE;
    for (Text names = buffer_text(&rows->names); names.size && found == NO_INDEX; column++)
        if (matches(unescaped(text_cut(&names, '\n'), &scratch), name) && column >= from)
            found = column;
    buffer_release(&scratch);
    return found;
}

bool rows_have_exact_column(const Rows *rows, Text name) {
    return next_named(rows, name, texts_equal, 0) != NO_INDEX;
}

bool rows_have_column(const Rows *rows, Text name) {
    return next_named(rows, name, equal_but_for_case, 0) != NO_INDEX;
}

static _Noreturn void refuse_column(const Rows *rows, Text name, const char *input_name) {
    Buffer list = {0};
    Text names = buffer_text(&rows->names);
    for (int shown = 0; names.size && shown < 12; shown++)
        buffer_format(&list, ", %s", quoted(text_cut(&names, '\n')).string);
    buffer_format(&list, "%s", names.size ? ", ..." : "");
    fail("%s: there is no column %s; the columns are 1 to %u, or x, y%s", input_name,
         quoted(name).string, rows->attribute_count + FIRST_ATTRIBUTE, list.bytes);
}

Column rows_find_column(const Rows *rows, Text name, const char *input_name) {
    const bool is_exact = rows_have_exact_column(rows, name);
    if (!is_exact && is_among(name, "x y"))
        return is_among(name, "y");
    NameTest *matches = is_exact ? texts_equal : equal_but_for_case;
    const Column found = next_named(rows, name, matches, 0),
                 second = found == NO_INDEX ? found : next_named(rows, name, matches, found + 1);
    if (second != NO_INDEX)
        fail("%s: columns %u and %u are both named %s; give the number", input_name, found + 1,
             second + 1, quoted(name).string);
    uint64_t number;
    /* A stream without rows or names does not say how many columns it has. */
    const uint64_t columns =
        rows->count || rows->names.size ? rows->attribute_count + FIRST_ATTRIBUTE : MAX_COLUMNS;
    if (parse_unsigned(name, &number) && number >= 1 && number <= columns)
        return (Column)(number - 1);
    if (found == NO_INDEX)
        refuse_column(rows, name, input_name);
    return found;
}

Text column_name(const Rows *rows, Column column) {
    Text names = buffer_text(&rows->names);
    for (; column > FIRST_ATTRIBUTE; column--)
        text_cut(&names, '\n');
    return text_cut(&names, '\n');
}

void add_default_name(Buffer *names, Column column) {
    buffer_format(names, "column%u", column + 1);
}

Text row_field(Text row, Column column) {
    Text field = text_cut(&row, ' ');
    for (; column; column--)
        field = text_cut(&row, '\t');
    return field;
}

void buffer_add_escaped(Buffer *buffer, Text text) {
    char *out = buffer_room(buffer, 2 * text.size);
    for (size_t i = 0; i < text.size; i++) {
        const char byte = text.bytes[i];
        const int letter = byte == '\t'   ? 't'
                           : byte == '\n' ? 'n'
                           : byte == '\r' ? 'r'
                           : byte == '\\' ? '\\'
                                          : 0;
        if (letter)
            *out++ = '\\';
        *out++ = (char)(letter ? letter : byte);
    }
    buffer_end_at(buffer, out);
}

void buffer_add_unescaped(Buffer *buffer, Text text) {
    char *out = buffer_room(buffer, text.size);
    for (size_t i = 0; i < text.size; i++) {
        int byte = (unsigned char)text.bytes[i];
        if (byte == '\\' && ++i < text.size)
            byte = text.bytes[i] == 't'   ? '\t'
                   : text.bytes[i] == 'n' ? '\n'
                   : text.bytes[i] == 'r' ? '\r'
                                          : '\\';
        *out++ = (char)byte;
    }
    buffer_end_at(buffer, out);
}

Text unescaped(Text text, Buffer *scratch) {
    if (!memchr(text.bytes, '\\', text.size))
        return text;
    scratch->size = 0;
    buffer_add_unescaped(scratch, text);
    return buffer_text(scratch);
}

const char *escaped_text_fault(Text text) {
    for (size_t i = 0; i < text.size; i++) {
        if (text.bytes[i] == '\r' || !text.bytes[i])
            return "holds a raw carriage return or NUL";
        if (text.bytes[i] == '\\' &&
            (++i == text.size || !text.bytes[i] || !strchr("tnr\\", text.bytes[i])))
            return "has a backslash that starts none of \\t, \\n, \\r and \\\\";
    }
    return utf8_valid_prefix(text) == text.size ? NULL : "is not valid UTF-8";
}
