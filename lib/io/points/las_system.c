#include "io/points/las_system.h"

#include "geodesy/registry.h"
#include "io/points/binary.h"
#include "io/points/geo_keys.h"
#include "io/stream/system_text.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

#define KEYS_WORD "geo-keys"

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

/* Some writers put it inside the horizontal system, or after it. */
static Text vertical_node(Text wkt) {
    static const char keywords[] = "VERT_CS VERTCS VERTCRS VERTICALCRS";
    const Text inside = wkt_child(wkt_unbound(wkt), keywords),
               bound = wkt_unbound(wkt_child(wkt, "BOUNDCRS"));
    if (inside.size || is_among(wkt_keyword(bound), keywords))
        return inside.size ? inside : bound;
    for (size_t i = 0; i < wkt.size; i++)
        if (text_starts_with(text_after(wkt, i), "VERTCS["))
            return text_after(wkt, i);
    return text_of("");
}

static Text datum_node(Text vertical) {
    return wkt_child(vertical, "VERT_DATUM VDATUM VRF VERTICALDATUM");
}

static Vertical read_vertical_wkt(Text wkt) {
    const Text node = vertical_node(wkt);
    Vertical vertical = vertical_from(wkt_code(node), wkt_length_unit(node));
    vertical.datum = wkt_code(datum_node(node)) ? wkt_code(datum_node(node)) : vertical.datum;
    vertical.is_depth |= is_among(wkt_item(wkt_child(node, "AXIS"), 1), "down");
    return vertical;
}

static SystemRecord read_system_wkt(Text wkt) {
    wkt = text_trimmed((Text){wkt.bytes, strnlen(wkt.bytes, wkt.size)});
    const Text system = wkt_horizontal(wkt);
    const Crs outer = wkt_is_compound(wkt) && system.size ? horizontal_system(wkt_code(wkt)) : 0;
    return (SystemRecord){.is_present = wkt_item(wkt, 0).size,
                          .code = wkt_code(system) ? wkt_code(system) : outer,
                          .unit_metres = wkt_is_projected(system) ? wkt_length_unit(system) : 0,
                          .vertical = read_vertical_wkt(wkt)};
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
    const Text horizontal = wkt_is_compound(wkt) ? wkt_item(wkt, 1) : wkt,
               datum = datum_node(vertical_node(wkt));
    const bool is_first_version = is_among(wkt_keyword(horizontal), "PROJCS GEOGCS");
    if (!vertical.has_unit || (!wkt_is_compound(wkt) && vertical_node(wkt).size)) {
        buffer_add(out,
                   wkt_is_compound(wkt) || !vertical_node(wkt).size ? horizontal : text_of(""));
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
    const char *way = vertical.is_depth ? "down" : "up";
    if (!is_first_version)
        buffer_format(out, ",CS[vertical,1],AXIS[\"%s\",%s]", way, way);
    buffer_add_string(out, is_first_version ? ",UNIT[" : ",LENGTHUNIT[");
    add_unit_items(out, vertical.unit);
    buffer_add_string(out, is_first_version
                               ? (vertical.is_depth ? "],AXIS[\"Down\",DOWN]" : "],AXIS[\"Up\",UP]")
                               : "]");
    if (same_vertical(vertical_of_system(system), vertical))
        buffer_format(out, is_first_version ? ",AUTHORITY[\"EPSG\",\"%u\"]" : ",ID[\"EPSG\",%u]",
                      system);
    buffer_add_string(out, "]]");
}

static bool is_consistent(SystemRecord record) {
    return record.code && (record.unit_metres == 0 ||
                           unit_of_length(record.unit_metres) == unit_of_system(record.code));
}

static char *horizontal_text(Text wkt) {
    Columns columns = {0};
    set_system_text(&columns, wkt);
    return columns.system;
}

/* NULL unless the keys say what x and y are. Those for heights are left out. */
static char *keys_as_text(const LasLayout *layout) {
    const Text keys = buffer_text(&layout->system[GEO_KEYS]);
    if (!geo_key_value(keys, PROJECTED_KEY) && !geo_key_value(keys, GEOGRAPHIC_KEY) &&
        !geo_key_value(keys, LENGTH_KEY))
        return NULL;
    Buffer text = {0}, plane = {0};
    add_geo_keys(&plane, keys, 0, (Vertical){0}, true);
    buffer_add_string(&text, KEYS_WORD);
    for (SystemRecordKind kind = GEO_KEYS; kind < SYSTEM_WKT; kind++) {
        buffer_add_char(&text, ' ');
        add_hex(&text, buffer_text(kind == GEO_KEYS ? &plane : &layout->system[kind]));
    }
    buffer_release(&plane);
    buffer_seal(&text);
    return text.bytes;
}

bool keys_of_text(const char *system, Buffer records[SYSTEM_WKT]) {
    Text rest = text_of(system ? system : "");
    bool has_keys = text_is(text_cut(&rest, ' '), KEYS_WORD);
    for (SystemRecordKind kind = GEO_KEYS; has_keys && kind < SYSTEM_WKT; kind++)
        has_keys = parse_hex_bytes(text_cut(&rest, ' '), &records[kind]);
    return has_keys;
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
    if (chosen.code && !is_consistent(chosen))
        buffer_format(warnings,
                      "%s: its coordinates are in %s, but EPSG:%u is in %s, so its system is "
                      "carried without that code\n",
                      name, unit_name(unit_of_length(chosen.unit_metres)), chosen.code,
                      unit_name(unit_of_system(chosen.code)));
    else if (chosen.code && other.code && other.code != chosen.code)
        buffer_format(warnings,
                      "%s: it names EPSG:%u and EPSG:%u; the first is taken, from its %s\n", name,
                      chosen.code, other.code, takes_wkt ? "WKT" : "GeoTIFF keys");
    const bool has_vertical = chosen.vertical.has_unit || chosen.vertical.datum;
    return (LasSystem){.text = takes_wkt ? horizontal_text(buffer_text(&layout->system[SYSTEM_WKT]))
                               : is_consistent(keys) ? NULL
                                                     : keys_as_text(layout),
                       .crs = is_consistent(chosen) ? chosen.code : 0,
                       .vertical = has_vertical ? chosen.vertical : other.vertical};
}

Unit unit_across(const Columns *columns) {
    if (columns->projection.kind || columns->crs)
        return columns->projection.kind ? METRES : unit_of_system(columns->crs);
    Buffer keys[SYSTEM_WKT] = {{0}};
    const Text wkt = wkt_horizontal(text_of(columns->system ? columns->system : ""));
    const double metres = keys_of_text(columns->system, keys)
                              ? length_of_key(buffer_text(keys), LENGTH_KEY)
                          : wkt_is_projected(wkt) ? wkt_length_unit(wkt)
                                                  : 0;
    for (SystemRecordKind kind = GEO_KEYS; kind < SYSTEM_WKT; kind++)
        buffer_release(&keys[kind]);
    return unit_of_length(metres);
}

double height_factor(const Columns *columns, Column height) {
    const Vertical vertical = vertical_of_column(columns, height);
    const Unit across = unit_across(columns);
    return vertical.has_unit && across <= US_FEET
               ? unit_in_metres(vertical.unit) / unit_in_metres(across)
               : 1;
}
