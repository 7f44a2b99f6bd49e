/* Lines of equal height. The body is Isolines; the one parameter is the coordinate system. */
#include "base/memory.h"
#include "base/sites.h"
#include "check/check.h"
#include "io/kinds/kind.h"
#include "io/stream/earth.h"
#include "io/stream/index_table.h"
#include "io/stream/system_sections.h"
#include "io/text/figures.h"

#include <math.h>

static void *read_body(Reader *reader, const Sites *sites) {
    (void)sites;
    reader->rows.columns.crs = (Crs)reader->params.epsg;
    read_system_sections(reader);
    if (reader->rows.columns.projection.kind == BY_STEREOGRAPHIC)
        REFUSE_LINE(reader, "contours are not on the sphere");
    Isolines all = {.count = reader_require(reader, "lines")};
    double *rows = read_number_table(reader, "LEVEL COUNT", 2);
    all.lines = NEW(Isoline, all.count);
    for (size_t i = 0; i < all.count; i++) {
        const double count = rows[2 * i + 1];
        if (count < 2 || count > 0x1p32 || count != floor(count))
            REFUSE_ROW(reader, "lines", i, "a line needs a whole count of two or more vertices");
        all.lines[i] = (Isoline){rows[2 * i], all.vertex_count, (size_t)count};
        all.vertex_count += (size_t)count;
    }
    release(rows);
    if (reader_require(reader, "vertices") != all.vertex_count)
        REFUSE_ROW(reader, "vertices", WHOLE_SECTION, "the lines count %zu vertices",
                   all.vertex_count);
    all.vertices = (Point *)read_number_table(reader, "X Y", 2);
    return COPY(Isolines, all);
}

static void write_body(Output *output, const void *body) {
    const Isolines *all = body;
    double *rows = NEW(double, 2 * all->count);
    for (size_t i = 0; i < all->count; i++)
        rows[2 * i] = all->lines[i].level, rows[2 * i + 1] = (double)all->lines[i].count;
    write_number_table(output, "lines", 2, rows, all->count);
    write_number_table(output, "vertices", 2, (const double *)all->vertices, all->vertex_count);
    release(rows);
}

static bool certify(const Stream *stream, Fault *fault) {
    return certify_isolines(stream->body, fault);
}

static Scaled line_length(const Stream *stream, Isoline line) {
    const Isolines *all = stream->body;
    Scaled length = plain(0);
    for (size_t i = line.start + 1; i < line.start + line.count; i++)
        length = scaled_sum(
            length, true_length(&stream->rows->columns, all->vertices[i - 1], all->vertices[i]));
    return length;
}

static bool is_closed(const Isolines *all, Isoline line) {
    return same_point(all->vertices[line.start], all->vertices[line.start + line.count - 1]);
}

static void summarize(Buffer *out, const Stream *stream) {
    const Isolines *all = stream->body;
    size_t levels = 0, closed = 0;
    Scaled length = plain(0);
    for (size_t i = 0; i < all->count; i++) {
        levels += !i || all->lines[i].level != all->lines[i - 1].level;
        closed += is_closed(all, all->lines[i]);
        length = scaled_sum(length, line_length(stream, all->lines[i]));
    }
    add_count(out, "levels", levels);
    add_count(out, "lines", all->count);
    add_count(out, "closed_lines", closed);
    add_count(out, "vertices", all->vertex_count);
    add_figure(out, "length", length);
}

static void describe_line(const Part *part, size_t index, Item *item) {
    const Isolines *all = part->items;
    const Isoline line = all->lines[index];
    *item = (Item){.shape = SHAPE_LINE,
                   .corner_count = line.count,
                   .corners = all->vertices + line.start,
                   .figures = {plain(line.level), plain(is_closed(all, line)),
                               line_length(part->stream, line)}};
}

static void open_lines(Part *part) {
    const Isolines *all = part->stream->body;
    list_items(part, all, all->count, "level,closed,length", describe_line);
}

/* The lines of one colour. */
typedef struct {
    const Isolines *all;
    int group;
} LevelBand;

static void paint_lines(Canvas *canvas, const void *context) {
    const LevelBand *band = context;
    const Isolines *all = band->all;
    for (size_t k = 0; k < all->count; k++)
        if (!canvas->row_groups || canvas->row_groups[k] == band->group)
            for (size_t i = all->lines[k].start + 1; i < all->lines[k].start + all->lines[k].count;
                 i++)
                canvas_line(canvas, all->vertices[i - 1], all->vertices[i]);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    const char *const *colours =
        canvas->row_groups ? canvas->group_colours : (const char *[]){"#8a5a3c", NULL};
    (void)spacing;
    for (int group = 0; colours[group]; group++)
        canvas_stroke(canvas, "contours", (Pen){colours[group], 0.9, 1, 0, NULL}, paint_lines,
                      &(LevelBand){stream->body, group});
}

static double *levels(const Stream *stream, size_t *count) {
    const Isolines *all = stream->body;
    *count = all->count;
    double *numbers = NEW(double, all->count);
    for (size_t i = 0; i < all->count; i++)
        numbers[i] = all->lines[i].level;
    return numbers;
}

static Box bounds(const Stream *stream) {
    const Isolines *all = stream->body;
    return all->count ? bounding_box(all->vertices, all->vertex_count) : (Box){{0, 0}, {1, 1}};
}

static const PartRule parts[] = {
    {"lines", HOLDS_LEVEL_LINES, open_lines},
    {0},
};

const Kind contours_kind = {
    .schema = {"contours",
               "a",
               "system projection lines vertices",
               0,
               {{PARAM(epsg), PARAM_WHOLE, 1, MOST_CRS, "a whole number from 1 to 999999999"}}},
    .own_facts = "lines",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .has_only_form = always_only_form,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds, .levels = levels},
};
