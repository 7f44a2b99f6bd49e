/* Tables under a preamble that counts their rows: Qhull's input, Triangle's .node, TSPLIB. */
#include "io/points/table.h"
#include "io/text/digits.h"

enum { PREAMBLE_LINES = 100, MOST_DIMENSIONS = 99 };

static Index count_words(Text line) {
    Index count = 0;
    while (text_next_word(&line).size)
        count++;
    return count;
}

/* How many rows, from the first on, are numbered consecutively from 0 or 1. */
static uint64_t numbered_rows(Text body, bool *all) {
    uint64_t count = 0, first = 0, number = 0;
    Text line;
    for (; (line = next_line(&body)).size; count++) {
        Text rest = line;
        if (!take_numbers(&rest, &number, 1) || (count ? number != first + count : number > 1))
            break;
        first = count ? first : number;
    }
    *all = !line.size;
    return count;
}

/* Rows of `width` fields. Any first one is an id, which is kept only if it says more than the row.
 */
static void read_counted(Source *source, Text body, bool has_id, Index width, bool has_marker,
                         const char *count_place, uint64_t count) {
    bool consecutive = true;
    if (has_id)
        numbered_rows(body, &consecutive);
    Layout layout = {.delimiter = ' ',
                     .decimal = '.',
                     .x = has_id,
                     .y = has_id + 1U,
                     .ignored = has_id && consecutive ? 0 : NO_INDEX,
                     .width = width,
                     .spare_width = width,
                     .required = width,
                     .header = text_of(""),
                     .body = body};
    convert_rows(source, layout);
    Rows *rows = &source->set.rows;
    if (rows->count + source->skipped != count)
        source_fail(source, count_place,
                    "this line counts %llu points, but %llu follow; if the file is a plain table, "
                    "use --from table",
                    (unsigned long long)count, (unsigned long long)rows->count + source->skipped);
    for (Index i = 0; (has_marker || !consecutive) && i < rows->attribute_count; i++) {
        if (i == 0 && !consecutive)
            buffer_add_string(&rows->names, "id");
        else if (has_marker && i + 1 == rows->attribute_count)
            buffer_add_string(&rows->names, "marker");
        else
            add_default_name(&rows->names, FIRST_ATTRIBUTE + i);
        buffer_add_char(&rows->names, '\n');
    }
}

/* The dimension, perhaps with a remark that starts with a word; then the count, alone on its line.
 */
static bool read_qhull_preamble(Text *rest, uint64_t *dimension, uint64_t *count,
                                Text *count_line) {
    Text first = next_line(rest), second = *count_line = next_line(rest);
    return take_numbers(&first, dimension, 1) && *dimension >= 1 && *dimension <= MOST_DIMENSIONS &&
           (!first.size || is_letter(*first.bytes) || *first.bytes == '/' ||
            text_starts_with(first, "./")) &&
           take_numbers(&second, count, 1) && !second.size;
}

bool is_qhull(const Source *source) {
    Text rest = source->text, count_line;
    uint64_t dimension, count;
    return read_qhull_preamble(&rest, &dimension, &count, &count_line) && dimension > 1 &&
           count_words(next_line(&rest)) != 1;
}

void read_qhull(Source *source) {
    Text rest = source->text, count_line;
    uint64_t dimension, count;
    if (!read_qhull_preamble(&rest, &dimension, &count, &count_line))
        source_fail(
            source, source->text.bytes,
            "Qhull input starts with a line for the dimension and one for the number of points");
    if (dimension != 2)
        source_fail(source, source->text.bytes,
                    "this is %u-D Qhull input, and only 2-D is read; make it with rbox D2, or take "
                    "x and y with: tail -n +3 FILE",
                    (unsigned)dimension);
    read_counted(source, rest, false, 2, false, count_line.bytes, count);
}

typedef struct {
    uint64_t count, dimension, attributes, markers;
    Text line, body;
} NodePreamble;

/* Triangle lets the last numbers be left out. Returns how many there are, or 0. */
static size_t read_node_preamble(const Source *source, NodePreamble *preamble) {
    Text rest = source->text;
    const Text first = next_line(&rest);
    Text line = first;
    uint64_t numbers[4] = {0, 2, 0, 0};
    const size_t given = take_numbers(&line, numbers, 4);
    *preamble = (NodePreamble){numbers[0], numbers[1], numbers[2], numbers[3], first, rest};
    return !line.size && (numbers[1] == 2 || numbers[1] == 3) && numbers[2] < MAX_COLUMNS - 5 &&
                   numbers[3] <= 1
               ? given
               : 0;
}

static Index node_width(const NodePreamble *preamble) {
    return (Index)(1 + preamble->dimension + preamble->attributes + preamble->markers);
}

bool is_node(const Source *source) {
    NodePreamble preamble;
    if (read_node_preamble(source, &preamble) != 4)
        return false;
    Text rest = preamble.body;
    if (count_words(next_line(&rest)) != node_width(&preamble))
        return false;
    if (node_width(&preamble) != 4)
        return true;
    /* The first line would do as a row: only a count that fits, or numbered rows, say otherwise. */
    bool all;
    const uint64_t numbered = numbered_rows(preamble.body, &all);
    return all && (numbered == preamble.count ? numbered >= 3
                                              : numbered >= 3 && preamble.count > numbered);
}

void read_node(Source *source) {
    NodePreamble preamble;
    if (!read_node_preamble(source, &preamble))
        source_fail(source, preamble.line.bytes,
                    "a .node file starts with 'POINTS 2 ATTRIBUTES MARKERS'");
    if (preamble.dimension != 2)
        source_fail(source, preamble.line.bytes,
                    "this is a 3-D .node file, and only 2-D is read; take x and y with: awk 'NR > "
                    "1 { print $2, $3, $4 }' FILE");
    read_counted(source, preamble.body, true, node_width(&preamble), preamble.markers,
                 preamble.line.bytes, preamble.count);
}

/* The value of a line `KEY : value` in the first lines; its bytes are NULL if there is none. */
static Text tsplib_value(Text rest, const char *key) {
    for (int i = 0; i < PREAMBLE_LINES && rest.size; i++) {
        Text value = next_line(&rest);
        if (text_is(text_trimmed(text_cut(&value, ':')), key))
            return text_trimmed(value);
    }
    return (Text){0};
}

bool is_tsplib(const Source *source) {
    return tsplib_value(source->text, "NODE_COORD_SECTION").bytes ||
           (tsplib_value(source->text, "DIMENSION").bytes &&
            tsplib_value(source->text, "EDGE_WEIGHT_TYPE").bytes);
}

/* The rows under a keyword, up to the next. */
static Text tsplib_section(const Source *source, const char *keyword) {
    Text rest = source->text, line;
    do
        line = next_line(&rest);
    while (line.size && !text_starts_with(line, keyword));
    const char *start = rest.bytes;
    do
        line = next_line(&rest);
    while (line.size && !is_letter(*line.bytes));
    while (line.bytes > start && line.size && line.bytes[-1] != '\n')
        line.bytes--;
    return text_between(start, line.bytes);
}

void read_tsplib(Source *source) {
    const Text dimension = tsplib_value(source->text, "DIMENSION"),
               metric = tsplib_value(source->text, "EDGE_WEIGHT_TYPE");
    Text body = tsplib_section(source, "NODE_COORD_SECTION");
    if (!body.size)
        body = tsplib_section(source, "DISPLAY_DATA_SECTION");
    uint64_t count;
    if (!body.size || !dimension.bytes || !parse_unsigned(dimension, &count))
        source_fail(source, source->text.bytes,
                    "a TSPLIB file needs a DIMENSION and a NODE_COORD_SECTION to give points");
    if (metric.bytes && is_among(metric, "GEO GEOM"))
        source_warn(source, metric.bytes,
                    "latitude and longitude are treated as plane coordinates, x and y");
    Text rest = body;
    read_counted(source, body, true, count_words(next_line(&rest)) > 3 ? 4 : 3, false,
                 dimension.bytes, count);
}
