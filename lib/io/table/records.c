#include "io/table/records.h"

#include "base/memory.h"
#include "io/text/numerals.h"

static bool is_padding(char byte, char delimiter) {
    return byte == ' ' || (byte == '\t' && delimiter != '\t');
}

static const char *skip_padding(const char *next, char delimiter) {
    while (is_padding(*next, delimiter))
        next++;
    return next;
}

static bool ends_field(char byte, char delimiter) {
    return byte == delimiter || byte == '\n' || !byte || (delimiter == ' ' && byte == '\t');
}

/* Whether a quote is escaped here: by doubling or, as R writes blank-separated tables, by \. */
static bool escapes_quote(const char *next, char delimiter) {
    return next[1] == '"' &&
           (*next == '"' || (*next == '\\' && delimiter == ' ' && next[2] && next[2] != '\n'));
}

/* How many fields a line has if its quotes mean nothing; 0 unless two of them are numbers. */
static size_t width_as_row(Text line, char delimiter) {
    size_t numbers = 0;
    for (Text rest = line; rest.size && numbers < 2;)
        numbers +=
            is_numeral(delimiter == ' ' ? text_next_word(&rest) : text_cut(&rest, delimiter));
    return numbers < 2 ? 0 : delimiter == ' ' ? 1 : text_count(line, delimiter) + 1;
}

static Text line_from(const char *start) {
    return (Text){start, strcspn(start, "\n")};
}

/* Whether the quote at `start` is a ditto mark or a slip, though the one at `end` would close it:
 * so it is if the lines of both are whole rows as they stand. */
static bool is_stray(const char *start, const char *end, char delimiter, Record *record) {
    const char *line = memchr(start, '\n', (size_t)(end - start));
    if (!line)
        return false;
    size_t width = 0;
    for (; line < end; line = text_end(line_from(line + 1))) {
        width = width_as_row(line_from(line + 1), delimiter);
        record->hides_rows |= width != 0;
    }
    return width && width == width_as_row(line_from(record->text.bytes), delimiter);
}

/* Between tabs nothing needs quotes, and anywhere a lone one is a ditto mark. */
static bool may_stay_open(const char *start, char delimiter, const Record *record) {
    return (delimiter == '\t' || ends_field(start[1], delimiter)) &&
           width_as_row(line_from(record->text.bytes), delimiter);
}

/* Returns the end of a field that starts with a quote, or NULL if the quote is just a character. */
static const char *read_quoted(const char *start, char delimiter, Record *record, Field *field) {
    const char *next = start + 1;
    while (*next && (size_t)(next - start) <= MAX_ROW_SIZE && (*next != '"' || next[1] == '"'))
        next += escapes_quote(next, delimiter) ? 2 : 1;
    if (*next != '"') {
        record->stray_quote = may_stay_open(start, delimiter, record);
        record->fault = record->stray_quote ? NULL : "a quote opens here and is never closed";
        return NULL;
    }
    const char *end = delimiter == ' ' ? next + 1 : skip_padding(next + 1, delimiter);
    *field = (Field){text_between(start + 1, next), true};
    if (!ends_field(*end, delimiter))
        return NULL;
    if (!is_stray(start, next, delimiter, record))
        return end;
    record->stray_quote = true;
    return NULL;
}

/* Eight bytes at a time, past those that are neither the delimiter nor a control character. */
static const char *find_field_end(const char *next, char delimiter) {
    const uint64_t ones = 0x0101010101010101U, tops = ones << 7;
    for (;;) {
        const uint64_t word = load_word(next);
        const uint64_t hits =
            bytes_equal_to(word, delimiter) | ((word - ones * ' ') & ~word & tops);
        next += hits ? lowest_bit(hits) / 8 : 8;
        if (hits && ends_field(*next++, delimiter))
            return next - 1;
    }
}

static const char *read_field(const char *start, char delimiter, bool literal, Record *record,
                              Field *field) {
    const char *end = *start == '"' && !literal && !record->fault
                          ? read_quoted(start, delimiter, record, field)
                          : NULL;
    if (end)
        return end;
    end = find_field_end(start, delimiter);
    *field = (Field){text_between(start, end), false};
    while (field->text.size && is_blank(start[field->text.size - 1]))
        field->text.size--;
    return end;
}

static bool starts_remark(const char *next, const Record *record) {
    return record->count >= 2 && next[0] == '#' && ends_field(next[1], ' ');
}

static HOT_INLINE void cut_record(Text *rest, char delimiter, bool literal, Record *record) {
    const char *next = rest->bytes;
    *record = (Record){.text = {next, 0}, .fields = record->fields};
    for (;; next++) {
        next = skip_padding(next, delimiter);
        if (delimiter == ' ' && (*next == '\n' || !*next || starts_remark(next, record)))
            break;
        if (record->count == MAX_COLUMNS) {
            record->fault = "there are more columns than the limit of 100000";
            break;
        }
        if (!record->fields || record->count >= 16)
            RESERVE(record->fields, record->count + 16U);
        next = read_field(next, delimiter, literal, record, &record->fields[record->count]);
        if (record->fields[record->count++].text.size)
            record->filled = record->count;
        if (*next == '\n' || !*next)
            break;
    }
    if (*next != '\n')
        next += strcspn(next, "\n");
    record->text = text_between(rest->bytes, next);
    if (record->text.size > MAX_ROW_SIZE && !record->fault)
        record->fault = "the row is longer than the limit of 16 MiB";
    *rest = text_after(*rest, MIN(record->text.size + 1, rest->size));
}

void read_record(Text *rest, char delimiter, Record *record) {
    cut_record(rest, delimiter, false, record);
}

void read_literal_record(Text *rest, char delimiter, Record *record) {
    cut_record(rest, delimiter, true, record);
}

bool starts_line(Text rest) {
    if (!text_starts_with(rest, "Line ") && !text_starts_with(rest, "Tie "))
        return text_starts_with(rest, ">");
    Text line = text_cut(&rest, '\n');
    text_next_word(&line);
    line = text_trimmed(line);
    return line.size && strspn(line.bytes, "0123456789.:") >= line.size;
}

bool is_comment(Text line) {
    while (line.size && *line.bytes == ' ')
        line = text_after(line, 1);
    if (line.size && *line.bytes == '#' &&
        is_broken_numeral((Text){line.bytes, MIN(strcspn(line.bytes, ",;|\t \n"), 8)}) &&
        is_letter(line.bytes[1]))
        return false; /* a spreadsheet's #N/A */
    return line.size &&
           (text_starts_with(line, "```") || *line.bytes == '#' || *line.bytes == '%' ||
            starts_line(line) || (*line.bytes == '/' && strchr("/ \t\n-=", line.bytes[1])));
}

bool is_decoration(Text line) {
    size_t strokes = 0;
    for (size_t i = 0; i < line.size; i++) {
        if (!strchr("-=+|: \t\f", line.bytes[i]))
            return false;
        strokes += line.bytes[i] == '-' || line.bytes[i] == '=';
    }
    return strokes == 0 ||
           (strokes >= 3 && strokes > text_count(line, ' ') / 2 + text_count(line, '\t') + 1);
}

void add_field(Buffer *out, Field field, char delimiter) {
    const char *start = field.text.bytes, *end = text_end(field.text);
    for (const char *next = start; field.quoted && next + 1 < end; next++)
        if (escapes_quote(next, delimiter)) {
            buffer_add_escaped(out, text_between(start, next));
            start = ++next;
        }
    buffer_add_escaped(out, text_between(start, end));
}
