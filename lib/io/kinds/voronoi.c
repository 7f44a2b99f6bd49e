/* The clipped Voronoi diagram. The body is a Diagram. */
#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/kinds/kind.h"
#include "io/stream/earth.h"
#include "io/stream/index_table.h"
#include "io/text/digits.h"
#include "io/text/figures.h"

static Point *read_places(Reader *reader, const char *name, Index *count) {
    const uint64_t given = reader_require(reader, name);
    if (given >= NO_INDEX)
        REFUSE_ROW(reader, name, WHOLE_SECTION, "there are too many rows");
    *count = (Index)given;
    return (Point *)read_number_table(reader, "X Y", 2);
}

static void take_cell(const Reader *reader, void *context, uint64_t row, Text line) {
    Diagram *diagram = context;
    size_t count = diagram->starts[row];
    uint64_t corner;
    for (Text rest = line; rest.size && !text_is(line, "-");) {
        if (!parse_unsigned(text_cut(&rest, ' '), &corner) || corner >= diagram->corner_count)
            reader_refuse_row(reader, row, line, "expected numbers of corners, or -");
        PUSH(diagram->cells, count, (Index)corner);
    }
    if (count - diagram->starts[row] < 3 && !text_is(line, "-"))
        reader_refuse_row(reader, row, line, "a cell needs three corners");
    diagram->starts[row + 1] = count;
}

typedef struct {
    Diagram *diagram;
    size_t parts, rings;
} PartReading;

/* Parts have " ; " between them, and a part's rings " , ". */
static void take_parts(const Reader *reader, void *context, uint64_t row, Text line) {
    PartReading *job = context;
    Diagram *diagram = job->diagram;
    size_t count = diagram->starts[row];
    uint64_t corner;
    for (Text parts = text_is(line, "-") ? text_of("") : line; parts.size;) {
        Text rings = text_cut(&parts, ';');
        PUSH(diagram->first_rings, job->parts, job->rings);
        do {
            Text ring = text_cut(&rings, ',');
            PUSH(diagram->ring_starts, job->rings, count);
            Text word;
            while (parse_unsigned(word = text_next_word(&ring), &corner) &&
                   corner < diagram->corner_count)
                PUSH(diagram->cells, count, (Index)corner);
            if (word.size || count - diagram->ring_starts[job->rings - 1] < 3)
                reader_refuse_row(reader, row, line,
                                  "expected rings of three or more corners, or -");
        } while (rings.size);
    }
    diagram->starts[row + 1] = count;
    diagram->first_parts[row + 1] = job->parts;
}

/* The polygons that such cells were clipped to are not in the stream. */
static bool has_parts(Params params) {
    return params.parts != 0;
}

static void read_parts(Reader *reader, Diagram *diagram) {
    PartReading job = {diagram, 0, 0};
    diagram->first_parts = NEW_ZEROED(size_t, diagram->row_count + 1U);
    reader_each_row(reader, take_parts, &job);
    PUSH(diagram->first_rings, job.parts, job.rings);
    PUSH(diagram->ring_starts, job.rings, diagram->starts[diagram->row_count]);
}

static void *read_body(Reader *reader, const Sites *sites) {
    Diagram diagram = {.row_count = sites->count, .cells = NEW(Index, 0)};
    Index count;
    Point *corners = read_places(reader, "window", &count);
    if (!window_of_corners(corners, count, &diagram.window))
        REFUSE_ROW(
            reader, "window", WHOLE_SECTION,
            "the window must be strictly convex, and run counterclockwise from its least corner");
    diagram.corners = read_places(reader, "corners", &diagram.corner_count);
    if (reader_require(reader, "cells") != sites->count)
        REFUSE_ROW(reader, "cells", WHOLE_SECTION, "cells must have a row for each point");
    diagram.starts = NEW_ZEROED(size_t, sites->count + 1U);
    if (has_parts(reader->params))
        read_parts(reader, &diagram);
    else
        reader_each_row(reader, take_cell, &diagram);
    return COPY(Diagram, diagram);
}

static void print_cells(const void *context, Slice slice, Buffer *out) {
    const Diagram *diagram = context;
    const size_t *starts = diagram->starts;
    char *next =
        buffer_room(out, 11 * (starts[slice.hi] - starts[slice.lo]) + 2 * (slice.hi - slice.lo));
    for (size_t row = slice.lo; row < slice.hi; row++) {
        for (size_t i = starts[row]; i < starts[row + 1]; i++) {
            next = put_unsigned(next, diagram->cells[i]);
            *next++ = ' ';
        }
        if (starts[row] == starts[row + 1]) {
            *next = '-';
            next += 2;
        }
        next[-1] = '\n';
    }
    buffer_end_at(out, next);
}

static void print_parts(const void *context, Slice slice, Buffer *out) {
    const Diagram *diagram = context;
    for (size_t row = slice.lo; row < slice.hi; row++) {
        const char *before = "";
        for (size_t part = diagram->first_parts[row]; part < diagram->first_parts[row + 1];
             part++, before = " ; ")
            for (size_t ring = diagram->first_rings[part]; ring < diagram->first_rings[part + 1];
                 ring++, before = " , ")
                for (size_t i = diagram->ring_starts[ring]; i < diagram->ring_starts[ring + 1];
                     i++, before = " ") {
                    buffer_add_string(out, before);
                    buffer_add_unsigned(out, diagram->cells[i]);
                }
        buffer_add_string(out, *before ? "\n" : "-\n");
    }
}

static void write_body(Output *output, const void *body) {
    const Diagram *diagram = body;
    write_number_table(output, "window", 2, (const double *)diagram->window.corners,
                       diagram->window.count);
    write_number_table(output, "corners", 2, (const double *)diagram->corners,
                       diagram->corner_count);
    buffer_format(&output->pending, "cells %u\n", diagram->row_count);
    output_slices(output, diagram->row_count, diagram->first_parts ? print_parts : print_cells,
                  diagram);
}

static bool certify(const Stream *stream, Fault *fault) {
    return has_parts(stream->params) || certify_diagram(&stream->sites, stream->body, fault);
}

static Scaled true_cell_area(const Stream *stream, Index row) {
    const Diagram *diagram = stream->body;
    if (!is_distorted(&stream->rows->columns))
        return cell_area(diagram, row);
    size_t count;
    const size_t *starts = cell_rings(diagram, row, &count);
    return area_on_sphere(&stream->rows->columns, diagram->corners, diagram->cells, starts, count);
}

static void summarize(Buffer *out, const Stream *stream) {
    const Diagram *diagram = stream->body;
    Scaled area = plain(0);
    Index count = 0;
    for (Index row = 0; row < diagram->row_count; row++) {
        area = scaled_sum(area, true_cell_area(stream, row));
        count += diagram->starts[row] < diagram->starts[row + 1];
    }
    add_count(out, "cells", count);
    add_count(out, "corners", diagram->corner_count);
    add_figure(out, "area", area);
}

static void describe_region(const Part *part, size_t index, Item *item) {
    const Diagram *diagram = part->stream->body;
    const Index first = ((const Index *)part->items)[index];
    *item = (Item){
        .shape = SHAPE_POLYGON,
        .corner_count = diagram->starts[first + 1] - diagram->starts[first],
        .rows = diagram->cells + diagram->starts[first],
        .corners = diagram->corners,
        .owner = (Index)index,
        .figures = {plain((double)index), plain(first), true_cell_area(part->stream, first)}};
    if (!diagram->first_parts || !item->corner_count)
        return;
    item->rows = diagram->cells;
    item->ring_starts = cell_rings(diagram, first, &item->ring_count);
    item->part_starts = diagram->first_rings + diagram->first_parts[first];
    item->part_count = diagram->first_parts[first + 1] - diagram->first_parts[first];
    item->shape = item->part_count > 1 ? SHAPE_POLYGONS : SHAPE_POLYGON;
}

static void open_cells(Part *part) {
    part->are_owned = true;
    list_items(part, first_rows(&part->stream->sites), part->stream->sites.count,
               "point,first_point,area", describe_region);
}

static void open_rows(Part *part) {
    const Sites *sites = &part->stream->sites;
    Index *firsts = first_rows(sites);
    double *areas = NEW(double, sites->count);
    for (Index row = 0; row < sites->count; row++) {
        const Scaled area = true_cell_area(part->stream, firsts[row]);
        areas[row] = ldexp(area.mantissa, area.exponent);
    }
    list_points_with(part, (AddedColumn){"area", areas});
    RELEASE_ALL(firsts, areas);
}

static void paint_fills(Canvas *canvas, const void *context) {
    const Diagram *diagram = context;
    for (Index row = 0; row < diagram->row_count; row++) {
        size_t count;
        const size_t *starts = cell_rings(diagram, row, &count);
        canvas_polygon(canvas, diagram->corners, diagram->cells, starts, count,
                       canvas->row_groups[row]);
    }
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    const Diagram *diagram = stream->body;
    if (canvas->row_groups)
        canvas_stroke(canvas, "fills", (Pen){"#a0a6ad", 0, 0, 0.55, canvas->group_colours},
                      paint_fills, diagram);
    Graph sides = {NEW(Edge, diagram->starts[diagram->row_count]), 0};
    size_t count;
    for (Index row = 0; row < diagram->row_count; row++)
        for (const size_t *ring = cell_rings(diagram, row, &count); count--; ring++)
            for (size_t i = *ring, before = ring[1] - 1; i < ring[1]; before = i++)
                sides.edges[sides.count++] = (Edge){diagram->cells[before], diagram->cells[i]};
    simplify_graph(&sides);
    draw_edges(canvas, "cells", (Pen){"#52606d", thin_line(spacing), 1, 0, NULL}, diagram->corners,
               &sides);
    release(sides.edges);
}

static Box bounds(const Stream *stream) {
    const Window *window = &((const Diagram *)stream->body)->window;
    return bounding_box(window->corners, window->count);
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_cells},
    {"points", HOLDS_POINTS, list_points},
    {"rows", HOLDS_TABLE, open_rows},
    {0},
};

const Kind voronoi_kind = {
    .schema =
        {"voronoi", "a", "window corners cells", 2, {{PARAM(parts), PARAM_WHOLE, 1, 1, "of 1"}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .has_only_form = has_parts,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds},
};
