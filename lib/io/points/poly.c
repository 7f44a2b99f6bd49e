/* Triangle's .poly: a .node file, then segments, holes and perhaps regions, each under a count. */
#include "base/memory.h"
#include "io/points/formats.h"
#include "io/source/source.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>
#include <unistd.h>

/* Reads up to `most` counts from the next line, and returns how many. Words may follow them. */
static size_t take_counts(Text *rest, uint64_t *counts, size_t most) {
    Text line = next_line(rest);
    const size_t given = take_numbers(&line, counts, most);
    return !line.size || is_letter(*line.bytes) ? given : 0;
}

/* Moves past the vertices, and sets the number of the first. False if they are not as counted. */
static bool skip_vertices(Text *rest, uint64_t *count, uint64_t *first) {
    uint64_t numbers[4] = {0};
    if (take_counts(rest, numbers, 4) < 2 || numbers[1] != 2 || numbers[3] > 1)
        return false;
    *count = numbers[0];
    *first = 1;
    for (uint64_t i = 0, number; i < *count; i++) {
        Text line = next_line(rest);
        if (count_words(line) < 3 || !take_numbers(&line, &number, 1) ||
            (i ? number != *first + i : number > 1))
            return false;
        *first = i ? *first : number;
    }
    return true;
}

bool is_poly(const Source *source) {
    Text rest = source->text;
    uint64_t count, first, numbers[2] = {0};
    if (!skip_vertices(&rest, &count, &first))
        return false;
    return take_counts(&rest, numbers, 2) && numbers[1] <= 1 &&
           (count >= 3 ||
            count_words(next_line(&(Text){source->text.bytes, source->text.size})) == 4) &&
           (count || count_words(next_line(&rest)) >= 3);
}

static double take_number(const Source *source, Text *line, const char *what) {
    const Text word = text_next_word(line);
    double value;
    if (!parse_double(word, &value) || !isfinite(value))
        source_fail(source, word.bytes, "expected %s but got %s", what,
                    word.size ? quoted(word).string : "nothing");
    return value;
}

static void read_poly_segments(Source *source, Text *rest, uint64_t vertices, uint64_t first) {
    PointSet *set = &source->set;
    Text line = next_line(&(Text){rest->bytes, rest->size});
    uint64_t head[2] = {0};
    if (!take_counts(rest, head, 2))
        source_fail(source, line.bytes, "expected 'SEGMENTS MARKERS' after the vertices");
    for (uint64_t i = 0, ends[3]; i < head[0]; i++) {
        line = next_line(rest);
        if (take_numbers(&line, ends, 3) < 3)
            source_fail(source, line.bytes, "expected 'NUMBER FROM TO' for segment %llu of %llu",
                        (unsigned long long)i + 1, (unsigned long long)head[0]);
        if (ends[1] - first >= vertices || ends[2] - first >= vertices)
            source_fail(source, line.bytes, "this segment ends at a vertex that is not listed");
        PUSH(set->sides.edges, set->sides.count,
             (Edge){(Index)(ends[1] - first), (Index)(ends[2] - first)});
        if (head[1])
            RESERVE(set->markers, i + 1)
        [i] = line.size ? take_number(source, &line, "a marker") : 0;
    }
}

/* The count of the holes or the regions, which may be left out at the end. */
static uint64_t take_count(const Source *source, Text *rest, const char *what) {
    const Text line = next_line(&(Text){rest->bytes, rest->size});
    uint64_t count = 0;
    if (!take_counts(rest, &count, 1) && line.size)
        source_fail(source, line.bytes, "expected the number of %s", what);
    return count;
}

/* Reads 'NUMBER X Y'. */
static Point take_place(const Source *source, Text *line, const char *what) {
    take_number(source, line, what);
    const double x = take_number(source, line, "an x");
    return (Point){x, take_number(source, line, "a y")};
}

static void read_poly_holes(Source *source, Text *rest) {
    for (uint64_t left = take_count(source, rest, "holes after the segments"); left; left--) {
        Text line = next_line(rest);
        const Point hole = take_place(source, &line, "a hole");
        PUSH(source->set.holes, source->set.hole_count, hole);
    }
}

/* As in Triangle, a lone number is both the attribute and the area, and an area of 0 or less is no
 * limit. */
static void read_poly_regions(Source *source, Text *rest) {
    PointSet *set = &source->set;
    for (uint64_t left = take_count(source, rest, "regions after the holes"); left; left--) {
        Text line = next_line(rest);
        const Point seed = take_place(source, &line, "a region");
        const double attribute = take_number(source, &line, "a region's attribute"),
                     area = text_trimmed(line).size ? take_number(source, &line, "an area")
                                                    : attribute;
        RESERVE(set->material_seeds, set->material_count + 1U)[set->material_count] = seed;
        PUSH(set->materials, set->material_count, (Material){attribute, MAX(area, 0)});
    }
}

/* They are read from a copy without the remarks, whose lines are the same. */
static void read_vertices(Source *source, const char *name, Text lines) {
    Source nodes = {.name = name, .set = source->set};
    Buffer bare = {0};
    for (; lines.size; buffer_add_char(&bare, '\n')) {
        Text line = text_cut(&lines, '\n');
        buffer_add(&bare, text_cut(&line, '#'));
    }
    buffer_seal(&bare);
    nodes.text = buffer_text(&bare);
    read_node(&nodes);
    source->set = nodes.set;
    buffer_release(&bare);
}

/* A .poly file without vertices leaves them to the .node file of its name. */
static void read_vertices_beside(Source *source, uint64_t *count, uint64_t *first) {
    const char *ending = strrchr(source->name, '.');
    char *path = formatted("%.*s.node", ending ? (int)(ending - source->name) : 0, source->name);
    if (!ending || access(path, F_OK) != 0)
        source_fail(source, source->text.bytes,
                    "the vertices are in a .node file; name the .poly file with that beside it, or "
                    "put that in place of this line");
    Input input = input_open(path);
    Buffer text = load_text(&input, source->options.encoding);
    read_vertices(source, path, buffer_text(&text));
    if (!skip_vertices((Text[]){buffer_text(&text)}, count, first))
        fail_at(path, 1, "the vertices of a .poly file must be numbered from 0 or 1");
    input_close(&input);
    buffer_release(&text);
    release(path);
}

void read_poly(Source *source) {
    Text rest = source->text;
    uint64_t count, first;
    if (!skip_vertices(&rest, &count, &first))
        source_fail(
            source, source->text.bytes,
            "a .poly file starts with 'POINTS 2 ATTRIBUTES MARKERS', and that many vertices, "
            "numbered from 0 or 1");
    if (count)
        read_vertices(source, source->name, text_between(source->text.bytes, rest.bytes));
    else
        read_vertices_beside(source, &count, &first);
    read_poly_segments(source, &rest, count, first);
    read_poly_holes(source, &rest);
    if (source->options.with_shapes)
        read_poly_regions(source, &rest);
    source->set.is_poly = true;
}
