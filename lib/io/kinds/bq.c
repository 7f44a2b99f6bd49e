#include "io/kinds/bq.h"

#include "base/memory.h"
#include "base/sites.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/index_table.h"

#include <math.h>

static Grid read_base(Reader *reader, const Sites *sites) {
    const uint64_t count = reader_require(reader, "base");
    const Box box = sites->count ? bounding_box(sites->at, sites->count) : (Box){0};
    if (count > 1)
        REFUSE_ROW(reader, "base", WHOLE_SECTION, "there is at most one base square");
    double *row = read_number_table(reader, "X Y SIDE", 3);
    if (count && row[2] <= 0)
        REFUSE_ROW(reader, "base", 0, "the side must be above 0");
    const Grid grid = count ? shifted_grid((Point){row[0], row[1]}, row[2]) : aligned_grid(&box);
    release(row);
    if (sites->count && !(grid_holds(&grid, box.low) && grid_holds(&grid, box.high)))
        REFUSE_ROW(reader, "base", 0, "this square does not hold all points");
    return grid;
}

static void *read_body(Reader *reader, const Sites *sites) {
    const Grid grid = read_base(reader, sites);
    return COPY(BqBody, {grid, read_cq_body(reader, sites)});
}

static void write_body(Output *output, const void *body) {
    const BqBody *bq = body;
    const double base[] = {bq->grid.corner.x, bq->grid.corner.y,
                           ldexp(bq->grid.unit, bq->grid.top)};
    write_number_table(output, "base", COUNT_OF(base), base, bq->grid.shifted);
    write_cq_body(output, &bq->parts);
}

static bool certify(const Stream *stream, Fault *fault) {
    const BqBody *bq = stream->body;
    return certify_cluster_squares(&stream->sites, &bq->parts.tree, &bq->grid, &bq->parts.squares,
                                   fault);
}

static CellBoxes cells_of(const Stream *stream) {
    const BqBody *bq = stream->body;
    return cluster_cells(&stream->sites, &bq->parts.tree, &bq->grid, &bq->parts.squares);
}

static void summarize(Buffer *out, const Stream *stream) {
    summarize_tree(out, &((const BqBody *)stream->body)->parts.tree, "nodes");
    summarize_cells(out, cells_of(stream));
}

static void open_cells(Part *part) {
    list_cells(part, cells_of(part->stream));
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_cells(canvas, cells_of(stream), 0.8 * thin_line(spacing));
}

static Box bounds(const Stream *stream) {
    return bounds_with_cells(&stream->sites, cells_of(stream));
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_cells},
    POINTS_PARTS,
    {0},
};

const Kind bq_kind = {
    .schema = {"bq", "a", "base order nodes squares", 2, {{0}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds},
};
