#include "io/text/json_text.h"

enum { MOST_NESTING = 100 };

typedef struct {
    size_t whole, fraction, exponent; /* digits */
    bool signed_exponent, negative_exponent;
} NumberShape;

static bool take(Text *rest, const char *word) {
    const bool found = text_starts_with(*rest, word);
    *rest = text_after(*rest, found ? strlen(word) : 0);
    return found;
}

static bool take_number(Text *rest, NumberShape *shape) {
    take(rest, "-");
    const bool zero = text_starts_with(*rest, "0");
    *shape = (NumberShape){.whole = text_next_digits(rest).size};
    if (!shape->whole || (zero && shape->whole > 1))
        return false;
    if (take(rest, ".")) {
        shape->fraction = text_next_digits(rest).size;
        if (!shape->fraction)
            return false;
    }
    if (!take(rest, "e") && !take(rest, "E"))
        return true;
    shape->negative_exponent = take(rest, "-");
    shape->signed_exponent = shape->negative_exponent || take(rest, "+");
    shape->exponent = text_next_digits(rest).size;
    return shape->exponent != 0;
}

static bool take_one_of(Text *rest, const char *bytes) {
    const bool found = rest->size && *rest->bytes && strchr(bytes, *rest->bytes);
    *rest = text_after(*rest, found);
    return found;
}

static bool take_escape(Text *rest) {
    if (!take(rest, "u"))
        return take_one_of(rest, "\"\\/bfnrt");
    int digits = 0;
    while (digits < 4 && take_one_of(rest, "0123456789abcdefABCDEF"))
        digits++;
    return digits == 4;
}

static bool take_string(Text *rest) {
    if (!take(rest, "\""))
        return false;
    while (!take(rest, "\"")) {
        if (!rest->size || (unsigned char)*rest->bytes < ' ')
            return false;
        if (!take(rest, "\\"))
            *rest = text_after(*rest, 1);
        else if (!take_escape(rest))
            return false;
    }
    return true;
}

static bool take_value(Text *rest, int depth) {
    const bool is_object = take(rest, "{");
    if (!is_object && !take(rest, "["))
        return text_starts_with(*rest, "\"")
                   ? take_string(rest)
                   : take(rest, "true") || take(rest, "false") || take(rest, "null") ||
                         take_number(rest, &(NumberShape){0});
    const char *closer = is_object ? "}" : "]";
    if (take(rest, closer))
        return true;
    do
        if (depth == MOST_NESTING || (is_object && !(take_string(rest) && take(rest, ":"))) ||
            !take_value(rest, depth + 1))
            return false;
    while (take(rest, ","));
    return take(rest, closer);
}

bool is_json_value(Text text) {
    return take_value(&text, 0) && !text.size;
}

bool is_plain_number(Text text) {
    const bool plus = take(&text, "+");
    NumberShape shape;
    if ((plus && text_starts_with(text, "-")) || !take_number(&text, &shape) || text.size)
        return false;
    return shape.whole <= 15 && shape.exponent <= (shape.negative_exponent ? 3U : 2U) &&
           (shape.fraction || shape.signed_exponent || (!plus && !shape.exponent));
}

void buffer_add_json_string(Buffer *out, Text text) {
    buffer_add_char(out, '"');
    for (size_t i = 0; i < text.size; i++) {
        const unsigned char byte = (unsigned char)text.bytes[i];
        if (byte == '"' || byte == '\\')
            buffer_add_char(out, '\\');
        if (byte < ' ')
            buffer_format(out, byte == '\n' ? "\\n" : byte == '\t' ? "\\t" : "\\u%04x", byte);
        else
            buffer_add_char(out, text.bytes[i]);
    }
    buffer_add_char(out, '"');
}
