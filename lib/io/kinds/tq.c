/* The threaded quadtree. The body is a ThreadedTree. */
#include "base/memory.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/kinds/kind.h"
#include "io/stream/vertex_tables.h"

static const Table threads_table = {"threads", "U V", 2, 2, TABLE_NUMBERS};
static const Table neighbors_table = {"neighbors", "U V", 2, 2, TABLE_NUMBERS};

/* Pairs of nodes, with the nodes' squares. */
typedef struct {
    CellBoxes cells;
    Graph pairs;
} ThreadList;

static Graph read_node_pairs(Reader *reader, const Table *table, Index node_count) {
    const uint64_t count = reader_require(reader, table->name);
    return (Graph){read_table(reader, table, node_count), (size_t)count};
}

static void *read_body(Reader *reader, const Sites *sites) {
    ThreadedTree tree = {.order = read_order(reader, sites), .leaf_count = vertex_count(sites)};
    tree.node_count = require_at_most(reader, &level_nodes_table, NO_INDEX - 1);
    tree.nodes = read_table(reader, &level_nodes_table, tree.leaf_count + 1);
    Fault fault;
    if (!threaded_check_nesting(&tree, &fault))
        reader_refuse(reader, &fault);
    tree.threads = read_node_pairs(reader, &threads_table, tree.node_count);
    if (reader->params.range != 0)
        tree.neighbors = read_node_pairs(reader, &neighbors_table, tree.node_count);
    return COPY(ThreadedTree, tree);
}

static void write_body(Output *output, const void *body) {
    const ThreadedTree *tree = body;
    write_table(output, &order_table, tree->order, tree->leaf_count);
    write_table(output, &level_nodes_table, tree->nodes, tree->node_count);
    write_table(output, &threads_table, tree->threads.edges, tree->threads.count);
    if (tree->neighbors.edges)
        write_table(output, &neighbors_table, tree->neighbors.edges, tree->neighbors.count);
}

static bool certify(const Stream *stream, Fault *fault) {
    return certify_threaded(&stream->sites, stream->body, (int32_t)stream->params.range, fault);
}

static CellBoxes cells_of(const Stream *stream) {
    const ThreadedTree *tree = stream->body;
    const Sites *sites = &stream->sites;
    const CellBoxes cells = {NEW(CellBox, tree->node_count), tree->node_count, 1, false};
    for (Index i = 0; i < tree->node_count; i++) {
        const Node node = tree->nodes[i];
        const Box ends = {sites->at[tree->order[node.lo]], sites->at[tree->order[node.hi - 1]]};
        cells.items[i] = (CellBox){node_square(ends, node.level), node.level, node.hi - node.lo};
    }
    return cells;
}

static void summarize(Buffer *out, const Stream *stream) {
    const ThreadedTree *tree = stream->body;
    summarize_cells(out, cells_of(stream));
    add_count(out, "threads", tree->threads.count);
    if (stream->params.range != 0)
        add_count(out, "neighbors", tree->neighbors.count);
}

static void open_cells(Part *part) {
    list_cells(part, cells_of(part->stream));
}

static void describe_link(const Part *part, size_t index, Item *item) {
    const ThreadList *links = part->items;
    const Edge pair = links->pairs.edges[index];
    const CellBox u = links->cells.items[pair.a], v = links->cells.items[pair.b];
    const Scaled figures[] = {plain(pair.a), plain(pair.b), plain(u.level), plain(v.level)};
    set_corners(item, SHAPE_LINE, 2, (Point[]){box_centre(u.box), box_centre(v.box)});
    memcpy(item->figures, figures, sizeof figures);
}

static void list_links(Part *part, Graph pairs) {
    list_items(part, COPY(ThreadList, {cells_of(part->stream), pairs}), pairs.count,
               "u,v,u_level,v_level", describe_link);
}

static void open_threads(Part *part) {
    list_links(part, ((const ThreadedTree *)part->stream->body)->threads);
}

static void open_neighbors(Part *part) {
    list_links(part, ((const ThreadedTree *)part->stream->body)->neighbors);
}

static void paint_links(Canvas *canvas, const void *context) {
    const ThreadList *links = context;
    for (size_t i = 0; i < links->pairs.count; i++)
        canvas_line(canvas, box_centre(links->cells.items[links->pairs.edges[i].a].box),
                    box_centre(links->cells.items[links->pairs.edges[i].b].box));
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    const double thin = thin_line(spacing);
    draw_cells(canvas, cells_of(stream), 0.8 * thin);
    const ThreadList threads = {cells_of(stream), ((const ThreadedTree *)stream->body)->threads};
    canvas_stroke(canvas, "threads", (Pen){"#d9822b", 0.6 * thin, 0.45, 0, NULL}, paint_links,
                  &threads);
    release(threads.cells.items);
}

static Box bounds(const Stream *stream) {
    return bounds_with_cells(&stream->sites, cells_of(stream));
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_cells},
    {"threads", HOLDS_NEW_SHAPES, open_threads},
    {"neighbors", HOLDS_NEW_SHAPES, open_neighbors},
    POINTS_PARTS,
    {0},
};

const Kind tq_kind = {
    .schema = {"tq",
               "a",
               "order nodes threads neighbors",
               2,
               {{PARAM(range), PARAM_WHOLE, 1, MOST_NEIGHBOR_RANGE, "from 1 to 100"}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds},
};
