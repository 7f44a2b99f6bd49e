#include "io/kinds/curves.h"

#include "base/memory.h"
#include "check/check.h"
#include "io/stream/index_table.h"
#include "io/text/decimal.h"
#include "io/text/figures.h"
#include "region/dilation/polylines.h"

#include <math.h>

static const Table curves_table = {"curves", "LO HI", 2, 2, TABLE_NUMBERS};

enum { LINE_FIELDS = 4, ARC_FIELDS = 6 };

static const Boundary *boundary_of(const Stream *stream) {
    return &((const CurvesBody *)stream->body)->boundary;
}

static void take_piece(const Reader *reader, void *context, uint64_t row, Text line) {
    Boundary *boundary = context;
    Text rest = line;
    const Text word = text_cut(&rest, ' ');
    const bool is_arc = text_is(word, "arc");
    double n[ARC_FIELDS] = {0};
    if ((!is_arc && !text_is(word, "line")) || !rest.size ||
        !scan_number_row(rest, is_arc ? ARC_FIELDS : LINE_FIELDS, n))
        reader_refuse_row(reader, row, line,
                          "expected 'line X0 Y0 X1 Y1' or 'arc X0 Y0 X1 Y1 CX CY' but got %s",
                          quoted(line).string);
    for (int i = 0; i < ARC_FIELDS; i++)
        if (fabs(n[i]) > 2 * MOST_RADIUS)
            reader_refuse_row(reader, row, line, "this piece is further out than any boundary");
    if (!is_arc && n[0] != n[2] && n[1] != n[3])
        reader_refuse_row(reader, row, line, "a line must be parallel to an axis");
    PUSH(boundary->pieces, boundary->piece_count,
         (Piece){{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}, is_arc});
}

static void check_curves(const Reader *reader, const Boundary *boundary) {
    Index next = 0;
    for (size_t i = 0; i < boundary->curve_count; i++) {
        const Edge curve = boundary->curves[i];
        if (curve.a != next || curve.b <= curve.a)
            REFUSE_ROW(reader, "curves", i, "this curve must have one or more pieces, from %u on",
                       next);
        for (; next < curve.b; next++)
            if (!same_point(boundary->pieces[next].to,
                            boundary->pieces[next + 1 < curve.b ? next + 1 : curve.a].from))
                REFUSE_ROW(reader, "pieces", next,
                           "the next piece of its curve does not start where this one ends");
    }
    if (next < boundary->piece_count)
        REFUSE_ROW(reader, "pieces", next, "this piece is in no curve");
}

static Boundary read_boundary(Reader *reader) {
    Boundary boundary = {.radius = reader->params.radius};
    if (reader_require(reader, "pieces") >= NO_INDEX)
        REFUSE_ROW(reader, "pieces", WHOLE_SECTION, "there are more pieces than the limit of %u",
                   NO_INDEX - 1);
    reader_each_row(reader, take_piece, &boundary);
    const uint64_t count = reader_require(reader, "curves");
    boundary.curves = read_table(reader, &curves_table, (Index)boundary.piece_count + 1);
    boundary.curve_count = (size_t)count;
    check_curves(reader, &boundary);
    return boundary;
}

CurvesBody read_curves_body(Reader *reader) {
    const Region region = read_region(reader);
    return (CurvesBody){region, read_boundary(reader)};
}

static void *read_body(Reader *reader, const Sites *sites) {
    (void)sites;
    return COPY(CurvesBody, read_curves_body(reader));
}

static void print_pieces(const void *context, Slice slice, Buffer *out) {
    const Piece *pieces = context;
    for (const Piece *p = pieces + slice.lo; p < pieces + slice.hi; p++) {
        const double numbers[] = {p->from.x, p->from.y, p->to.x, p->to.y, p->centre.x, p->centre.y};
        buffer_add_string(out, p->is_arc ? "arc" : "line");
        for (int i = 0; i < (p->is_arc ? ARC_FIELDS : LINE_FIELDS); i++) {
            buffer_add_char(out, ' ');
            buffer_add_double(out, numbers[i]);
        }
        buffer_add_char(out, '\n');
    }
}

void write_curves_body(Output *output, const void *body) {
    const Boundary *boundary = &((const CurvesBody *)body)->boundary;
    write_region(output, body);
    buffer_format(&output->pending, "pieces %zu\n", boundary->piece_count);
    output_slices(output, boundary->piece_count, print_pieces, boundary->pieces);
    write_table(output, &curves_table, boundary->curves, boundary->curve_count);
}

bool certify_curves(const Stream *stream, Fault *fault) {
    return certify_region(stream->body, fault) &&
           certify_boundary(stream->body, boundary_of(stream), fault);
}

void summarize_curves(Buffer *out, const Stream *stream) {
    const Boundary *boundary = boundary_of(stream);
    CurveMeasures all = {0, 0};
    size_t holes = 0;
    for (size_t i = 0; i < boundary->curve_count; i++) {
        const CurveMeasures one = measure_curve(boundary, i);
        all = (CurveMeasures){all.length + one.length, all.area + one.area};
        holes += one.area < 0;
    }
    add_figure(out, "black_pixels", plain(black_pixels(stream->body)));
    add_count(out, "curves", boundary->curve_count);
    add_count(out, "holes", holes);
    add_count(out, "pieces", boundary->piece_count);
    buffer_format(out, "length %.12g\narea %.12g\n", all.length, all.area);
}

static void set_polyline(const Polylines *lines, Index first_piece, Index last_piece, Item *item) {
    *item = (Item){.shape = SHAPE_LINE,
                   .corners = lines->corners + lines->first[first_piece],
                   .corner_count = lines->last[last_piece] - lines->first[first_piece] + 1};
}

static void describe_curve(const Part *part, size_t index, Item *item) {
    const Boundary *boundary = boundary_of(part->stream);
    const Edge curve = boundary->curves[index];
    const CurveMeasures measures = measure_curve(boundary, index);
    const Scaled figures[] = {plain(curve.a), plain(curve.b - curve.a), plain(measures.length),
                              plain(measures.area)};
    set_polyline(part->items, curve.a, curve.b - 1, item);
    memcpy(item->figures, figures, sizeof figures);
}

static void describe_piece(const Part *part, size_t index, Item *item) {
    const Piece p = boundary_of(part->stream)->pieces[index];
    const Scaled figures[] = {plain(p.from.x), plain(p.from.y),   plain(p.to.x),    plain(p.to.y),
                              plain(p.is_arc), plain(p.centre.x), plain(p.centre.y)};
    set_polyline(part->items, (Index)index, (Index)index, item);
    memcpy(item->figures, figures, sizeof figures);
}

void open_curves(Part *part) {
    const Boundary *boundary = boundary_of(part->stream);
    list_items(part, COPY(Polylines, boundary_polylines(boundary)), boundary->curve_count,
               "first_piece,pieces,length,area", describe_curve);
}

void open_pieces(Part *part) {
    const Boundary *boundary = boundary_of(part->stream);
    list_items(part, COPY(Polylines, boundary_polylines(boundary)), boundary->piece_count,
               "x0,y0,x1,y1,is_arc,centre_x,centre_y", describe_piece);
}

static void paint_curves(Canvas *canvas, const void *context) {
    const Boundary *boundary = context;
    Polylines lines = boundary_polylines(boundary);
    for (size_t i = 0; i < boundary->piece_count; i++)
        for (size_t k = lines.first[i]; k < lines.last[i]; k++)
            canvas_line(canvas, lines.corners[k], lines.corners[k + 1]);
    polylines_release(&lines);
}

void draw_boundary(Canvas *canvas, const Stream *stream) {
    canvas_stroke(canvas, "curves", (Pen){"#d1334a", 1.4, 1, 0, NULL}, paint_curves,
                  boundary_of(stream));
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_region(canvas, stream, spacing);
    draw_boundary(canvas, stream);
}

Box curves_bounds(const Stream *stream) {
    const Boundary *boundary = boundary_of(stream);
    Box all = region_bounds(stream);
    for (size_t i = 0; i < boundary->piece_count; i++)
        all = box_union(all, piece_box(&boundary->pieces[i]));
    return all;
}

static const PartRule parts[] = {
    {"curves", HOLDS_NEW_SHAPES, open_curves},
    {"pieces", HOLDS_NEW_SHAPES, open_pieces},
    {0},
};

const Kind curves_kind = {
    .schema = {"curves", "a", "blocks pieces curves", 0, {GROWN_IMAGE_PARAMS}},
    .own_facts = "pixels",
    .read = read_body,
    .write = write_curves_body,
    .certify = certify_curves,
    .summarize = summarize_curves,
    .parts = parts,
    .look = {.draw = draw, .bounds = curves_bounds, .y_down = true},
};
