/* Tables under a preamble that counts their rows: Qhull's input, Triangle's .node, TSPLIB. */
#include "base/memory.h"
#include "io/points/formats.h"
#include "io/table/names.h"
#include "io/table/table.h"
#include "io/text/digits.h"

enum { PREAMBLE_LINES = 100, MOST_QHULL_DIMENSIONS = 99 };

/* How many rows, from the first on, are numbered consecutively from `least` or 1. */
static uint64_t numbered_rows(Text body, uint64_t least, bool *all) {
    uint64_t count = 0, first = 0, number = 0;
    Text line;
    for (; (line = next_line(&body)).size; count++) {
        Text rest = line;
        if (!take_numbers(&rest, &number, 1) ||
            (count ? number != first + count : number > 1 || number < least))
            break;
        first = count ? first : number;
    }
    *all = !line.size;
    return count;
}

/* Rows of `width` fields between blanks. */
static Layout plain_layout(Text body, Column x, Column y, Index width) {
    return (Layout){.delimiter = ' ',
                    .decimal = '.',
                    .x = x,
                    .y = y,
                    .ignored = NO_INDEX,
                    .width = width,
                    .spare_width = width,
                    .required = width,
                    .header = text_of(""),
                    .body = body,
                    .may_skip = true};
}

static void convert_counted(Source *source, Layout layout, const char *count_place, uint64_t count,
                            const char *advice) {
    convert_rows(source, layout);
    const uint64_t found = source->set.rows.count + source->skipped;
    if (found != count)
        source_fail(source, count_place, "this line counts %llu points, but %llu follow%s",
                    (unsigned long long)count, (unsigned long long)found, advice);
}

void read_named_rows(Source *source, Text body, Text names, const char *count_place,
                     uint64_t count) {
    Field *fields = NEW(Field, 0);
    Index width = 0;
    while (names.size)
        PUSH(fields, width, (Field){text_cut(&names, '\n'), false});
    Layout layout = plain_layout(body, find_name(fields, width, text_of("x")),
                                 find_name(fields, width, text_of("y")), width);
    if (MAX(layout.x, layout.y) == NO_INDEX)
        source_fail(source, source->text.bytes, "the header has no fields named x and y");
    layout.names = fields;
    convert_counted(source, layout, count_place, count, "");
    release(fields);
}

/* A first field that is an id is kept only if the rows are not simply numbered from `least_id`
 * or 1. */
typedef struct {
    Index width;
    bool has_id, has_marker;
    uint64_t least_id;
} RowShape;

static void read_counted(Source *source, Text body, RowShape shape, const char *count_place,
                         uint64_t count) {
    bool consecutive = true;
    if (shape.has_id)
        numbered_rows(body, shape.least_id, &consecutive);
    Layout layout = plain_layout(body, shape.has_id, shape.has_id + 1U, shape.width);
    layout.ignored = shape.has_id && consecutive ? 0 : NO_INDEX;
    convert_counted(source, layout, count_place, count,
                    "; if the file is a plain table, use --from table");
    Columns *columns = &source->set.rows.columns;
    for (Column column = FIRST_ATTRIBUTE;
         (shape.has_marker || !consecutive) && column < columns->count; column++) {
        const bool is_id = column == FIRST_ATTRIBUTE && !consecutive,
                   is_marker = shape.has_marker && column + 1 == columns->count;
        columns->of[column].name = is_id || is_marker ? formatted("%s", is_id ? "id" : "marker")
                                                      : default_column_name(column);
        columns->are_named = true;
    }
}

static uint64_t count_rows(Text body) {
    uint64_t count = 0;
    while (next_line(&body).size)
        count++;
    return count;
}

typedef struct {
    uint64_t dimension, count;
    bool on_one_line;
    const char *count_place;
    Text body;
} QhullPreamble;

static bool is_remark(Text rest) {
    return !rest.size || is_letter(*rest.bytes) || *rest.bytes == '/' ||
           text_starts_with(rest, "./");
}

/* The dimension and the count, on one line or two, perhaps with a remark that starts with a word.
 * Qhull also takes the count first. */
static bool read_qhull_preamble(const Source *source, QhullPreamble *preamble) {
    Text rest = source->text, first = next_line(&rest);
    uint64_t numbers[2];
    const char *places[] = {first.bytes, first.bytes};
    const size_t given = take_numbers(&first, numbers, 2);
    if (!given || !is_remark(first))
        return false;
    if (given == 1) {
        Text second = next_line(&rest);
        places[1] = second.bytes;
        if (!take_numbers(&second, &numbers[1], 1) || second.size)
            return false;
    }
    const Index width = count_words(next_line(&(Text){rest.bytes, rest.size}));
    const bool swapped = numbers[0] > numbers[1] && numbers[1] == width;
    *preamble =
        (QhullPreamble){numbers[swapped], numbers[!swapped], given == 2, places[!swapped], rest};
    return preamble->dimension >= 1 && preamble->dimension <= MOST_QHULL_DIMENSIONS;
}

static bool fits_one_line_preamble(const QhullPreamble *preamble) {
    Text rest = preamble->body;
    return preamble->on_one_line && preamble->count >= 3 &&
           count_words(next_line(&rest)) == preamble->dimension && preamble->count <= rest.size &&
           count_rows(preamble->body) == preamble->count;
}

/* Two numbers on one line would do as a point, and among whole numbers they stay one. */
bool is_qhull(const Source *source) {
    QhullPreamble preamble;
    if (!read_qhull_preamble(source, &preamble) || preamble.dimension < 2)
        return false;
    if (!preamble.on_one_line)
        return count_words(next_line(&preamble.body)) != 1;
    return fits_one_line_preamble(&preamble) &&
           (preamble.dimension > 2 || memchr(preamble.body.bytes, '.', preamble.body.size));
}

void refuse_doubtful_preamble(const Source *source) {
    QhullPreamble preamble;
    if (source->options.format == FORMAT_AUTO && read_qhull_preamble(source, &preamble) &&
        fits_one_line_preamble(&preamble))
        source_fail(source, preamble.count_place,
                    "if this line is a point, use --from table; if it is the dimension and the "
                    "count, --from qhull");
}

void read_qhull(Source *source) {
    QhullPreamble preamble;
    if (!read_qhull_preamble(source, &preamble))
        source_fail(source, source->text.bytes,
                    "Qhull input starts with the dimension and the number of points");
    if (preamble.dimension != 2 && (preamble.dimension < 2 || !source->options.dimensions))
        source_fail(source, source->text.bytes,
                    "this is %u-D Qhull input, so say with --dimensions how many coordinates "
                    "count; 2 takes x and y",
                    (unsigned)preamble.dimension);
    if (preamble.on_one_line && source->options.format == FORMAT_AUTO)
        source_warn(source, preamble.count_place,
                    "this line is taken for Qhull's dimension and count; if it is a point, use "
                    "--from table");
    read_counted(source, preamble.body, (RowShape){.width = (Index)preamble.dimension},
                 preamble.count_place, preamble.count);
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
    *preamble = (NodePreamble){.count = numbers[0],
                               .dimension = numbers[1],
                               .attributes = numbers[2],
                               .markers = numbers[3],
                               .line = first,
                               .body = rest};
    return (!line.size || (given == 4 && is_letter(*line.bytes))) &&
                   (numbers[1] == 2 || numbers[1] == 3) && numbers[2] < MAX_COLUMNS - 5 &&
                   numbers[3] <= 1
               ? given
               : 0;
}

static Index node_width(const NodePreamble *preamble) {
    return (Index)(1 + preamble->dimension + preamble->attributes + preamble->markers);
}

bool is_node(const Source *source) {
    NodePreamble preamble;
    const size_t given = read_node_preamble(source, &preamble);
    Text rest = preamble.body, first = next_line(&rest);
    bool all;
    if (!given)
        return false;
    if (count_words(first) != node_width(&preamble)) /* only true numbering can make up for that */
        return given > 1 && preamble.count >= 3 && count_words(first) >= 3 &&
               numbered_rows(preamble.body, 0, &all) == preamble.count && all;
    if (given > 1 && given != node_width(&preamble))
        return true;
    /* The first line would do as a row, or as a mere count. Only numbered rows say otherwise,
     * unless it is the first of them. */
    uint64_t first_id = 0;
    const uint64_t numbered = numbered_rows(preamble.body, 0, &all);
    take_numbers(&first, &first_id, 1);
    return all && numbered >= 3 && preamble.count + 1 != first_id &&
           (given == 4 || numbered == preamble.count);
}

void read_node(Source *source) {
    NodePreamble preamble;
    if (!read_node_preamble(source, &preamble))
        source_fail(source, preamble.line.bytes,
                    "a .node file starts with 'POINTS 2 ATTRIBUTES MARKERS'");
    if (preamble.dimension != 2)
        source_fail(source, preamble.line.bytes,
                    "this is an .ele file or a 3-D .node file, and only 2-D is read; take x and y "
                    "with: awk 'NR > "
                    "1 { print $2, $3, $4 }' FILE");
    const Index declared = node_width(&preamble),
                found = count_words(next_line(&(Text){preamble.body.bytes, preamble.body.size})),
                width = found >= 3 && found < MAX_COLUMNS ? found : declared;
    if (width != declared)
        source_warn(source, preamble.line.bytes,
                    "this line of a .node file declares %u columns, but its rows are read with the "
                    "%u that they have; if it is a point, use --from table",
                    declared, width);
    read_counted(source, preamble.body,
                 (RowShape){width, true, preamble.markers && width == declared, 0},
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
    Text rest = body;
    const bool has_z = count_words(next_line(&rest)) > 3;
    if (metric.bytes && !source->options.planar && !is_among(metric, "EUC_2D CEIL_2D") &&
        !(is_among(metric, "EUC_3D") && source->options.dimensions))
        source_fail(source, metric.bytes,
                    "the weights are %s, which are not plane distances; to measure in x and y all "
                    "the same, use --planar%s",
                    quoted(metric).string, has_z ? ", or in space --dimensions 3" : "");
    read_counted(source, body, (RowShape){3U + has_z, true, false, 1}, dimension.bytes, count);
}
