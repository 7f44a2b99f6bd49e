#include "io/kinds/cq.h"

#include "base/memory.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/vertex_tables.h"

static const Table squares_table = {"squares", "SW SE NW NE", 4, 4, TABLE_QUADRANTS};

CqBody read_cq_sections(Reader *reader, const Sites *sites) {
    const Tree tree = read_tree(reader, sites, &level_nodes_table);
    const uint64_t count = reader_require(reader, "squares");
    const ClusterSquares squares = {
        read_table(reader, &squares_table, tree.leaf_count + tree.node_count), (size_t)count};
    return (CqBody){tree, squares};
}

CqBody read_cq_body(Reader *reader, const Sites *sites) {
    const CqBody cq = read_cq_sections(reader, sites);
    Fault fault;
    if (!check_cluster_squares(&cq.tree, &cq.squares, &fault))
        reader_refuse(reader, &fault);
    return cq;
}

static void *read_body(Reader *reader, const Sites *sites) {
    return COPY(CqBody, read_cq_body(reader, sites));
}

void write_cq_body(Output *output, const void *body) {
    const CqBody *cq = body;
    write_tree(output, &cq->tree, &level_nodes_table);
    write_table(output, &squares_table, cq->squares.splits, cq->squares.split_count);
}

static bool certify(const Stream *stream, Fault *fault) {
    const CqBody *cq = stream->body;
    return check_quadtree_c(stream->params.c, fault) &&
           certify_cluster_tree(stream, &cq->tree, fault) &&
           certify_cluster_squares(&stream->sites, &cq->tree, NULL, &cq->squares, fault);
}

static CellBoxes cells_of(const Stream *stream) {
    const CqBody *cq = stream->body;
    return cluster_cells(&stream->sites, &cq->tree, NULL, &cq->squares);
}

static void summarize(Buffer *out, const Stream *stream) {
    summarize_tree(out, &((const CqBody *)stream->body)->tree, "clusters");
    summarize_cells(out, cells_of(stream));
}

static void open_cells(Part *part) {
    list_cells(part, cells_of(part->stream));
}

static void open_clusters(Part *part) {
    list_clusters(part, &((const CqBody *)part->stream->body)->tree);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_cells(canvas, cells_of(stream), 0.8 * thin_line(spacing));
    draw_clusters(canvas, &stream->sites, &((const CqBody *)stream->body)->tree, spacing, 0.04);
}

static Point *node_places(const Stream *stream, Index *count) {
    return cluster_corners(&stream->sites, &((const CqBody *)stream->body)->tree, count);
}

static Box bounds(const Stream *stream) {
    return bounds_with_cells(&stream->sites, cells_of(stream));
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_cells},
    {"clusters", HOLDS_ROW_SHAPES, open_clusters},
    POINTS_PARTS,
    {0},
};

const Kind cq_kind = {
    .schema = {"cq", "a", "order nodes squares", 2, {CLUSTER_PARAMS}},
    .own_facts = "",
    .read = read_body,
    .write = write_cq_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds, .node_places = node_places},
};
