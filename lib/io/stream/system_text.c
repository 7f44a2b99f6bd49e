#include "io/stream/system_text.h"

#include "base/memory.h"
#include "base/random.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <stdio.h>

Text wkt_keyword(Text node) {
    size_t size = 0;
    while (size < node.size && node.bytes[size] != '[' && node.bytes[size] != '(')
        size++;
    return text_trimmed((Text){node.bytes, size});
}

Text wkt_item(Text node, size_t wanted) {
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

Text wkt_child(Text node, const char *keywords) {
    for (size_t i = 0; i < 100; i++)
        if (is_among(wkt_keyword(wkt_item(node, i)), keywords))
            return wkt_item(node, i);
    return text_of("");
}

Crs wkt_code(Text node) {
    const Text id = wkt_child(node, "AUTHORITY ID");
    Text digits = wkt_item(id, 1);
    digits = text_after(digits, text_starts_with(digits, "\""));
    uint64_t code;
    return is_among(wkt_item(id, 0), "\"EPSG\"") &&
                   parse_unsigned(text_next_digits(&digits), &code) && code <= MOST_CRS
               ? (Crs)code
               : 0;
}

double wkt_length_unit(Text system) {
    const Text own = wkt_child(system, "UNIT LENGTHUNIT");
    double metres;
    return parse_double(
               wkt_item(own.size ? own : wkt_child(wkt_child(system, "AXIS"), "LENGTHUNIT"), 1),
               &metres)
               ? metres
               : 0;
}

bool wkt_is_compound(Text node) {
    return is_among(wkt_keyword(node), "COMPD_CS COMPOUNDCRS");
}

Text wkt_unbound(Text node) {
    const Text source = wkt_child(node, "SOURCECRS");
    return is_among(wkt_keyword(node), "BOUNDCRS") ? wkt_item(source, 0) : node;
}

bool wkt_is_projected(Text node) {
    return is_among(wkt_keyword(node), "PROJCS PROJCRS PROJECTEDCRS");
}

Text wkt_horizontal(Text wkt) {
    enum { MOST_NESTING = 8 };
    for (int depth = 0; depth < MOST_NESTING; depth++) {
        if (wkt_is_projected(wkt) ||
            is_among(wkt_keyword(wkt), "GEOGCS GEOGCRS GEOGRAPHICCRS GEODCRS GEODETICCRS"))
            return wkt;
        wkt = wkt_item(wkt, wkt_is_compound(wkt));
    }
    return text_of("");
}

/* ESRI's files have no codes, but fixed names. */
static Crs code_by_name(Text system) {
    const Text name = wkt_item(system, 0), datum_name = wkt_item(wkt_child(system, "DATUM"), 0);
    if (text_has(name, "WGS_1984_Web_Mercator"))
        return 3857;
    for (const ModernDatum *datum = modern_datums; datum->name; datum++) {
        char start[64];
        snprintf(start, sizeof start, "\"D_%s\"",
                 datum->degrees == CRS_NAD83 ? "North_American_1983" : datum->esri_name);
        if (text_is(datum_name, start))
            return datum->degrees;
        snprintf(start, sizeof start, "\"%s_UTM_Zone_", datum->esri_name);
        Text rest = text_after(name, text_starts_with(name, start) ? strlen(start) : name.size);
        uint64_t zone;
        if (parse_unsigned(text_next_digits(&rest), &zone) && zone <= UTM_ZONES &&
            is_among(rest, "N\" S\"") && wkt_length_unit(system) == 1)
            return utm_code(datum->degrees, (Zone){(int)zone, *rest.bytes == 'S'});
    }
    return 0;
}

bool set_system_text(Columns *columns, Text wkt) {
    const Text system = wkt_horizontal(text_trimmed(without_byte_order_mark(wkt)));
    if (!system.size || utf8_valid_prefix(system) < system.size || text_count(system, '\0'))
        return false;
    release(columns->system);
    columns->system = formatted("%.*s", (int)system.size, system.bytes);
    columns->crs = wkt_code(system) ? wkt_code(system) : code_by_name(system);
    columns->in_degrees = !wkt_is_projected(system);
    return true;
}

/* Seven digits tell the two feet apart, and forgive a writer's rounding. 0 and 1 are often left
 * out. */
static uint64_t hash_of_number(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.6e", value);
    return value == 0 || value == 1 ? 0 : scramble(text_hash(text_of(digits)));
}

static uint64_t hash_of_parameters(Text node, int depth) {
    const bool has_number = is_among(wkt_keyword(node), "PARAMETER SPHEROID ELLIPSOID");
    double value;
    if (has_number)
        return parse_double(wkt_item(node, 1), &value) ? hash_of_number(value) : 0;
    uint64_t hash = 0;
    for (size_t i = 1; depth && i < 100 && wkt_item(node, i).size; i++)
        hash += hash_of_parameters(wkt_item(node, i), depth - 1);
    return hash;
}

static uint64_t hash_of_system(Text system) {
    return hash_of_parameters(system, 4) +
           (wkt_is_projected(system) ? 1 + hash_of_number(wkt_length_unit(system)) : 0);
}

bool same_system_text(Text a, Text b) {
    return texts_equal(a, b) || (wkt_horizontal(a).size && wkt_horizontal(b).size &&
                                 hash_of_system(a) == hash_of_system(b));
}

static char *degrees_as_wkt(const ModernDatum *datum) {
    return formatted("GEOGCS[\"%s\",DATUM[\"%s\",SPHEROID[%s]],PRIMEM[\"Greenwich\",0],UNIT["
                     "\"degree\",0.0174532925199433],AUTHORITY[\"EPSG\",\"%u\"]]",
                     datum->name, datum->datum_name,
                     datum == modern_datums ? "\"WGS 84\",6378137,298.257223563"
                                            : "\"GRS 1980\",6378137,298.257222101",
                     datum->degrees);
}

static char *zone_as_wkt(const ModernDatum *datum, Zone zone) {
    char *degrees = degrees_as_wkt(datum);
    char *wkt =
        formatted("PROJCS[\"%s / UTM zone "
                  "%d%c\",%s,PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"latitude_of_origin\","
                  "0],PARAMETER[\"central_meridian\",%d],PARAMETER[\"scale_factor\",0.9996],"
                  "PARAMETER[\"false_easting\",500000],PARAMETER[\"false_northing\",%d],UNIT["
                  "\"metre\",1],AUTHORITY[\"EPSG\",\"%u\"]]",
                  datum->name, zone.number, zone.south ? 'S' : 'N', degrees, 6 * zone.number - 183,
                  zone.south ? 10000000 : 0, utm_code(datum->degrees, zone));
    release(degrees);
    return wkt;
}

char *system_as_wkt(const Columns *columns) {
    if (columns->system && wkt_horizontal(text_of(columns->system)).size)
        return formatted("%s", columns->system);
    const Crs code = !columns->crs && !columns->system && columns->in_degrees
                         ? CRS_WGS84
                         : horizontal_system(columns->crs);
    Zone zone;
    for (const ModernDatum *datum = modern_datums; code && datum->name; datum++) {
        if (code == datum->degrees)
            return degrees_as_wkt(datum);
        if (find_utm_zone(code, &zone) && utm_code(datum->degrees, zone) == code)
            return zone_as_wkt(datum, zone);
    }
    return NULL;
}
