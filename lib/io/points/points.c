#include "io/points/points.h"

#include "base/memory.h"
#include "io/stream/sites.h"
#include "io/text/decimal.h"

#include <math.h>

enum { PART_SIZE = 4 << 20 };

/* A stretch of whole lines, and the rows that it gives. */
typedef struct {
    Text text;
    Buffer rows;
    Point *at;
    Index count, attribute_count;
    Text bad;
    const char *cause;
} Part;

static bool add_row(Part *part, Text line) {
    double value[2];
    RESERVE(part->at, part->count + 1U);
    for (int i = 0; i < 2; i++) {
        part->bad = text_next_word(&line);
        const bool parsed =
            part->bad.size && scan_double(part->bad.bytes, &value[i]) == text_end(part->bad);
        part->cause = !parsed               ? "is not a number"
                      : !isfinite(value[i]) ? "is too large for a double"
                                            : NULL;
        if (part->cause)
            return false;
        buffer_add(&part->rows, text_of(i ? " " : ""));
        buffer_add(&part->rows, part->bad);
    }
    Index attributes = 0;
    for (Text word; (word = text_next_word(&line)).size; attributes++) {
        buffer_add_char(&part->rows, '\t');
        buffer_add_escaped(&part->rows, word);
    }
    buffer_add_char(&part->rows, '\n');
    part->at[part->count++] = (Point){value[0], value[1]};
    part->cause = attributes == part->attribute_count
                      ? NULL
                      : "is in a row with another number of columns than the first";
    return !part->cause;
}

static void parse_part(void *context, size_t index) {
    Part *part = (Part *)context + index;
    buffer_room(&part->rows, part->text.size);
    for (Text rest = part->text; rest.size;) {
        const Text line = text_trimmed(text_cut(&rest, '\n'));
        if (line.size && !add_row(part, line))
            return;
    }
}

static Part *cut_into_parts(Text all, size_t *count) {
    Text rest = text_trimmed(all), first = text_trimmed(text_cut(&rest, '\n'));
    Index words = 0;
    while (text_next_word(&first).size)
        words++;
    Part *parts = NULL;
    for (*count = 0; all.size; all = rest) {
        rest = text_after(all, MIN(all.size, PART_SIZE));
        text_cut(&rest, '\n');
        PUSH(parts, *count,
             (Part){.text = text_between(all.bytes, rest.bytes),
                    .attribute_count = words - FIRST_ATTRIBUTE});
    }
    return parts;
}

static PointSet read_plain_rows(Input *input) {
    Buffer all = input_rest(input);
    size_t count;
    Part *parts = cut_into_parts(buffer_text(&all), &count);
    parallel_for(count, parse_part, parts);
    PointSet set = {0};
    for (Part *part = parts; part < parts + count; part++) {
        if (part->cause)
            fail_at(input->name, text_count(text_between(all.bytes, part->bad.bytes), '\n') + 1,
                    "%s %s", quoted(part->bad).string, part->cause);
        RESERVE(set.sites.at, (size_t)set.rows.count + part->count);
        if (part->count)
            memcpy(set.sites.at + set.rows.count, part->at, part->count * sizeof(Point));
        rows_add(&set.rows, part->rows, part->count);
        set.rows.attribute_count = part->attribute_count;
        release(part->at);
    }
    if (!set.rows.count)
        fail_at(input->name, 1, "the input is empty");
    set.sites.count = set.rows.count;
    release(parts);
    buffer_release(&all);
    return set;
}

PointSet read_point_set(Input *input) {
    if (!is_stream(input))
        return read_plain_rows(input);
    Reader reader = reader_open(input, POINT_KINDS);
    const Sites sites = read_sites(&reader, true);
    reader_skip_to_end(&reader);
    return (PointSet){reader.rows, sites};
}
