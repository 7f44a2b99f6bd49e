#include "io/stream/system_text.h"

#include "io/text/decimal.h"
#include "io/text/digits.h"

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
