#include "io/stream/system_sections.h"

#include "io/text/decimal.h"
#include "io/text/digits.h"

static bool parse_zone(Text words, Projection *projection) {
    uint64_t number = 0;
    const bool is_valid = parse_unsigned(text_next_digits(&words), &number) && number >= 1 &&
                          number <= UTM_ZONES && is_among(words, "N S");
    *projection =
        (Projection){.kind = BY_UTM, .zone = {(int)MIN(number, UTM_ZONES), is_among(words, "S")}};
    return is_valid;
}

static bool parse_centre(Text words, Projection *projection) {
    *projection = (Projection){.kind = BY_STEREOGRAPHIC};
    return parse_double(text_cut(&words, ' '), &projection->centre.x) &&
           parse_double(words, &projection->centre.y) &&
           could_be_degrees(box_of_point(projection->centre));
}

/* A row that a later release adds is passed over. */
static bool parse_projection_row(Text words, Columns *columns) {
    const Text name = text_cut(&words, ' ');
    columns->in_degrees |= text_is(name, "degrees");
    columns->is_planar |= text_is(name, "planar");
    if (text_is(name, "utm"))
        return parse_zone(words, &columns->projection);
    if (text_is(name, "stereographic"))
        return parse_centre(words, &columns->projection);
    return !text_is(name, "from") || parse_crs(words, &columns->given_crs);
}

static void read_system(Reader *reader) {
    uint64_t count = 0;
    if (!reader_take(reader, "system", &count))
        return;
    const Text row = count == 1 ? reader_row(reader) : text_of("");
    if (!row.size || escaped_text_fault(row))
        REFUSE_LINE(reader, "the system section must have one row of escaped text");
    Buffer text = {0};
    buffer_add_unescaped(&text, row);
    buffer_seal(&text);
    reader->rows.columns.system = text.bytes;
}

void read_system_sections(Reader *reader) {
    Columns *columns = &reader->rows.columns;
    uint64_t count = 0;
    if (reader_take(reader, "crs", &count) &&
        (count != 1 || !parse_crs(reader_row(reader), &columns->crs)))
        REFUSE_LINE(reader, "the crs section must have one row, 'EPSG:N'");
    read_system(reader);
    columns->in_degrees = is_geographic(columns->crs);
    if (!reader_take(reader, "projection", &count))
        return;
    for (uint64_t row = 0; row < count; row++)
        if (!parse_projection_row(reader_row(reader), columns))
            REFUSE_LINE(reader,
                        "expected 'utm ZONE', 'stereographic LONGITUDE LATITUDE' or 'from EPSG:N'");
    if (columns->space.radius > 0 && (columns->projection.kind || columns->in_degrees))
        REFUSE_LINE(reader, "points on a sphere have no projection");
}

void add_projection_name(Buffer *out, const Columns *columns) {
    const Projection *projection = &columns->projection;
    if (projection->kind == BY_UTM) {
        buffer_format(out, "utm %d%c", projection->zone.number, projection->zone.south ? 'S' : 'N');
    } else if (projection->kind == BY_STEREOGRAPHIC) {
        buffer_add_string(out, "stereographic ");
        buffer_add_point(out, projection->centre);
    } else if (columns->in_degrees) {
        buffer_add_string(out, "degrees");
    }
}

void add_system_sections(Buffer *out, const Columns *columns) {
    if (columns->crs)
        buffer_format(out, "crs 1\nEPSG:%u\n", columns->crs);
    if (columns->system) {
        buffer_add_string(out, "system 1\n");
        buffer_add_escaped(out, text_of(columns->system));
        buffer_add_char(out, '\n');
    }
    Buffer rows = {0};
    add_projection_name(&rows, columns);
    buffer_format(&rows, "%s%s", rows.size ? "\n" : "", columns->is_planar ? "planar\n" : "");
    if (columns->given_crs)
        buffer_format(&rows, "from EPSG:%u\n", columns->given_crs);
    if (rows.size)
        buffer_format(out, "projection %zu\n%s", text_count(buffer_text(&rows), '\n'), rows.bytes);
    buffer_release(&rows);
}
