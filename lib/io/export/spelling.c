#include "io/export/spelling.h"

#include "base/memory.h"
#include "base/random.h"
#include "geodesy/sphere.h"
#include "io/stream/earth.h"
#include "io/text/decimal.h"
#include "io/text/numerals.h"

/* Hashes of the names in use. A chance collision only costs a name a needless suffix. */
typedef struct {
    uint64_t *slots;
    size_t size;
} NameSet;

/* The text must be a number as streams spell them. `out` may be where it is. */
static char *put_plain_number(char *out, Text text) {
    const char *next = text.bytes, *end = text_end(text);
    *out = *next;
    out += *next == '-';
    next += *next == '-' || *next == '+';
    while (next + 1 < end && *next == '0' && is_digit(next[1]))
        next++;
    if (*next == '.')
        *out++ = '0';
    for (; next < end; next++)
        if (*next != '.' || (next + 1 < end && is_digit(next[1])))
            *out++ = *next;
    return out;
}

void add_plain_field(Buffer *out, Text field, char decimal) {
    const size_t start = out->size;
    buffer_add_char(out, ' '); /* room for a zero in front */
    read_numeral(field, decimal, out);
    buffer_end_at(out,
                  put_plain_number(out->bytes + start, text_after(buffer_text(out), start + 1)));
}

static char *put_coordinate(char *out, Text text) {
    const char *digits = text.bytes + (*text.bytes == '-');
    const bool plain = is_digit(*digits) && (*digits != '0' || !is_digit(digits[1])) &&
                       is_digit(text_end(text)[-1]);
    if (!plain || memchr(text.bytes, 'e', text.size) || memchr(text.bytes, 'E', text.size))
        return put_plain_number(out, text);
    return (char *)memcpy(out, text.bytes, text.size) + text.size;
}

void add_height(Buffer *out, const Part *part, Index row, char separator) {
    if (part->z == NO_INDEX)
        return;
    buffer_add_char(out, separator);
    if (part->converts_heights)
        buffer_add_double(out, part->heights[row]);
    else
        add_plain_field(out, row_field(row_text(part->stream->rows, row), part->z),
                        decimal_of(&part->stream->rows->columns, part->z));
}

void add_position(Buffer *out, const Part *part, Index row, char separator) {
    const Text line = row_text(part->stream->rows, row);
    Text rest = line;
    char *next = put_coordinate(buffer_room(out, line.size + DOUBLE_SIZE), text_cut(&rest, ' '));
    *next++ = separator;
    buffer_end_at(out, put_coordinate(next, text_cut(&rest, '\t')));
    add_height(out, part, row, separator);
}

/* False if the name was there. Case is ignored, as GIS programs ignore it. */
static bool claim_name(const NameSet *set, Text name) {
    uint64_t hash = 1;
    for (size_t i = 0; i < name.size; i++)
        hash = scramble(hash + (unsigned char)lower_case(name.bytes[i])) | 1;
    size_t place = (size_t)(hash % set->size);
    while (set->slots[place] && set->slots[place] != hash)
        place = (place + 1) % set->size;
    const bool is_new = !set->slots[place];
    set->slots[place] = hash;
    return is_new;
}

static void add_column_name(Buffer *names, Text given, Column column) {
    char *unnamed = default_column_name(column);
    buffer_add_unescaped(names, given.size ? given : text_of(unnamed));
    release(unnamed);
}

static void add_text_column(TextColumns *columns, const NameSet *set, TextSource source,
                            Text name) {
    Buffer *names = &columns->names;
    const size_t start = names->size;
    if (source.corner != OF_OWNER)
        buffer_format(names, "%c_", "abc"[source.corner]);
    add_column_name(names, name, source.column);
    while (!claim_name(set, text_after(buffer_text(names), start)))
        buffer_format(names, "_%u", source.column + 1);
    buffer_add_char(names, '\0');
    PUSH(columns->sources, columns->count, source);
}

/* Whether a column is told by the shape, or belongs to only one of its corners. */
static bool is_in_geometry(const Part *part, Column column) {
    const Columns *columns = &part->stream->rows->columns;
    const bool is_degrees =
        column == degree_column(columns, 0) || column == degree_column(columns, 1);
    if (part->in_degrees && columns->space.radius > 0)
        return column < FIRST_ATTRIBUTE + place_attributes(columns->space);
    if (part->skips_ordinates)
        return is_degrees || text_is(column_name(columns, column), "z") ||
               text_is(column_name(columns, column), "m");
    return is_degrees && part->in_degrees && part->are_rows;
}

TextColumns text_columns(const Part *part, const char *taken) {
    const Rows *rows = part->stream->rows;
    const Index carried = part->are_rows || part->are_owned ? part->carried_count : 0;
    const int labels = part->are_rows || part->label == NO_INDEX ? 0
                       : part->content == HOLDS_EDGES            ? 2
                                                                 : 3;
    TextColumns columns = {0};
    NameSet set = {.size = 2 * (carried + strlen(taken)) + 7};
    set.slots = NEW_ZEROED(uint64_t, set.size);
    for (Text rest = text_of(taken); rest.size;)
        claim_name(&set, text_cut(&rest, ','));
    for (Index i = FIRST_ATTRIBUTE; i < carried; i++)
        if (!is_in_geometry(part, part->carried[i]))
            add_text_column(&columns, &set, (TextSource){part->carried[i], OF_OWNER},
                            column_name(&rows->columns, part->carried[i]));
    for (int corner = 0; corner < labels; corner++)
        add_text_column(&columns, &set, (TextSource){part->label, corner},
                        column_name(&rows->columns, part->label));
    release(set.slots);
    return columns;
}

void text_columns_release(TextColumns *columns) {
    buffer_release(&columns->names);
    release(columns->sources);
}

Text next_text_field(const Part *part, const Item *item, const TextColumns *columns, Index index,
                     FieldCursor *cursor) {
    const TextSource source = columns->sources[index];
    if (source.corner != OF_OWNER)
        return row_field(row_text(part->stream->rows, item->rows[source.corner]), source.column);
    if (!index)
        *cursor = (FieldCursor){
            .row = row_text(part->stream->rows, part->are_rows ? item->rows[0] : item->owner)};
    return seek_field(cursor, source.column);
}

bool is_formula(Text text) {
    const Text trimmed = text_trimmed(text);
    if (text.size && (*text.bytes == '\t' || *text.bytes == '\r'))
        return true;
    return trimmed.size && strchr("=+-@", *trimmed.bytes) && !is_numeral(trimmed);
}

void add_delimited_text(Buffer *out, Text text, char delimiter) {
    bool quote = text_trimmed(text).size != text.size;
    for (size_t i = 0; i < text.size; i++)
        quote |= text.bytes[i] == delimiter || text.bytes[i] == '"' || text.bytes[i] == ';' ||
                 (unsigned char)text.bytes[i] < ' ';
    char *next = buffer_room(out, 2 * text.size + 3);
    if (quote)
        *next++ = '"';
    if (is_formula(text))
        *next++ = '\'';
    for (size_t i = 0; i < text.size; i++) {
        *next++ = text.bytes[i];
        if (text.bytes[i] == '"')
            *next++ = '"';
    }
    if (quote)
        *next++ = '"';
    buffer_end_at(out, next);
}
