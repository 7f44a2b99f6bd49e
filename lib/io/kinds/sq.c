#include "io/kinds/sq.h"

#include "base/memory.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/index_table.h"

#include <math.h>

static const Table members_table = {"members", "PIECE", 1, 1, TABLE_NUMBERS};

enum { CELL_FIELDS = 5 };

/* A cell must lie in the one before it, if that has no pieces, or else after it in Z order. */
static bool may_follow(const Patch *before, PixelSquare square) {
    const PixelSquare last = before->square;
    if (square_holds(last, square))
        return square.level < last.level && before->start == before->end;
    const Level level = bit_length((last.x ^ square.x) | (last.y ^ square.y));
    return !square_holds(square, last) &&
           part_at(last.x, last.y, level) < part_at(square.x, square.y, level);
}

static void take_cell(const Reader *reader, void *context, uint64_t row, Text line) {
    static const double most[CELL_FIELDS] = {UINT32_MAX, UINT32_MAX, IMAGE_LEVELS, 1, UINT32_MAX};
    SegmentTree *tree = context;
    double n[CELL_FIELDS];
    bool valid = scan_number_row(line, CELL_FIELDS, n);
    for (int i = 0; valid && i < CELL_FIELDS; i++)
        valid = n[i] >= 0 && n[i] <= most[i] && n[i] == floor(n[i]);
    if (!valid)
        reader_refuse_row(reader, row, line, "expected 'X Y LEVEL INSIDE COUNT' but got %s",
                          quoted(line).string);
    const PixelSquare square = {(uint32_t)n[0], (uint32_t)n[1], (Level)n[2]};
    if ((square.x | square.y) % square_side(square) ||
        (tree->count && !may_follow(&tree->cells[tree->count - 1], square)))
        reader_refuse_row(
            reader, row, line,
            "this cell is not aligned, is out of preorder, or is inside one with pieces");
    const size_t start = tree->member_count;
    tree->member_count += (size_t)n[4];
    PUSH(tree->cells, tree->count, (Patch){square, n[3] != 0, start, tree->member_count});
}

static SegmentTree read_segment_tree(Reader *reader, const Boundary *boundary) {
    SegmentTree tree = {0};
    reader_require(reader, "cells");
    reader_each_row(reader, take_cell, &tree);
    if (reader_require(reader, "members") != tree.member_count)
        REFUSE_ROW(reader, "members", WHOLE_SECTION, "the cells' counts add up to %zu members",
                   tree.member_count);
    tree.members = read_table(reader, &members_table, (Index)boundary->piece_count);
    return tree;
}

static void *read_body(Reader *reader, const Sites *sites) {
    const CurvesBody curves = read_curves_body(reader);
    (void)sites;
    return COPY(SqBody, {curves, read_segment_tree(reader, &curves.boundary)});
}

static void print_cells(const void *context, Slice slice, Buffer *out) {
    const Patch *cells = context;
    for (const Patch *cell = cells + slice.lo; cell < cells + slice.hi; cell++) {
        const uint32_t fields[] = {cell->square.x, cell->square.y, (uint32_t)cell->square.level,
                                   cell->inside, (uint32_t)(cell->end - cell->start)};
        print_table_rows(out, &(Table){.width = CELL_FIELDS, .stride = CELL_FIELDS}, fields, 1);
    }
}

static void write_body(Output *output, const void *body) {
    const SegmentTree *tree = &((const SqBody *)body)->tree;
    write_curves_body(output, body);
    buffer_format(&output->pending, "cells %zu\n", tree->count);
    output_slices(output, tree->count, print_cells, tree->cells);
    write_table(output, &members_table, tree->members, tree->member_count);
}

static bool certify(const Stream *stream, Fault *fault) {
    const SqBody *sq = stream->body;
    return certify_curves(stream, fault) &&
           certify_segment_tree(&sq->curves.boundary, &sq->tree, fault);
}

/* Each counts its pieces. */
static CellBoxes cells_of(const Stream *stream) {
    const SegmentTree *tree = &((const SqBody *)stream->body)->tree;
    const CellBoxes cells = {NEW(CellBox, tree->count), tree->count, 1, false};
    for (size_t i = 0; i < tree->count; i++) {
        const Patch cell = tree->cells[i];
        cells.items[i] = (CellBox){square_box(cell.square, 0.5), cell.square.level,
                                   (Index)(cell.end - cell.start)};
    }
    return cells;
}

static void summarize(Buffer *out, const Stream *stream) {
    summarize_curves(out, stream);
    summarize_cells(out, cells_of(stream));
}

static void open_cells(Part *part) {
    list_cells(part, cells_of(part->stream));
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_region(canvas, stream, spacing);
    draw_cells(canvas, cells_of(stream), 0.5);
    draw_boundary(canvas, stream);
}

static const PartRule parts[] = {
    {"curves", HOLDS_NEW_SHAPES, open_curves},
    {"pieces", HOLDS_NEW_SHAPES, open_pieces},
    {"cells", HOLDS_NEW_SHAPES, open_cells},
    {0},
};

const Kind sq_kind = {
    .schema = {"sq", "an", "blocks pieces curves cells members", 0, {GROWN_IMAGE_PARAMS}},
    .own_facts = "pixels",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = curves_bounds, .y_down = true},
};
