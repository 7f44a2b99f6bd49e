/* Formats that list vertices, and then elements by their numbers. Every row is written, duplicates
 * too, so that the numbers are those of the stream; but a cdt's mesh has only its corners. */
#include "base/memory.h"
#include "io/export/survey.h"
#include "io/export/writers.h"
#include "io/stream/column_values.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

typedef struct {
    const Part *part;
    const char *prefix, *suffix; /* of a line */
    Index first_number;
    bool counted;           /* a line starts with its own number */
    const bool *is_written; /* for each carried column; or NULL */
    const Index *numbers; /* of the rows as vertices, NO_INDEX for one that is left out; or NULL */
} Lines;

/* Lines for a mesh. A vertex without a triangle would make a solver's matrix singular. */
static Lines mesh_lines(const Part *part, Index *vertex_count) {
    *vertex_count = part->stream->sites.count;
    if (!part->drops_loose_rows)
        return (Lines){.part = part};
    Index *numbers = new_unset_indices(*vertex_count);
    for (size_t i = 0; i < 3 * part->count; i++)
        numbers[((const Index *)part->items)[i]] = 0;
    *vertex_count = 0;
    for (Index row = 0; row < part->stream->sites.count; row++)
        if (numbers[row] != NO_INDEX)
            numbers[row] = (*vertex_count)++;
    return (Lines){.part = part, .numbers = numbers};
}

static bool is_left_out(const Lines *lines, size_t row) {
    return lines->numbers && lines->numbers[row] == NO_INDEX;
}

static void start_line(Buffer *out, const Lines *lines, size_t index) {
    buffer_add_string(out, lines->prefix);
    if (lines->counted) {
        buffer_add_unsigned(out, index + lines->first_number);
        buffer_add_char(out, ' ');
    }
}

static void print_vertices(const void *context, Slice slice, Buffer *out) {
    const Lines *lines = context;
    const Stream *stream = lines->part->stream;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        if (is_left_out(lines, row))
            continue;
        start_line(out, lines, row);
        add_position(out, lines->part, (Index)row, ' ');
        FieldCursor cursor = {.row = row_text(stream->rows, (Index)row)};
        for (Index i = FIRST_ATTRIBUTE; lines->is_written && i < lines->part->carried_count; i++)
            if (lines->is_written[i]) {
                buffer_add_char(out, ' ');
                add_plain_field(out, seek_field(&cursor, lines->part->carried[i]),
                                decimal_of(&stream->rows->columns, lines->part->carried[i]));
            }
        buffer_add_string(out, lines->suffix);
    }
}

static void print_elements(const void *context, Slice slice, Buffer *out) {
    const Lines *lines = context;
    const Index *rows = lines->part->items;
    const size_t corners = lines->part->content == HOLDS_TRIANGLES ? 3 : 2;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        start_line(out, lines, i);
        for (size_t k = 0; k < corners; k++) {
            const Index row = rows[corners * i + k];
            buffer_add_unsigned(out,
                                (lines->numbers ? lines->numbers[row] : row) + lines->first_number);
            buffer_add_char(out, ' ');
        }
        if (lines->counted && lines->part->attributes)
            buffer_add_double(out, lines->part->attributes[i]);
        else
            out->size--;
        buffer_add_string(out, lines->suffix);
    }
}

static size_t element_count(const Part *part) {
    return part->content == HOLDS_POINTS ? 0 : part->count;
}

/* Lines of x, y and z. */
static void write_vertices(Output *output, Lines lines, const char *prefix) {
    lines.prefix = prefix;
    lines.suffix = lines.part->z == NO_INDEX ? " 0\n" : "\n";
    output_slices(output, lines.part->stream->sites.count, print_vertices, &lines);
}

static void write_elements(Output *output, Lines lines) {
    output_slices(output, element_count(lines.part), print_elements, &lines);
}

static void add_crs_remark(Buffer *out, const char *mark, const Part *part) {
    if (part->stream->rows->columns.crs)
        buffer_format(out, "%s crs EPSG:%u\n", mark, part->stream->rows->columns.crs);
}

void write_obj(Output *output, const Part *part, Buffer *warnings) {
    (void)warnings;
    add_crs_remark(&output->pending, "#", part);
    const Lines mesh = mesh_lines(part, &(Index){0});
    write_vertices(output, mesh, "v ");
    write_elements(output, (Lines){.part = part,
                                   .numbers = mesh.numbers,
                                   .prefix = part->content == HOLDS_TRIANGLES ? "f " : "l ",
                                   .suffix = "\n",
                                   .first_number = 1});
}

void write_off(Output *output, const Part *part, Buffer *warnings) {
    (void)warnings;
    Index count;
    const Lines mesh = mesh_lines(part, &count);
    buffer_format(&output->pending, "OFF\n%u %zu 0\n", count, part->count);
    write_vertices(output, mesh, "");
    write_elements(output, (Lines){.part = part,
                                   .numbers = mesh.numbers,
                                   .prefix = "3 ",
                                   .suffix = "\n",
                                   .first_number = 0});
}

/* The vertices of a PLY file, with their further properties. */
typedef struct {
    const Part *part;
    Lines mesh;
    ColumnSurvey *surveys;
    size_t count;
    bool has_deep_colours; /* of 16 bits */
} PlyVertices;

static bool is_colour(const PlyVertices *vertices, const ColumnSurvey *survey) {
    return is_among(column_name(&vertices->part->stream->rows->columns, survey->column),
                    "red green blue alpha") &&
           !survey->has_gaps && is_whole_within(survey, 0, UINT16_MAX);
}

/* Those of the carried columns that hold numbers. The points that a mesher adds have none, so a
 * mesh's gaps are no surprise. */
static PlyVertices choose_properties(const Part *part, Buffer *warnings) {
    const Columns *columns = &part->stream->rows->columns;
    PlyVertices vertices = {.part = part};
    size_t asked = 0;
    for (Index i = FIRST_ATTRIBUTE; i < part->carried_count; i++)
        if (part->carried[i] != part->z &&
            !(columns->of[part->carried[i]].role == ROLE_DERIVED && is_cloud(columns)))
            PUSH(vertices.surveys, asked, (ColumnSurvey){.column = part->carried[i]});
    survey_columns(part->stream, vertices.surveys, asked);
    for (size_t i = 0; i < asked; i++) {
        const ColumnSurvey survey = vertices.surveys[i];
        const Quoted title = column_title(columns, survey.column);
        if (survey.has_text || (survey.has_gaps && part->drops_loose_rows && !part->has_fields))
            buffer_format(warnings, "ply holds only a number for each vertex, so %s is left out\n",
                          title.string);
        else if (survey.has_gaps || survey.has_long_integer)
            fail("%s: %s %s, which ply cannot hold; leave it out with --fields", columns->source,
                 title.string,
                 survey.has_gaps ? "has empty values" : "has integers of over 53 bits");
        else
            vertices.surveys[vertices.count++] = survey;
        vertices.has_deep_colours |= is_colour(&vertices, &survey) && survey.most > UINT8_MAX;
    }
    return vertices;
}

/* A name is one word, and not that of a coordinate. */
static void add_property(Buffer *out, const PlyVertices *vertices, const ColumnSurvey *survey) {
    const Text name = column_name(&vertices->part->stream->rows->columns, survey->column);
    const bool is_whole = !survey->has_gaps && is_whole_within(survey, INT32_MIN, INT32_MAX);
    buffer_format(out, "property %s ",
                  is_colour(vertices, survey)
                      ? (vertices->has_deep_colours && !is_among(name, "alpha")) ||
                                survey->most > UINT8_MAX
                            ? "ushort"
                            : "uchar"
                  : is_among(name, "nx ny nz") ? "float"
                  : is_whole                   ? "int"
                                               : "double");
    for (size_t i = 0; i < name.size; i++)
        buffer_add_char(out, (char)((unsigned char)name.bytes[i] <= ' ' ? '_' : name.bytes[i]));
    if (!name.size || is_among(name, "x y z"))
        buffer_format(out, "%s%u", name.size ? "_" : "column", survey->column + 1);
    buffer_add_char(out, '\n');
}

static void print_ply_vertices(const void *context, Slice slice, Buffer *out) {
    const PlyVertices *vertices = context;
    const Part *part = vertices->part;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        if (is_left_out(&vertices->mesh, row))
            continue;
        add_position(out, part, (Index)row, ' ');
        buffer_add_string(out, part->z == NO_INDEX ? " 0" : "");
        FieldCursor cursor = {.row = row_text(part->stream->rows, (Index)row)};
        for (size_t i = 0; i < vertices->count; i++) {
            const ColumnSurvey *survey = &vertices->surveys[i];
            double value;
            seek_number(part->stream, &cursor, survey->column, &(Text){0}, &value);

            buffer_add_char(out, ' ');
            if (isfinite(value))
                buffer_add_double(out, value);
            else
                buffer_add_string(out, value < 0 ? "-inf" : "inf");
        }
        buffer_add_char(out, '\n');
    }
}

void write_ply(Output *output, const Part *part, Buffer *warnings) {
    PlyVertices vertices = choose_properties(part, warnings);
    Index count;
    vertices.mesh = mesh_lines(part, &count);
    Buffer *out = &output->pending;
    buffer_add_string(out, "ply\nformat ascii 1.0\n");
    add_crs_remark(out, "comment", part);
    buffer_format(out,
                  "element vertex %u\n"
                  "property double x\nproperty double y\nproperty double z\n",
                  count);
    for (size_t i = 0; i < vertices.count; i++)
        add_property(out, &vertices, &vertices.surveys[i]);
    if (part->content == HOLDS_TRIANGLES)
        buffer_format(out, "element face %zu\nproperty list uchar int vertex_indices\n",
                      part->count);
    if (part->content == HOLDS_EDGES)
        buffer_format(out, "element edge %zu\nproperty int vertex1\nproperty int vertex2\n",
                      part->count);
    buffer_add_string(out, "end_header\n");
    output_slices(output, part->stream->sites.count, print_ply_vertices, &vertices);
    write_elements(output, (Lines){.part = part,
                                   .numbers = vertices.mesh.numbers,
                                   .prefix = part->content == HOLDS_TRIANGLES ? "3 " : "",
                                   .suffix = "\n"});
    release(vertices.surveys);
}

void write_qhull(Output *output, const Part *part, Buffer *warnings) {
    (void)warnings;
    buffer_format(&output->pending, "%zu\n", part->count);
    write_elements(output, (Lines){.part = part, .prefix = "", .suffix = " \n", .first_number = 0});
}

void write_ele(Output *output, const Part *part, Buffer *warnings) {
    (void)warnings;
    buffer_format(&output->pending, "%zu 3 %d\n", part->count, part->attributes != NULL);
    write_elements(
        output,
        (Lines){.part = part, .prefix = "", .suffix = "\n", .first_number = 1, .counted = true});
}

/* With `marks`, a last attribute named marker is declared as one. */
static void write_nodes(Output *output, const Part *part, bool marks, Buffer *warnings) {
    Rows *rows = part->stream->rows;
    bool *is_numeric = NEW(bool, part->carried_count);
    const Index attributes = part->carried_count - FIRST_ATTRIBUTE;
    Index numeric = 0;

    bool ends_in_marker = false;
    for (Index i = FIRST_ATTRIBUTE; i < part->carried_count; i++) {
        is_numeric[i] = is_all_numbers(rows, part->carried[i]);
        numeric += is_numeric[i];
        ends_in_marker = text_is(column_name(&rows->columns, part->carried[i]), "marker") &&
                         is_numeric[i] && marks;
    }
    buffer_format(&output->pending, "%u 2 %u %d\n", rows->count, numeric - ends_in_marker,
                  ends_in_marker);
    output_slices(output, rows->count, print_vertices,
                  &(Lines){.part = part,
                           .prefix = "",
                           .suffix = "\n",
                           .first_number = 1,
                           .counted = true,
                           .is_written = is_numeric});
    release(is_numeric);
    if (numeric < attributes)
        buffer_format(warnings, "%s holds only numbers, so %u of the attributes are left out\n",
                      marks ? "poly" : "node", attributes - numeric);
}

void write_node(Output *output, const Part *part, Buffer *warnings) {
    write_nodes(output, part, false, warnings);
}

static void print_segments(const void *context, Slice slice, Buffer *out) {
    const Domain *domain = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Edge edge = domain->segments.edges[i];
        buffer_format(out, "%zu %u %u%s", i + 1, edge.a + 1, edge.b + 1,
                      domain->markers ? " " : "");
        if (domain->markers)
            buffer_add_double(out, domain->markers[i]);
        buffer_add_char(out, '\n');
    }
}

void write_poly(Output *output, const Part *part, Buffer *warnings) {
    const Domain *domain = part->items;
    Buffer *out = &output->pending;
    write_nodes(output, part, true, warnings);
    buffer_format(out, "%zu %d\n", domain->segments.count, domain->markers != NULL);
    output_slices(output, domain->segments.count, print_segments, domain);
    buffer_format(out, "%u\n", domain->hole_count);
    for (Index i = 0; i < domain->hole_count; i++) {
        buffer_format(out, "%u ", i + 1);
        buffer_add_point(out, domain->holes[i]);
        buffer_add_char(out, '\n');
    }
    if (domain->region_count)
        buffer_format(out, "%u\n", domain->region_count);
    for (Index i = 0; i < domain->region_count; i++) {
        const Material material = domain->regions[i].material;
        buffer_format(out, "%u ", i + 1);
        buffer_add_point(out, domain->regions[i].seed);
        buffer_add_char(out, ' ');
        buffer_add_point(out, (Point){material.attribute, material.area > 0 ? material.area : -1});
        buffer_add_char(out, '\n');
    }
}
