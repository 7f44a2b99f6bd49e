#include "io/text/numerals.h"

#include "io/text/decimal.h"

#include <math.h>

#define NO_BREAK_SPACE "\xc2\xa0"

typedef struct {
    Text rest;
    Buffer *out;
} NumeralScan;

static bool take(NumeralScan *scan, const char *start) {
    const bool found = text_starts_with(scan->rest, start);
    if (found)
        scan->rest = text_after(scan->rest, strlen(start));
    return found;
}

static void emit(const NumeralScan *scan, Text text) {
    if (scan->out)
        buffer_add(scan->out, text);
}

static size_t take_digits(NumeralScan *scan) {
    const Text digits = text_next_digits(&scan->rest);
    emit(scan, digits);
    return digits.size;
}

static void take_sign(NumeralScan *scan) {
    if (take(scan, "-") || take(scan, "\xe2\x88\x92") || take(scan, "\xe2\x80\x93"))
        emit(scan, text_of("-"));
    else if (take(scan, "+"))
        emit(scan, text_of("+"));
}

/* After the first 1 to 3 digits: groups of three, or Indian ones of two and then three, with one
 * kind of mark. Returns how many, or -1 if they are malformed. */
static int take_groups(NumeralScan *scan, char decimal) {
    const char *marks[] = {decimal == '.' ? "," : ".",
                           " ",
                           "'",
                           NO_BREAK_SPACE,
                           "\xe2\x80\xaf",
                           "\xe2\x80\x89",
                           "\xe2\x80\x99"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        int groups = 0;
        size_t size = 0;
        for (; take(scan, marks[i]); groups++) {
            const size_t before = size;
            size = take_digits(scan);
            if (size != 3 && (size != 2 || before == 3 || *marks[i] != ','))
                return -1;
        }
        if (groups)
            return size == 3 ? groups : -1;
    }
    return 0;
}

static bool take_exponent(NumeralScan *scan) {
    if (!scan->rest.size || !strchr("eEdD", *scan->rest.bytes))
        return true;
    emit(scan, text_of(*scan->rest.bytes == 'E' ? "E" : "e"));
    scan->rest = text_after(scan->rest, 1);
    take_sign(scan);
    return take_digits(scan) != 0;
}

static Numeral scan_numeral(NumeralScan *scan, char decimal) {
    take_sign(scan);
    const char *start = scan->rest.bytes;
    size_t digits = take_digits(scan);
    const int groups = digits >= 1 && digits <= 3 && *start != '0' ? take_groups(scan, decimal) : 0;
    if (groups < 0)
        return NOT_A_NUMERAL;
    if (groups == 1 && !scan->rest.size && (start[digits] == '.' || start[digits] == ','))
        return GROUPED_NUMERAL;
    if (take(scan, decimal == '.' ? "." : ",")) {
        emit(scan, text_of("."));
        const size_t fraction = take_digits(scan);
        if (!fraction && decimal == ',')
            return NOT_A_NUMERAL;
        digits += fraction;
    }
    return digits && (groups || take_exponent(scan)) && !scan->rest.size ? SURE_NUMERAL
                                                                         : NOT_A_NUMERAL;
}

static Text without_spaces(Text text) {
    text = text_trimmed(text);
    while (text_starts_with(text, NO_BREAK_SPACE))
        text = text_trimmed(text_after(text, 2));
    while (text.size >= 2 && text_is(text_after(text, text.size - 2), NO_BREAK_SPACE))
        text = text_trimmed((Text){text.bytes, text.size - 2});
    return text;
}

Numeral read_numeral(Text text, char decimal, Buffer *out) {
    const size_t size = out ? out->size : 0;
    const Numeral numeral = scan_numeral(&(NumeralScan){without_spaces(text), out}, decimal);
    if (out && numeral == NOT_A_NUMERAL)
        out->size = size;
    return numeral;
}

bool is_numeral(Text text) {
    return read_numeral(text, '.', NULL) || read_numeral(text, ',', NULL);
}

bool is_missing_value(Text text) {
    return !text.size ||
           is_among(text,
                    "nan -nan na n/a #n/a null none nil inf +inf -inf infinity -infinity - ? . "
                    "#value! #ref! #div/0! #num! #name? #null!");
}

bool is_broken_numeral(Text text) {
    if (is_missing_value(text))
        return text.size != 0;
    size_t digits = 0, letters = 0;
    for (size_t i = 0; i < text.size; i++) {
        digits += is_digit(text.bytes[i]);
        letters += is_letter(text.bytes[i]);
    }
    return digits && (is_letter(*text.bytes) ? digits > 2 * letters + 1 : digits >= letters);
}

const char *add_coordinate(Buffer *out, Text text, char decimal, double *value, bool *grouped) {
    if (!text.size)
        return "is missing";
    if (decimal == '.' && scan_double(text.bytes, value) == text_end(text)) {
        buffer_add(out, text);
    } else {
        const size_t start = out->size;
        const Numeral numeral = read_numeral(text, decimal, out);
        if (!numeral)
            return is_numeral(text) ? "has the other decimal mark (see --decimal)"
                                    : "is not a number";
        *grouped |= numeral == GROUPED_NUMERAL;
        buffer_seal(out);
        scan_double(out->bytes + start, value);
    }
    return isfinite(*value) ? NULL : "is too large for a double";
}
