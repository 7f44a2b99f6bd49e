#include "io/points/json.h"

enum { MOST_NESTING = 100 };

const char *json_skip_space(const char *next) {
    for (;; next += strcspn(next, "\n")) {
        while (*next == ' ' || *next == '\n' || *next == '\t' || *next == '\x1e')
            next++;
        if (*next != '#' && *next != '`' && (*next != '/' || next[1] != '/'))
            return next;
    }
}

static _Noreturn void refuse(const Source *source, const char *place, const char *expected) {
    if (!*place)
        source_fail(source, place, "the JSON is cut short: expected %s", expected);
    source_fail(source, place, "expected %s in this JSON but got %s", expected,
                quoted((Text){place, strcspn(place, "\n")}).string);
}

static const char *skip_string(const Source *source, const char *next) {
    if (*next != '"')
        refuse(source, next, "a name in double quotes");
    for (next++; *next != '"'; next += *next == '\\' && next[1] ? 2 : 1)
        if (!*next || *next == '\n')
            refuse(source, next, "a closing quote");
    return next + 1;
}

/* Python writes NaN and Infinity, which JSON lacks. */
static const char *skip_scalar(const Source *source, const char *start) {
    const char *end = start;
    while (is_digit(*end) || is_letter(*end) || *end == '.' || *end == '-' || *end == '+')
        end++;
    if (end == start ||
        (is_letter(*start) && !is_among(text_between(start, end), "null true false NaN Infinity")))
        refuse(source, start, "a value");
    return end;
}

static const char *skip_key(const Source *source, const char *next) {
    next = json_skip_space(skip_string(source, next));
    if (*next != ':')
        refuse(source, next, "':'");
    return json_skip_space(next + 1);
}

static const char *skip_value(const Source *source, const char *next, int depth) {
    if (*next != '{' && *next != '[')
        return *next == '"' ? skip_string(source, next) : skip_scalar(source, next);
    if (depth == MOST_NESTING)
        source_fail(source, next, "the JSON is nested deeper than the limit of %d", MOST_NESTING);
    const char closer = *next == '{' ? '}' : ']';
    for (next = json_skip_space(next + 1); *next != closer;) {
        next = json_skip_space(
            skip_value(source, closer == '}' ? skip_key(source, next) : next, depth + 1));
        if (*next == ',')
            next = json_skip_space(next + 1);
        else if (*next != closer)
            refuse(source, next, closer == '}' ? "',' or '}'" : "',' or ']'");
    }
    return next + 1;
}

Text json_value(const Source *source, const char *start) {
    return text_between(start, skip_value(source, start, 0));
}

static bool reach_next(const char **cursor) {
    *cursor = json_skip_space(*cursor);
    if (**cursor == ',')
        *cursor = json_skip_space(*cursor + 1);
    return **cursor != ']' && **cursor != '}';
}

bool json_next_item(const Source *source, const char **cursor, Text *item) {
    if (!reach_next(cursor))
        return false;
    *item = json_value(source, *cursor);
    *cursor = text_end(*item);
    return true;
}

bool json_next_member(const Source *source, const char **cursor, Text *key, Text *value) {
    if (!json_next_item(source, cursor, key))
        return false;
    *value = json_value(source, json_skip_space(json_skip_space(*cursor) + 1));
    *cursor = text_end(*value);
    return true;
}

Text json_bare(Text value) {
    return value.size && *value.bytes == '"' ? (Text){value.bytes + 1, value.size - 2} : value;
}

/* The four hexadecimal digits after \u, or 0 if they are not there. */
static uint32_t escaped_unit(const char *escape) {
    static const char digits[] = "0123456789abcdef";
    uint32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        const char *digit = escape[0] == '\\' && escape[1] == 'u' && escape[i]
                                ? strchr(digits, lower_case(escape[i]))
                                : NULL;
        if (!digit)
            return 0;
        unit = unit << 4 | (uint32_t)(digit - digits);
    }
    return unit;
}

static bool is_surrogate(uint32_t unit) {
    return unit >= 0xd800 && unit < 0xe000;
}

static bool is_surrogate_pair(uint32_t high, uint32_t low) {
    return high >> 10 == 0xd800 >> 10 && low >> 10 == 0xdc00 >> 10;
}

static uint32_t join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static void add_code_point(Buffer *buffer, uint32_t code) {
    static const uint32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buffer_add_char(buffer, (char)(leads[following] | code >> 6 * following));
    for (int i = following - 1; i >= 0; i--)
        buffer_add_char(buffer, (char)(0x80 | (code >> 6 * i & 0x3f)));
}

/* Returns the end of the escape. Half a surrogate pair becomes the replacement character. */
static const char *add_escape(const Source *source, const char *escape, Buffer *buffer) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = strchr(letters, escape[1]);
    if (letter) {
        buffer_add_char(buffer, meanings[letter - letters]);
        return escape + 2;
    }
    const uint32_t unit = escaped_unit(escape);
    if (!unit)
        refuse(source, escape, "a valid escape, other than NUL,");
    const bool paired = is_surrogate_pair(unit, escaped_unit(escape + 6));
    add_code_point(buffer, paired               ? join_surrogates(unit, escaped_unit(escape + 6))
                           : is_surrogate(unit) ? 0xfffd
                                                : unit);
    return escape + (paired ? 12 : 6);
}

Text json_as_text(const Source *source, Text value, Buffer *buffer) {
    const bool is_string = *value.bytes == '"';
    const Text bare = text_is(value, "null") ? text_of("") : json_bare(value);
    buffer->size = 0;
    for (const char *next = bare.bytes; next < text_end(bare);) {
        if (is_string && *next == '\\') {
            next = add_escape(source, next, buffer);
            continue;
        }
        const char *end = !is_string && *next == '"' ? skip_string(source, next) : next + 1;
        buffer_add(buffer, text_between(next, end));
        next = is_string ? end : json_skip_space(end);
    }
    return buffer_text(buffer);
}
