#include "io/kinds/qt.h"

#include "base/memory.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/vertex_tables.h"

Tree read_quadtree(Reader *reader, const Sites *sites) {
    return read_tree(reader, sites, &level_nodes_table);
}

Cells checked_cells(const Reader *reader, const Sites *sites, const Tree *quadtree,
                    double epsilon) {
    Cells cells;
    Fault fault;
    if (!IN_SPACE(sites->space, cells_of_quadtree)(sites, quadtree, epsilon, &cells, &fault))
        reader_refuse(reader, &fault);
    return cells;
}

static void *read_body(Reader *reader, const Sites *sites) {
    return COPY(Tree, read_quadtree(reader, sites));
}

Cells read_cells(Reader *reader, const Sites *sites) {
    const Tree *quadtree = read_body(reader, sites);
    reader_finish(reader);
    return checked_cells(reader, sites, quadtree, 1);
}

void write_quadtree(Output *output, const void *body) {
    write_tree(output, body, &level_nodes_table);
}

static bool certify(const Stream *stream, Fault *fault) {
    return IN_SPACE(stream->sites.space, certify_quadtree)(&stream->sites, stream->body, fault);
}

static CellBoxes cells_of(const Stream *stream) {
    return quadtree_cells(&stream->sites, stream->body);
}

void summarize_quadtree(Buffer *out, const Stream *stream) {
    summarize_tree(out, stream->body, "nodes");
    summarize_cells(out, cells_of(stream));
}

void open_quadtree_cells(Part *part) {
    list_cells(part, cells_of(part->stream));
}

void draw_quadtree(Canvas *canvas, const Stream *stream, double spacing) {
    if (!stream->sites.space.further)
        draw_cells(canvas, cells_of(stream), 0.8 * thin_line(spacing));
}

/* Where the node's square is split. */
static Point *node_places(const Stream *stream, Index *count) {
    const CellBoxes cells = cells_of(stream);
    Point *places = NEW(Point, cells.count);
    for (size_t i = 0; i < cells.count; i++)
        places[i] = box_centre(cells.items[i].box);
    *count = (Index)cells.count;
    release(cells.items);
    return places;
}

Box quadtree_bounds(const Stream *stream) {
    return stream->sites.space.further ? bounds_of_points(stream)
                                       : bounds_with_cells(&stream->sites, cells_of(stream));
}

static const PartRule parts[] = {
    {"cells", HOLDS_SQUARES, open_quadtree_cells},
    POINTS_PARTS,
    {0},
};

const Kind qt_kind = {
    .schema = {"qt", "a", "order nodes", MOST_DIMENSIONS, {{0}}},
    .own_facts = "",
    .read = read_body,
    .write = write_quadtree,
    .certify = certify,
    .summarize = summarize_quadtree,
    .parts = parts,
    .look = {.draw = draw_quadtree, .bounds = quadtree_bounds, .node_places = node_places},
};
