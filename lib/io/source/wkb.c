/* Well-known binary in hexadecimal, with the flags of PostGIS or the codes of ISO. */
#include "io/source/geometry.h"
#include "io/text/decimal.h"

#include <math.h>

typedef enum { WKB_POINT = 1, WKB_LINE, WKB_POLYGON, WKB_COLLECTION = 7, WKB_LAST = 17 } WkbType;

static const char *const type_names[WKB_LAST + 1] = {"",
                                                     "POINT",
                                                     "LINESTRING",
                                                     "POLYGON",
                                                     "MULTIPOINT",
                                                     "MULTILINESTRING",
                                                     "MULTIPOLYGON",
                                                     "GEOMETRYCOLLECTION",
                                                     "CIRCULARSTRING",
                                                     "COMPOUNDCURVE",
                                                     "CURVEPOLYGON",
                                                     "MULTICURVE",
                                                     "MULTISURFACE",
                                                     "CURVE",
                                                     "SURFACE",
                                                     "POLYHEDRALSURFACE",
                                                     "TIN",
                                                     "TRIANGLE"};
static const char cut_short[] = "the WKB is cut short, or a count in it is wrong";

typedef struct {
    Text digits;
    bool little_endian, ended; /* too early */
    bool has_z, has_m;
    uint32_t type, srid;
} Cursor;

static int hex_value(char digit) {
    return is_digit(digit)                                        ? digit - '0'
           : lower_case(digit) >= 'a' && lower_case(digit) <= 'f' ? lower_case(digit) - 'a' + 10
                                                                  : -1;
}

static uint64_t take_bytes(Cursor *cursor, size_t count) {
    uint64_t value = 0;
    cursor->ended |= cursor->digits.size < 2 * count;
    for (size_t i = 0; i < count && !cursor->ended;
         i++, cursor->digits = text_after(cursor->digits, 2))
        value |=
            (uint64_t)(16 * hex_value(cursor->digits.bytes[0]) + hex_value(cursor->digits.bytes[1]))
            << 8 * (cursor->little_endian ? i : count - 1 - i);
    return value;
}

static bool take_head(Cursor *cursor) {
    const uint64_t order = take_bytes(cursor, 1);
    cursor->little_endian = order == 1;
    const uint32_t code = (uint32_t)take_bytes(cursor, 4), iso = (code & 0x1fffffff) / 1000;
    cursor->type = (code & 0x1fffffff) % 1000;
    cursor->has_z = code >> 31 || iso % 2;
    cursor->has_m = code >> 30 & 1 || iso / 2;
    if (code >> 29 & 1)
        cursor->srid = (uint32_t)take_bytes(cursor, 4);
    return !cursor->ended && order <= 1 && iso <= 3 && cursor->type >= WKB_POINT &&
           cursor->type <= WKB_LAST;
}

/* psql puts \x before bytes. */
static Cursor cursor_at(Text text) {
    text = text_after(text, text_starts_with(text, "\\x") ? 2 : 0);
    size_t size = 0;
    while (size < text.size && hex_value(text.bytes[size]) >= 0)
        size++;
    return (Cursor){.digits = {text.bytes, size}};
}

Text wkb_shape(Text text) {
    enum { SHORTEST = 42, LONGEST_HEAD = 64 }; /* digits of a point; fewer could be a number */
    Cursor cursor = cursor_at((Text){text.bytes, MIN(text.size, LONGEST_HEAD)});
    return text_of(cursor.digits.size >= SHORTEST && take_head(&cursor) ? type_names[cursor.type]
                                                                        : "");
}

/* The digits never move: read_wkb has made room for all. */
static Position take_position(Cursor *cursor, Buffer *digits) {
    const bool has[ORDINATES] = {true, true, cursor->has_z, cursor->has_m};
    Position position;
    for (size_t i = 0; i < ORDINATES; i++) {
        const double value = has[i] ? double_of(take_bytes(cursor, 8)) : NAN;
        const size_t start = digits->size;
        if (isfinite(value) && !cursor->ended)
            buffer_add_double(digits, value + 0.0);
        position.ordinates[i] = text_after(buffer_text(digits), start);
        if (position.ordinates[i].size)
            buffer_add_char(digits, ' ');
    }
    return position;
}

static void take_path(Cursor *cursor, PathType type, Text shape, Geometry *geometry) {
    geometry_start_path(geometry, type, shape);
    for (uint64_t count = type == PATH_POINTS ? 1 : take_bytes(cursor, 4); count && !cursor->ended;
         count--) {
        const Position position = take_position(cursor, &geometry->digits);
        if (position.ordinates[0].size || type != PATH_POINTS) /* an empty point is NaN */
            geometry_add(geometry, position);
    }
}

static const char *take_geometry(Cursor *cursor, int nesting, Geometry *geometry) {
    if (nesting > MOST_GEOMETRY_NESTING)
        return "the WKB is nested deeper than the limit of 100";
    if (!take_head(cursor))
        return cut_short;
    const uint32_t type = cursor->type;
    const Text shape = text_of(type_names[type]);
    const char *fault = NULL;
    if (type > WKB_COLLECTION) {
        geometry_start_path(geometry, PATH_OTHER, shape);
        cursor->digits = text_after(cursor->digits, cursor->digits.size);
    } else if (type <= WKB_LINE) {
        take_path(cursor, type == WKB_POINT ? PATH_POINTS : PATH_LINE, shape, geometry);
    } else {
        const uint64_t count = take_bytes(cursor, 4);
        if (!count)
            geometry_start_path(geometry, PATH_POINTS, shape);
        for (uint64_t i = 0; i < count && !cursor->ended && !fault; i++)
            if (type == WKB_POLYGON)
                take_path(cursor, i ? PATH_RING : PATH_FIRST_RING, shape, geometry);
            else
                fault = take_geometry(cursor, nesting + 1, geometry);
    }
    return cursor->ended ? cut_short : fault;
}

const char *read_wkb(Text *rest, Geometry *geometry) {
    Cursor cursor = cursor_at(*rest);
    geometry->digits.size = 0;
    buffer_room(&geometry->digits, (cursor.digits.size / 16 + 2) * (DOUBLE_SIZE + 1));
    const char *fault = take_geometry(&cursor, 0, geometry);
    buffer_seal(&geometry->digits);
    if (fault || cursor.digits.size)
        return fault ? fault : cut_short;
    geometry->crs = cursor.srid <= MOST_CRS ? cursor.srid : 0;
    *rest = text_between(cursor.digits.bytes, text_end(*rest));
    return NULL;
}
