#include "io/points/las_system.h"

#include "geodesy/registry.h"
#include "io/points/binary.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

enum { MODEL_KEY = 1024, GEOGRAPHIC_KEY = 2048, PROJECTED_KEY = 3072, LENGTH_KEY = 3076 };
enum { PROJECTED_MODEL = 1, METRE_CODE = 9001, USER_DEFINED = 32767, MOST_NESTING = 8 };

/* By Unit, which is the order of their EPSG codes. */
static const double unit_lengths[] = {1, 0.3048, 1200.0 / 3937};

static uint64_t key_value(Text keys, uint64_t key) {
    for (const char *entry = keys.bytes + 8; entry + 8 <= text_end(keys); entry += 8)
        if (unsigned_at(entry, 2, false) == key && !unsigned_at(entry + 2, 2, false))
            return unsigned_at(entry + 6, 2, false);
    return 0;
}

/* A projected system has a geographic one under it, whose code must not be taken for it. */
SystemRecord read_geokeys(Text keys) {
    const bool is_projected =
        key_value(keys, PROJECTED_KEY) || key_value(keys, MODEL_KEY) == PROJECTED_MODEL;
    const uint64_t code = key_value(keys, is_projected ? PROJECTED_KEY : GEOGRAPHIC_KEY),
                   unit = is_projected ? key_value(keys, LENGTH_KEY) : 0;
    return (SystemRecord){keys.size > 8, code < USER_DEFINED ? (Crs)code : 0,
                          unit - METRE_CODE < COUNT_OF(unit_lengths)
                              ? unit_lengths[unit - METRE_CODE]
                          : unit > METRE_CODE && unit < 9100 ? -1
                                                             : 0};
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
SystemRecord read_system_wkt(Text wkt) {
    Crs outer = 0;
    wkt = text_trimmed((Text){wkt.bytes, strnlen(wkt.bytes, wkt.size)});
    const bool is_present = item_of(wkt, 0).size;
    for (int depth = 0; depth < MOST_NESTING; depth++) {
        const Text keyword = keyword_of(wkt);
        const bool is_projected = is_among(keyword, "PROJCS PROJCRS PROJECTEDCRS");
        if (is_projected || is_among(keyword, "GEOGCS GEOGCRS GEOGRAPHICCRS GEODCRS GEODETICCRS"))
            return (SystemRecord){true, code_of(wkt) ? code_of(wkt) : outer,
                                  is_projected ? length_unit_of(wkt) : 0};
        const bool is_compound = is_among(keyword, "COMPD_CS COMPOUNDCRS");
        outer = is_compound ? horizontal_system(code_of(wkt)) : outer;
        wkt = item_of(wkt, is_compound);
    }
    return (SystemRecord){.is_present = is_present};
}

static Unit unit_of_length(double metres) {
    Unit unit = METRES;
    while (unit < OTHER_LENGTH && fabs(metres / unit_lengths[unit] - 1) > 5e-7)
        unit++;
    return unit;
}

static const char *unit_name(Unit unit) {
    static const char *const names[] = {"metres", "feet", "US survey feet", "another unit"};
    return unit <= OTHER_LENGTH ? names[unit] : "degrees";
}

static bool is_consistent(SystemRecord record) {
    return record.code && (record.unit_metres == 0 ||
                           unit_of_length(record.unit_metres) == unit_of_system(record.code));
}

/* Keys beside the WKT bit may be stale. Without it, WKT serves where the keys have no usable code,
 * if its unit is theirs. */
void choose_las_system(Source *source, SystemRecord keys, SystemRecord wkt, bool wkt_bit) {
    const bool wkt_serves =
        is_consistent(wkt) && is_consistent((SystemRecord){true, wkt.code, keys.unit_metres});
    const bool takes_wkt =
        wkt.is_present && (wkt_bit || !keys.is_present || (!is_consistent(keys) && wkt_serves));
    const SystemRecord chosen = takes_wkt ? wkt : keys, other = takes_wkt ? keys : wkt;
    const char *unit = unit_name(unit_of_length(chosen.unit_metres));
    Buffer *warnings = &source->set.warnings;
    source->set.rows.columns.crs = is_consistent(chosen) ? chosen.code : 0;
    if (chosen.is_present && !chosen.code)
        buffer_format(
            warnings,
            "%s: its coordinate system%s%s has no EPSG code, and is not carried; name one "
            "with --crs\n",
            source->name, chosen.unit_metres == 0 ? "" : " in ",
            chosen.unit_metres == 0 ? "" : unit);
    else if (chosen.code && !is_consistent(chosen))
        buffer_format(warnings,
                      "%s: its coordinates are in %s, but EPSG:%u is in %s, so no system is "
                      "carried; name the right one with --crs\n",
                      source->name, unit, chosen.code, unit_name(unit_of_system(chosen.code)));
    else if (other.code && other.code != chosen.code)
        buffer_format(warnings,
                      "%s: it names EPSG:%u and EPSG:%u; the first is taken, from its %s\n",
                      source->name, chosen.code, other.code, takes_wkt ? "WKT" : "GeoTIFF keys");
}
