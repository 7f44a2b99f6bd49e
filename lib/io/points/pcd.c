/* The Point Cloud Library's PCD, as text: lines of `KEY VALUES`, and after DATA a row a point. */
#include "io/points/formats.h"
#include "io/table/table.h"
#include "io/text/digits.h"

enum { MOST_VALUES_A_FIELD = 10000 };

bool is_pcd(const Source *source) {
    Text rest = source->text, line = next_line(&rest);
    if (text_is(text_next_word(&line), "VERSION"))
        line = next_line(&rest);
    else
        line = next_line(&(Text){source->text.bytes, source->text.size});
    return text_is(text_next_word(&line), "FIELDS") && strstr(rest.bytes, "\nDATA ");
}

/* A field with several values gives as many columns. */
static Buffer column_names(const Source *source, Text fields, Text counts) {
    Buffer names = {0};
    uint64_t total = 0;
    for (Text name; (name = text_next_word(&fields)).size;) {
        uint64_t count = 1;
        take_numbers(&counts, &count, 1);
        total += count;
        if (count > MOST_VALUES_A_FIELD || total > MAX_COLUMNS || name.size > 100)
            source_fail(source, name.bytes, "the field %s has too many values, or too long a name",
                        quoted(name).string);
        for (uint64_t i = 1; i <= count; i++)
            buffer_format(&names, count > 1 ? "%.*s_%u\n" : "%.*s\n", (int)name.size, name.bytes,
                          (unsigned)i);
    }
    return names;
}

void read_pcd(Source *source) {
    Text rest = source->text, fields = {rest.bytes, 0}, counts = fields, points = fields, line, key;
    do {
        line = next_line(&rest);
        key = text_next_word(&line);
        if (text_is(key, "FIELDS"))
            fields = line;
        else if (text_is(key, "COUNT"))
            counts = line;
        else if (text_is(key, "POINTS"))
            points = line;
    } while (key.size && !text_is(key, "DATA"));
    uint64_t count;
    if (!text_is(text_trimmed(line), "ascii") || !parse_unsigned(text_trimmed(points), &count))
        source_fail(source, line.bytes,
                    "a PCD file needs POINTS and DATA ascii; convert it with: "
                    "pcl_convert_pcd_ascii_binary FILE points.pcd 0 17");
    Buffer names = column_names(source, fields, counts);
    read_named_rows(source, rest, buffer_text(&names), points.bytes, count);
    buffer_release(&names);
}
