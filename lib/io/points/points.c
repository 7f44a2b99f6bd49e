#include "io/points/points.h"

#include "io/points/formats.h"
#include "io/points/shapefile.h"
#include "io/stream/reader.h"
#include "io/table/table.h"
#include "io/text/digits.h"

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
        refuse_doubtful_preamble(source);
    read_table_points(source);
}

/* Whether the input is a long table of single bytes that needs no count of its rows. */
static bool is_read_in_parts(Input *input, Source source) {
    const PointFormat format = source.options.format;
    if (!source.options.take_part || input_peek(input, PART_SIZE + 1).size <= PART_SIZE)
        return false;
    Buffer start = {0};
    buffer_add(&start, (Text){input_peek(input, PART_SIZE).bytes, PART_SIZE});
    buffer_seal(&start);
    source.text = without_byte_order_mark(buffer_text(&start));
    bool is_table = format == FORMAT_AUTO || format == FORMAT_TABLE || format == FORMAT_CSV ||
                    format == FORMAT_TSV;
    is_table &=
        !memchr(start.bytes, 0, start.size) &&
        !parse_unsigned(next_line(&(Text){source.text.bytes, source.text.size}), &(uint64_t){0});
    for (size_t i = 0; is_table && i < COUNT_OF(readers) && format == FORMAT_AUTO; i++)
        is_table = !readers[i].claims(&source);
    buffer_release(&start);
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
    if (source->options.format == FORMAT_SHP || is_shapefile(input)) {
        start_format(source, FORMAT_SHP);
        read_shapefile(input, source);
        return bytes;
    }
    const bool binary = is_binary_ply(input);
    if (!binary && is_read_in_parts(input, *source)) {
        source->rest = input;
        source_start_part(source, source->text.bytes, false);
    } else {
        bytes = binary ? input_rest(input) : load_text(input, source->options.encoding);
        source->text = buffer_text(&bytes);
    }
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

    buffer_release(&source.first_part);
    if (source.part.bytes)
        bytes = source.part;
    if (source.set.places.of_row)
        source.set.places.bytes = bytes;
    else
        buffer_release(&bytes);
    return source.set;
}
