#include "io/points/las_system.h"

#include "geodesy/registry.h"
#include "io/points/binary.h"
#include "io/points/geo_keys.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

enum { MOST_NESTING = 8 };

/* What one record says. */
typedef struct {
    bool is_present;
    Crs code;           /* or 0 */
    double unit_metres; /* the length of the coordinates' unit, or 0; -1 for an odd one */
    Vertical vertical;
} SystemRecord;

static Unit unit_of_length(double metres) {
    Unit unit = METRES;
    while (unit < OTHER_LENGTH && fabs(metres / unit_in_metres(unit) - 1) > 5e-7)
        unit++;
    return unit;
}

/* 0 if the key is not there, and -1 for an odd unit. */
static double length_of_key(Text keys, GeoKey key) {
    const uint32_t code = geo_key_value(keys, key);
    if (code - METRE_CODE <= US_FEET)
        return unit_in_metres((Unit)(code - METRE_CODE));
    return code > METRE_CODE && code < 9100 ? -1 : 0;
}

/* A stated unit counts before that of the system. */
static Vertical vertical_from(uint32_t system, double unit_metres) {
    Vertical vertical = vertical_of_system(system);
    if (unit_metres != 0) {
        const Unit unit = unit_of_length(unit_metres);
        vertical.has_unit = unit != OTHER_LENGTH;
        vertical.unit = vertical.has_unit ? unit : METRES;
    }
    return vertical;
}

/* A projected system has a geographic one under it, whose code must not be taken for it. */
static SystemRecord read_geokeys(Text keys) {
    const bool is_projected =
        geo_key_value(keys, PROJECTED_KEY) || geo_key_value(keys, MODEL_KEY) == PROJECTED_MODEL;
    const uint32_t code = geo_key_value(keys, is_projected ? PROJECTED_KEY : GEOGRAPHIC_KEY),
                   heights = geo_key_value(keys, VERTICAL_KEY),
                   datum = geo_key_value(keys, HEIGHT_DATUM_KEY);
    Vertical vertical =
        vertical_from(heights <= MOST_KEY_CODE ? heights : 0, length_of_key(keys, HEIGHT_UNIT_KEY));
    if (!vertical.datum && datum <= MOST_KEY_CODE)
        vertical.datum = datum;
    return (SystemRecord){.is_present = keys.size > 8,
                          .code = code <= MOST_KEY_CODE ? code : 0,
                          .unit_metres = is_projected ? length_of_key(keys, LENGTH_KEY) : 0,
                          .vertical = vertical};
}

/* WKT is KEYWORD[ITEM, ITEM, ...], in brackets of either shape. */
static Text keyword_of(Text node) {
    size_t size = 0;
    while (size < node.size && node.bytes[size] != '[' && node.bytes[size] != '(')
        size++;
    return text_trimmed((Text){node.bytes, size});
}

/* Item `wanted`, from 0; empty if there is none. */
static Text item_of(Text node, size_t wanted) {
    const char *start = node.bytes;
    bool in_quotes = false;
    int depth = 0;
    for (const char *byte = node.bytes; byte < text_end(node); byte++) {
        in_quotes ^= *byte == '"';
        if (in_quotes)
            continue;
        const bool opens = *byte == '[' || *byte == '(', closes = *byte == ']' || *byte == ')';
        if (depth == 1 && (closes || *byte == ',') && !wanted--)
            return text_trimmed(text_between(start, byte));
        if (depth == 1 && closes)
            break;
        start = (opens && !depth) || (depth == 1 && *byte == ',') ? byte + 1 : start;
        depth += opens - closes;
    }
    return text_of("");
}

/* The first item with one of these keywords. No system has a hundred items. */
static Text child_of(Text node, const char *keywords) {
    for (size_t i = 0; i < 100; i++)
        if (is_among(keyword_of(item_of(node, i)), keywords))
            return item_of(node, i);
    return text_of("");
}

static Crs code_of(Text node) {
    const Text id = child_of(node, "AUTHORITY ID");
    Text digits = item_of(id, 1);
    digits = text_after(digits, text_starts_with(digits, "\""));
    uint64_t code;
    return is_among(item_of(id, 0), "\"EPSG\"") &&
                   parse_unsigned(text_next_digits(&digits), &code) && code <= MOST_CRS
               ? (Crs)code
               : 0;
}

static double length_unit_of(Text system) {
    const Text own = child_of(system, "UNIT LENGTHUNIT");
    double metres;
    return parse_double(
               item_of(own.size ? own : child_of(child_of(system, "AXIS"), "LENGTHUNIT"), 1),
               &metres)
               ? metres
               : 0;
}

/* The horizontal system may be wrapped in a compound or a bound one. */
static bool is_compound(Text node) {
    return is_among(keyword_of(node), "COMPD_CS COMPOUNDCRS");
}

/* A bound system wraps its source. */
static Text unbound(Text node) {
    const Text source = child_of(node, "SOURCECRS");
    return is_among(keyword_of(node), "BOUNDCRS") ? item_of(source, 0) : node;
}

/* Some writers put it inside the horizontal system, or after it. */
static Text vertical_node(Text wkt) {
    static const char keywords[] = "VERT_CS VERTCS VERTCRS VERTICALCRS";
    const Text inside = child_of(unbound(wkt), keywords),
               bound = unbound(child_of(wkt, "BOUNDCRS"));
    if (inside.size || is_among(keyword_of(bound), keywords))
        return inside.size ? inside : bound;
    for (size_t i = 0; i < wkt.size; i++)
        if (text_starts_with(text_after(wkt, i), "VERTCS["))
            return text_after(wkt, i);
    return text_of("");
}

static Text datum_node(Text vertical) {
    return child_of(vertical, "VERT_DATUM VDATUM VRF VERTICALDATUM");
}

static Vertical read_vertical_wkt(Text wkt) {
    const Text node = vertical_node(wkt);
    Vertical vertical = vertical_from(code_of(node), length_unit_of(node));
    vertical.datum = code_of(datum_node(node)) ? code_of(datum_node(node)) : vertical.datum;
    return vertical;
}

/* The horizontal system may be wrapped in a compound or a bound one. */
static SystemRecord read_system_wkt(Text wkt) {
    wkt = text_trimmed((Text){wkt.bytes, strnlen(wkt.bytes, wkt.size)});
    SystemRecord record = {.is_present = item_of(wkt, 0).size, .vertical = read_vertical_wkt(wkt)};
    Crs outer = 0;
    for (int depth = 0; depth < MOST_NESTING; depth++) {
        const Text keyword = keyword_of(wkt);
        const bool is_projected = is_among(keyword, "PROJCS PROJCRS PROJECTEDCRS");
        if (is_projected || is_among(keyword, "GEOGCS GEOGCRS GEOGRAPHICCRS GEODCRS GEODETICCRS")) {
            record.code = code_of(wkt) ? code_of(wkt) : outer;
            record.unit_metres = is_projected ? length_unit_of(wkt) : 0;
            break;
        }
        outer = is_compound(wkt) ? horizontal_system(code_of(wkt)) : outer;
        wkt = item_of(wkt, is_compound(wkt));
    }
    return record;
}

bool names_system(SystemRecordKind kind, Text record) {
    return (kind == SYSTEM_WKT && read_system_wkt(record).code) ||
           (kind == GEO_KEYS && read_geokeys(record).code);
}

/* The unit's name and length, as the items of a node. */
static void add_unit_items(Buffer *out, Unit unit) {
    static const char *const names[] = {"metre", "foot", "US survey foot"};
    buffer_format(out, "\"%s\",", names[unit]);
    buffer_add_double(out, unit_in_metres(unit));
}

void add_wkt_with_vertical(Buffer *out, Text wkt, Vertical vertical) {
    const Text horizontal = is_compound(wkt) ? item_of(wkt, 1) : wkt,
               datum = datum_node(vertical_node(wkt));
    const bool is_first_version = is_among(keyword_of(horizontal), "PROJCS GEOGCS");
    if (!vertical.has_unit || (!is_compound(wkt) && vertical_node(wkt).size)) {
        buffer_add(out, is_compound(wkt) || !vertical_node(wkt).size ? horizontal : text_of(""));
        return;
    }
    const uint32_t system = system_of_vertical(vertical);
    buffer_format(out, "%s[\"with heights\",%.*s,%s[\"height\",",
                  is_first_version ? "COMPD_CS" : "COMPOUNDCRS", (int)horizontal.size,
                  horizontal.bytes, is_first_version ? "VERT_CS" : "VERTCRS");
    if (vertical.datum && datum.size)
        buffer_add(out, datum);
    else
        buffer_add_string(out, is_first_version ? "VERT_DATUM[\"unknown\",2005]"
                                                : "VDATUM[\"unknown\"]");
    buffer_add_string(out,
                      is_first_version ? ",UNIT[" : ",CS[vertical,1],AXIS[\"up\",up],LENGTHUNIT[");
    add_unit_items(out, vertical.unit);
    buffer_add_string(out, is_first_version ? "],AXIS[\"Up\",UP]" : "]");
    if (same_vertical(vertical_of_system(system), vertical))
        buffer_format(out, is_first_version ? ",AUTHORITY[\"EPSG\",\"%u\"]" : ",ID[\"EPSG\",%u]",
                      system);
    buffer_add_string(out, "]]");
}

static bool is_consistent(SystemRecord record) {
    return record.code && (record.unit_metres == 0 ||
                           unit_of_length(record.unit_metres) == unit_of_system(record.code));
}

/* Keys beside the WKT bit may be stale. Without it, WKT serves where the keys have no usable code,
 * if its unit is theirs. */
LasSystem choose_las_system(const LasLayout *layout, const char *name, Buffer *warnings) {
    const SystemRecord keys = read_geokeys(buffer_text(&layout->system[GEO_KEYS])),
                       wkt = read_system_wkt(buffer_text(&layout->system[SYSTEM_WKT]));
    const bool wkt_bit = layout->encoding & WKT_BIT;
    const bool wkt_serves =
        is_consistent(wkt) &&
        is_consistent((SystemRecord){.code = wkt.code, .unit_metres = keys.unit_metres});
    const bool takes_wkt =
        wkt.is_present && (wkt_bit || !keys.is_present || (!is_consistent(keys) && wkt_serves));
    const SystemRecord chosen = takes_wkt ? wkt : keys, other = takes_wkt ? keys : wkt;
    const char *unit = unit_name(unit_of_length(chosen.unit_metres));

    if (chosen.is_present && !chosen.code)
        buffer_format(
            warnings,
            "%s: its coordinate system%s%s has no EPSG code, and is not carried; name one "
            "with --crs\n",
            name, chosen.unit_metres == 0 ? "" : " in ", chosen.unit_metres == 0 ? "" : unit);
    else if (chosen.code && !is_consistent(chosen))
        buffer_format(warnings,
                      "%s: its coordinates are in %s, but EPSG:%u is in %s, so no system is "
                      "carried; name the right one with --crs\n",
                      name, unit, chosen.code, unit_name(unit_of_system(chosen.code)));
    else if (other.code && other.code != chosen.code)
        buffer_format(warnings,
                      "%s: it names EPSG:%u and EPSG:%u; the first is taken, from its %s\n", name,
                      chosen.code, other.code, takes_wkt ? "WKT" : "GeoTIFF keys");
    const bool has_vertical = chosen.vertical.has_unit || chosen.vertical.datum;
    return (LasSystem){.crs = is_consistent(chosen) ? chosen.code : 0,
                       .vertical = has_vertical ? chosen.vertical : other.vertical};
}
