#include "io/export/spelling.h"

#include "base/memory.h"
#include "base/random.h"
#include "geodesy/sphere.h"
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

void add_position(Buffer *out, const Part *part, Index row, char separator) {
    const Text line = row_text(part->stream->rows, row);
    Text rest = line;
    for (Column column = 1; part->in_degrees && column < SPHERE_LONGITUDE; column++)
        text_cut(&rest, '\t');
    const Text x = text_cut(&rest, part->in_degrees ? '\t' : ' ');
    char *next = buffer_room(out, line.size + DOUBLE_SIZE);
    if (part->in_degrees && part->stream->sites.at[row].x > 180)
        next = put_double(next, wrapped_longitude(part->stream->sites.at[row].x, USUAL_WEST));
    else
        next = put_coordinate(next, x);
    *next++ = separator;
    buffer_end_at(out, put_coordinate(next, text_cut(&rest, '\t')));
    if (part->z == NO_INDEX)
        return;
    buffer_add_char(out, separator);
    add_plain_field(out, row_field(line, part->z),
                    decimal_of(&part->stream->rows->columns, part->z));
}

/* Its corners are one end, the cut twice, and the other end. */
static void add_height_of_cut_edge(Buffer *out, const Part *part, const Item *item, size_t corner) {
    if (corner == 0 || corner == 3) {
        add_plain_field(out,
                        row_field(row_text(part->stream->rows, item->rows[corner / 2]), part->z),
                        decimal_of(&part->stream->rows->columns, part->z));
        return;
    }
    const double from = part->heights[item->rows[0]], to = part->heights[item->rows[1]];
    buffer_add_double(out, from == to ? from : from * (1 - item->cut_share) + to * item->cut_share);
}

static void add_corner(Buffer *out, const Part *part, const Item *item, size_t place,
                       char between) {
    if (!item->corners && item->shape != SHAPE_LINES) {
        add_position(out, part, item->rows[place], between);
        return;
    }
    const Point p = item->corners ? item->corners[item->rows ? item->rows[place] : place]
                                  : item->own_corners[place];
    buffer_add_double(out, p.x);
    buffer_add_char(out, between);
    buffer_add_double(out, p.y);
    if (item->shape == SHAPE_LINES && item->rows && part->z != NO_INDEX) {
        buffer_add_char(out, between);
        add_height_of_cut_edge(out, part, item, place);
    }
    if (part->are_level) {
        buffer_add_char(out, between);
        buffer_add_double(out, item->figures[0].mantissa);
    }
}

void add_corners(Buffer *out, const Part *part, const Item *item, CornerStyle style) {
    const size_t whole[] = {0, item->corner_count},
                 *starts = item->ring_count ? item->ring_starts : whole;
    for (size_t ring = 0, next_part = 1; ring < MAX(item->ring_count, 1); ring++) {
        const size_t count = starts[ring + 1] - starts[ring];
        const bool starts_part = next_part < item->part_count &&
                                 item->part_starts[next_part] - *item->part_starts == ring;
        buffer_add_string(out, starts_part ? style.between_parts : ring ? style.between_rings : "");
        next_part += starts_part;
        for (size_t i = 0; i < count + (item->shape >= SHAPE_POLYGON); i++) {
            if (i)
                buffer_add_char(out, ',');
            buffer_add_string(out, style.before_corner);
            add_corner(out, part, item, starts[ring] + (i < count ? i : 0),
                       style.between_ordinates);
            buffer_add_string(out, style.after_corner);
        }
    }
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
    const Index first =
        FIRST_ATTRIBUTE + (part->in_degrees ? place_attributes(rows->columns.space) : 0);
    for (Index i = first; i < carried; i++) {
        const Text name = column_name(&rows->columns, part->carried[i]);
        if (!part->skips_ordinates || !(text_is(name, "z") || text_is(name, "m")))
            add_text_column(&columns, &set, (TextSource){part->carried[i], OF_OWNER}, name);
    }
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
