/* Wavefront's OBJ: the lines that start with v are the points. */
#include "io/points/collector.h"
#include "io/points/formats.h"
#include "io/text/digits.h"

enum { PEEKED_LINES = 200 };

static const char keywords[] = "v vt vn vp f l p o g s mtllib usemtl";

/* A file of nothing but v lines reads as well as a table, whose first column is a label. */
bool is_obj(const Source *source) {
    Text rest = source->text;
    bool only_vertices = true;
    for (size_t i = 0; rest.size && (i < PEEKED_LINES || only_vertices); i++) {
        Text line = next_line(&rest);
        const Text word = text_next_word(&line);
        if (word.size && (!is_among(word, keywords) || *word.bytes < 'a'))
            return false;
        only_vertices &= !word.size || text_is(word, "v");
    }
    Text line;
    rest = source->text;
    do
        line = next_line(&rest);
    while (line.size && !text_is(text_next_word(&line), "v"));
    return count_words(line) >= 2 && !is_letter(*text_next_word(&line).bytes) &&
           (!only_vertices || text_starts_with(source->text, "# crs "));
}

/* Six numbers end in a colour, four in a weight. */
static void read_vertex(Collector *collector, Text line) {
    static const char *const colours[] = {"red", "green", "blue", "alpha"};
    const char *place = line.bytes;
    Position position = {0};
    for (size_t axis = 0; axis <= ORDINATE_Z; axis++)
        position.ordinates[axis] = text_next_word(&line);
    const Index more = count_words(line);
    collector_forget(collector);
    for (Index i = 0; i < MIN(more, COUNT_OF(colours)); i++)
        collector_set(collector, place, text_of(more == 1 ? "w" : colours[i]),
                      text_next_word(&line), false);
    collector_add(collector, place, &position);
}

/* The greatest vertex number of a face or line; those that count backwards cannot be too great. */
static uint64_t greatest_corner(Text line) {
    uint64_t greatest = 0, number;
    for (Text word; (word = text_next_word(&line)).size;)
        if (parse_unsigned(text_cut(&word, '/'), &number))
            greatest = MAX(greatest, number);
    return greatest;
}

void read_obj(Source *source) {
    Collector collector = {.source = source};
    Text rest = source->text, first = rest, furthest = {rest.bytes, 0};
    uint64_t greatest = 0;
    if (text_starts_with(first, "# "))
        source_read_crs_remark(source, text_after(text_cut(&first, '\n'), 2));
    for (Text line; (line = next_line(&rest)).size;) {
        const Text whole = line, word = text_next_word(&line);
        const uint64_t corner = is_among(word, "f l p") ? greatest_corner(line) : 0;
        if (text_is(word, "v"))
            read_vertex(&collector, line);
        furthest = corner > greatest ? whole : furthest;
        greatest = MAX(greatest, corner);
    }
    if (greatest > collector.count + source->skipped)
        source_fail(source, furthest.bytes,
                    "%s needs more than the %llu vertices that there are; the OBJ file is cut "
                    "short, or is a table for --from table",
                    quoted(furthest).string, (unsigned long long)collector.count + source->skipped);
    collector_finish(&collector);
    source->set.rows.columns.file.has_faces = greatest > 0;
}
