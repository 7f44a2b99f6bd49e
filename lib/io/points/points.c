#include "io/points/points.h"

#include "io/points/formats.h"
#include "io/stream/reader.h"
#include "io/table/table.h"

/* Tried in this order; what none of them claims is a table. */
static const struct {
    PointFormat format;
    bool (*claims)(const Source *);
    void (*read)(Source *);
} readers[] = {
    {FORMAT_JSON, is_json, read_json},       {FORMAT_OFF, is_off, read_off},
    {FORMAT_PLY, is_ply, read_ply},          {FORMAT_PCD, is_pcd, read_pcd},
    {FORMAT_OBJ, is_obj, read_obj},          {FORMAT_WKT, is_wkt, read_wkt},
    {FORMAT_TSPLIB, is_tsplib, read_tsplib}, {FORMAT_POLY, is_poly, read_poly},
    {FORMAT_QHULL, is_qhull, read_qhull},    {FORMAT_NODE, is_node, read_node},
};

#define FORMAT_NAME(constant, name) [FORMAT_##constant] = (name),

static void start_format(Source *source, PointFormat format) {
    static const char *const names[] = {EACH_FORMAT(FORMAT_NAME)};
    if (chooses_x_and_y(&source->options) && format != FORMAT_JSON && format != FORMAT_NPY)
        source_fail(source, source->text.bytes,
                    "this format fixes the coordinates, so --columns does not apply; add "
                    "--from table if it is a table");
    buffer_format(&source->set.reading, "format %s", names[format]);
}

static void read_text(Source *source) {
    const PointFormat wanted =
        source->options.format == FORMAT_GEOJSON ? FORMAT_JSON : source->options.format;
    if (stream_kind_name(source->text).size)
        source_fail(source, source->text.bytes,
                    "this stream was saved in another encoding or with other line ends; it must be "
                    "UTF-8 with LF or CRLF");
    if (wanted == FORMAT_AUTO)
        refuse_foreign_text(source->name, source->text);
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (wanted == FORMAT_AUTO ? readers[i].claims(source) : wanted == readers[i].format) {
            start_format(source, readers[i].format);
            readers[i].read(source);
            return;
        }
    if (!source->options.delimiter && (wanted == FORMAT_CSV || wanted == FORMAT_TSV))
        source->options.delimiter = wanted == FORMAT_CSV ? ',' : '\t';
    if (!source->options.delimiter)
        review_qhull_preamble(source);
    read_table_points(source);
}

/* False, with nothing read away, unless the input is a long table of single bytes. */
static bool start_in_parts(Input *input, Source *source, Buffer *first) {
    const PointFormat format = source->options.format;
    if (!source->options.take_part || input_peek(input, PART_SIZE + 1).size <= PART_SIZE ||
        memchr(input_peek(input, PART_SIZE).bytes, 0, PART_SIZE))
        return false;
    const Text raw = peek_part(input);
    *first = decoded_part(source, raw);
    source->text = buffer_text(first);
    bool is_table = format == FORMAT_AUTO || format == FORMAT_TABLE || format == FORMAT_CSV ||
                    format == FORMAT_TSV;
    for (size_t i = 0; i < COUNT_OF(readers) && format == FORMAT_AUTO; i++)
        is_table &= !readers[i].claims(source);
    if (is_table) {
        source->rest = input;
        input_take(input, raw.size);
    } else {
        buffer_release(first);
        buffer_release(&source->set.warnings);
    }
    return is_table;
}

/* Returns the bytes that the source refers to. */
static Buffer read_source(Input *input, Source *source) {
    Buffer bytes = {0};
    if (source->options.format == FORMAT_LAS || is_las(input)) {
        start_format(source, FORMAT_LAS);
        read_las(input, source);
        return bytes;
    }
    if (source->options.format == FORMAT_NPY || is_npy(input)) {
        start_format(source, FORMAT_NPY);
        read_npy(input, source);
        return bytes;
    }
    const bool binary = is_binary_ply(input);
    if (binary || !start_in_parts(input, source, &bytes))
        bytes = binary ? input_rest(input) : load_text(input, source->options.encoding);
    source->text = buffer_text(&bytes);
    if (!text_trimmed(source->text).size)
        refuse_empty(input);
    if (binary)
        source->options.format = FORMAT_PLY;
    read_text(source);
    return bytes;
}

PointSet read_point_file(Input *input, PointOptions options) {
    Source source = {.name = input->name,
                     .text = text_of(""),
                     .options = options,
                     .set.rows.columns = plain_columns(input->name)};
    Buffer bytes = read_source(input, &source);
    if (!source.set.rows.count && !source.rows_before &&
        !(options.may_be_empty && source.set.rows.columns.las))
        source_fail(&source, source.text.bytes,
                    source.skipped ? "every row is invalid" : "there are no points in the input");
    close_part(&source);

    if (source.part.bytes) {
        buffer_release(&bytes);
        bytes = source.part;
    }
    if (source.set.places.of_row)
        source.set.places.bytes = bytes;
    else
        buffer_release(&bytes);
    return source.set;
}
