#include "base/threads.h"
#include "io/kinds/wspd.h"
#include "io/points/points.h"
#include "io/stream/row_chunks.h"
#include "io/text/decimal.h"
#include "io/text/fixed_point.h"
#include "support.h"

#include <sched.h>

#include <math.h>
#include <stdio.h>

#define PICK(random, array) (array)[random_below(random, COUNT_OF(array))]

static PointSet read_bytes(Buffer bytes, PointOptions options) {
    Input input = input_of_buffer("t", bytes);
    PointSet set = read_point_file(&input, options);
    input_close(&input);
    buffer_seal(&set.warnings);
    return set;
}

static void set_release(PointSet *set) {
    rows_release(&set->rows);
    sites_release(&set->sites);
    buffer_release(&set->warnings);
    buffer_release(&set->reading);
}

typedef struct {
    Buffer text;
    char delimiter;
    bool name_first;
    Index points, invalid;
} MadeTable;

static void add_line(MadeTable *table, const char *name, const char *x, const char *y) {
    const char d = table->delimiter;
    if (table->name_first)
        buffer_format(&table->text, "%s%c%s%c%s\n", name, d, x, d, y);
    else
        buffer_format(&table->text, "%s%c%s%c%s\n", x, d, y, d, name);
}

/* Point i has x = i + 0.5. The first is harmless, so that there is a table to be found. */
static void add_random_line(MadeTable *table, Random *random) {
    static const char *const names[] = {"\"Big", "Ford", "\"", "12\"",    "% Arabica", "# of piers",
                                        "#7",    "//a",  ">5", "\"a b\"", "-",         "Point (n)"};
    static const char *const fillers[] = {"", "# a remark", "% \"another", "> segment"};
    const uint64_t choice = table->points ? random_below(random, 8) : 7;
    const bool must_close = table->delimiter != '\t'; /* or the file is refused */
    const char *name = names[must_close + random_below(random, COUNT_OF(names) - must_close)];
    char x[32];
    snprintf(x, sizeof x, "%u.5", table->points);
    if (choice == 0)
        buffer_format(&table->text, "%s\n", PICK(random, fillers));
    else if (choice == 1)
        add_line(table, "Lost", "NA", "3.25");
    else
        add_line(table, table->points ? name : "Well", x, "3.25");
    table->invalid += choice == 1;
    table->points += choice > 1;
}

/* Every line is a point, the header, blank, a plain comment, or counted in a warning. */
static void no_line_of_a_table_is_lost(uint64_t seed, Random *random) {
    MadeTable table = {.delimiter = "\t;|"[seed % 3], .name_first = seed / 3 % 2};
    const bool titled = seed / 6 % 2;
    buffer_add_string(&table.text, titled ? "Gauges\n" : "");
    add_line(&table, "name", "x", "y");
    for (uint64_t lines = 1 + random_below(random, 25); lines; lines--)
        add_random_line(&table, random);
    PointSet set = read_bytes(table.text, (PointOptions){.skip_invalid = true});
    char counted[48];
    snprintf(counted, sizeof counted, "skipped %u invalid", table.invalid);
    CHECK(set.rows.count == table.points);
    for (Index row = 0; row < table.points; row++)
        CHECK(same_point(set.sites.at[row], (Point){row + 0.5, 3.25}));
    CHECK(!table.invalid || strstr(set.warnings.bytes, counted));
    CHECK(!titled || strstr(set.warnings.bytes, "title"));
    set_release(&set);
}

static void put_at(Buffer *bytes, size_t offset, size_t size, uint64_t value) {
    for (size_t i = 0; i < size; i++)
        bytes->bytes[offset + i] = (char)(value >> 8 * i & 0xff);
}

static void add_zeros(Buffer *bytes, size_t count) {
    memset(buffer_room(bytes, count), 0, count);
    bytes->size += count;
}

static Buffer las_header(unsigned minor, unsigned format, size_t record_size, Index count) {
    const size_t size = minor == 4 ? 375 : minor == 3 ? 235 : 227;
    Buffer bytes = {0};
    buffer_add_string(&bytes, "LASF");
    add_zeros(&bytes, size - 2); /* two bytes lie between the header and the points */
    put_at(&bytes, 24, 2, 1 | minor << 8);
    put_at(&bytes, 94, 2, size);
    put_at(&bytes, 96, 4, size + 2);
    put_at(&bytes, 104, 1, format);
    put_at(&bytes, 105, 2, record_size);
    put_at(&bytes, minor == 4 ? 247 : 107, 4, count);
    for (size_t axis = 0; axis < 3; axis++)
        put_at(&bytes, 131 + 8 * axis, 8, bits_of(0.01));
    put_at(&bytes, 155, 8, bits_of(637000));
    return bytes;
}

static void every_las_format_is_read(uint64_t seed, Random *random) {
    static const size_t sizes[] = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
    const unsigned format = (unsigned)(seed % COUNT_OF(sizes)),
                   minor = format > 5 ? 4 : (unsigned)random_below(random, 5);
    const size_t size = sizes[format] + (size_t)random_below(random, 3);
    Buffer bytes = las_header(minor, format, size, 3);
    for (size_t i = 0, start = bytes.size; i < 3; i++, start += size) {
        add_zeros(&bytes, size);
        put_at(&bytes, start, 4, 1224 + i);
        put_at(&bytes, start + 4, 4, (uint32_t)-5);
        put_at(&bytes, start + 8, 4, 43100);
        put_at(&bytes, start + 12, 2, 60000);
        put_at(&bytes, start + 14, 1, format > 5 ? 0xa9 : 0x2b);
        put_at(&bytes, start + (format > 5 ? 16 : 15), 1, format > 5 ? 70 : minor ? 0x66 : 6);
    }
    PointSet set = read_bytes(bytes, (PointOptions){0});
    CHECK(set.rows.count == 3 && same_point(set.sites.at[2], (Point){637012.26, -0.05}));
    CHECK(text_starts_with(buffer_text(&set.rows.blocks[0].text),
                           format > 5 ? "637012.24 -0.05\t431\t70\t60000\t9\t"
                                      : "637012.24 -0.05\t431\t6\t60000\t3\t"));
    set_release(&set);
}

/* Powers of two have short, exact decimals, so doubles can say what the sum is. */
static void fixed_point_sums_are_exact(uint64_t seed, Random *random) {
    const double scale = ldexp(seed % 2 ? 1 : -1, -(int)random_below(random, 18)),
                 offset = (double)random_below(random, 4000000) / 4 - 500000;
    const int32_t count = (int32_t)((int64_t)random_below(random, 1U << 31) - (1 << 30)) /
                          (1 << random_below(random, 31));
    FixedPoint fixed;
    char text[2 * FIXED_SIZE];
    double value, parsed;
    CHECK(fixed_point_of(scale, offset, &fixed));
    const char *end = put_fixed_point(text, &fixed, count, &value);
    CHECK(parse_double(text_between(text, end), &parsed) && parsed == value &&
          value == count * scale + offset);
    const Text printed = text_between(text, end);
    CHECK(!memchr(text, '.', printed.size) || (end[-1] != '0' && end[-1] != '.'));
}

typedef struct {
    bool has_company; /* of another thread */
    atomic_bool is_overtaken;
    uint64_t refused_line;
} BadRows;

/* Every section has a bad second row. The first is not found until a later one has been. */
static size_t parse_overtaken(void *context, Chunk chunk, size_t first) {
    BadRows *rows = context;
    (void)chunk;
    while (!first && rows->has_company && !rows->is_overtaken)
        sched_yield();
    rows->is_overtaken = true;
    return 1;
}

static void note_refusal(void *context, const Reader *reader, uint64_t row, Text line) {
    CHECK(text_is(line, "first"));
    ((BadRows *)context)->refused_line = reader->places[reader->place_count - 1].line + 1 + row;
}

static void the_first_bad_row_is_refused(uint64_t seed, Random *random) {
    (void)seed, (void)random;
    Buffer text = {0};
    buffer_add_string(&text, "pairs 2\n0 1\nfirst\npairs 2\n0 2\nsecond\nend\n");
    Input input = input_of_buffer("test", text);
    Reader reader = {.input = &input, .schema = &wspd_kind.schema};
    BadRows rows = {.has_company = threads_count() > 1};
    reader_require(&reader, "pairs");
    parse_rows(&reader, 1 << 20, (RowParser){parse_overtaken, note_refusal, NULL, &rows, true});
    CHECK(rows.refused_line == 3);
    release(reader.places);
    input_close(&input);
}

int main(void) {
    for_seeds("the first bad row is refused", 30, the_first_bad_row_is_refused);
    for_seeds("no line of a table is lost", 3000, no_line_of_a_table_is_lost);
    for_seeds("every LAS format is read", 110, every_las_format_is_read);
    for_seeds("fixed-point sums are exact", 20000, fixed_point_sums_are_exact);
    return 0;
}
