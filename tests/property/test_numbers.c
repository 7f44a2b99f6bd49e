#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double any_double(uint64_t seed, Random *random) {
    if (seed % 3 == 0)
        return double_of(random_word(random) % bits_of(INFINITY) >>
                         random_below(random, 8) / 7 * 30);
    return seed % 3 == 1
               ? random_unit(random)
               : compose_double(random_below(random, 1000), (int)random_below(random, 60) - 30);
}

static void check_reading(const char *text) {
    double value;
    CHECK(parse_double(text_of(text), &value));
    CHECK(bits_of(value) == bits_of(strtod(text, NULL) + 0.0));
}

static void reading_matches_strtod(uint64_t seed, Random *random) {
    char text[128];
    const double value = any_double(seed, random);
    snprintf(text, sizeof text, "%+.*e", (int)random_below(random, 25), seed % 2 ? value : -value);
    check_reading(text);
    snprintf(text, sizeof text, "%.*Le", 15 + (int)random_below(random, 30),
             ((long double)value + nextafter(value, 0)) / 2);
    check_reading(text);
    snprintf(text, sizeof text, "%llu.%llue%d",
             (unsigned long long)(random_word(random) >> seed % 64),
             (unsigned long long)random_below(random, 1000), (int)random_below(random, 720) - 370);
    check_reading(text);
}

static void spellings_are_as_documented(uint64_t seed, Random *random) {
    static const char *const good[] = {"5",
                                       "5.",
                                       ".5",
                                       "-0",
                                       "+1E5",
                                       "007",
                                       "9007199254740993",
                                       "1e-999",
                                       "2.4703282292062328e-324",
                                       "1.7976931348623158e308",
                                       "0e99999999999999",
                                       "0.000000000000000000000000000001"};
    static const char *const bad[] = {"",    ".",   "-",     "e5",  "1e", "1e+", "0x10",
                                      "nan", "inf", "1.2.3", "--1", " 1", "1,5"};
    double value = random_unit(random);
    check_reading(good[seed % COUNT_OF(good)]);
    CHECK(!parse_double(text_of(bad[seed % COUNT_OF(bad)]), &value));
}

static int significant_digits(const char *text) {
    int count = 0, zeros = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += is_digit(*text);
        zeros = *text == '0' ? zeros + 1 : *text == '.' ? zeros : 0;
    }
    return count - zeros;
}

static void printing_is_short_and_reads_back(uint64_t seed, Random *random) {
    char text[DOUBLE_SIZE + TEXT_PADDING], shorter[64];
    const double value = seed % 2 ? any_double(seed, random) : -any_double(seed, random);
    *put_double(text, value) = '\0';
    CHECK(strtod(text, NULL) == value);
    const int digits = significant_digits(text);
    snprintf(shorter, sizeof shorter, "%.*e", MAX(digits, 2) - 2, value);
    CHECK(digits < 2 || strtod(shorter, NULL) != value);
    Buffer plain = {0};
    buffer_add_plain_double(&plain, value);
    buffer_seal(&plain);
    CHECK(!strchr(plain.bytes, 'e') && strtod(plain.bytes, NULL) == value);
    buffer_release(&plain);
}

static void whole_numbers_match_printf(uint64_t seed, Random *random) {
    char text[TEXT_PADDING], expected[TEXT_PADDING];
    const uint64_t value = random_word(random) >> seed % 64;
    uint64_t read = 0;
    *put_unsigned(text, value) = '\0';
    snprintf(expected, sizeof expected, "%llu", (unsigned long long)value);
    CHECK(!strcmp(text, expected));
    CHECK(strlen(text) == 20 ? !parse_unsigned(text_of(text), &read)
                             : parse_unsigned(text_of(text), &read) && read == value);
}

int main(void) {
    for_seeds("reading matches strtod", 100000, reading_matches_strtod);
    for_seeds("spellings are as documented", 13, spellings_are_as_documented);
    for_seeds("printing is short and reads back", 100000, printing_is_short_and_reads_back);
    for_seeds("whole numbers match printf", 100000, whole_numbers_match_printf);
    return 0;
}
