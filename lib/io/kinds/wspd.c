#include "io/kinds/wspd.h"

#include "base/memory.h"
#include "io/draw/marks.h"
#include "io/stream/index_table.h"
#include "io/stream/row_chunks.h"
#include "io/text/figures.h"
#include "wspd/coverage.h"

static const Table pairs_table = {"pairs", "U V", 2, 2, TABLE_NUMBERS};

/* Pairs are drawn as dumbbells: a bar between the centres, and a bell around each side. */
typedef struct {
    const WspdBody *wspd;
    Box *boxes; /* of each Ref */
    double spacing;
} Dumbbells;

void relay_pairs(Reader *reader, const Tree *tree, RowsTaker *take, void *context) {
    relay_repeated_table(reader, &pairs_table, tree->leaf_count + tree->node_count, take, context);
}

static Graph read_all_pairs(Reader *reader, const Tree *tree) {
    enum { FIRST_ROOM = 1 << 22 };
    Graph all = {0};
    for (size_t room = 0; all.count == room;) {
        room += plausible_rows(reader, MAX(room, FIRST_ROOM));
        RESERVE(all.edges, room);
        all.count += read_repeated_table(reader, &pairs_table, tree->leaf_count + tree->node_count,
                                         all.edges + all.count, room - all.count);
    }
    return all;
}

Graph read_covering_pairs(Reader *reader, const Cells *cells) {
    const Graph pairs = read_all_pairs(reader, cells->tree);
    reader_finish(reader);
    Fault fault;
    if (!IN_SPACE(reader->rows.columns.space, check_coverage)(cells, &pairs, &fault))
        reader_refuse(reader, &fault);
    return pairs;
}

static void *read_body(Reader *reader, const Sites *sites) {
    const Tree quadtree = read_quadtree(reader, sites);
    return COPY(WspdBody, {quadtree, read_all_pairs(reader, &quadtree)});
}

void write_pair_block(void *context, PairBlock block) {
    PairWriter *writer = context;
    Buffer text = {0};
    buffer_format(&text, "pairs %zu\n", block.count);
    if (writer->names.words)
        add_named_edges(&text, &writer->names, block.pairs, block.count);
    else
        print_table_rows(&text, &pairs_table, block.pairs, block.count);
    turn_await(&writer->turn, block.task);
    output_write(writer->output, buffer_text(&text));
    writer->count += block.count;
    if (block.ends_task)
        turn_end(&writer->turn);
    buffer_release(&text);
}

PairWriter pair_writer_new(Output *output, const Tree *quadtree) {
    return (PairWriter){.output = output,
                        .names = number_names(quadtree->leaf_count + quadtree->node_count)};
}

void pair_writer_release(PairWriter *writer) {
    RELEASE_ALL(writer->names.words, writer->names.sizes);
}

static void write_body(Output *output, const void *body) {
    const WspdBody *wspd = body;
    write_quadtree(output, &wspd->quadtree);
    write_table(output, &pairs_table, wspd->pairs.edges, wspd->pairs.count);
}

static bool certify(const Stream *stream, Fault *fault) {
    const WspdBody *wspd = stream->body;
    return IN_SPACE(stream->sites.space, certify_quadtree)(&stream->sites, &wspd->quadtree,
                                                           fault) &&
           IN_SPACE(stream->sites.space, certify_pairs)(
               &stream->sites, &wspd->quadtree, stream->params.epsilon, &wspd->pairs, fault);
}

static void summarize(Buffer *out, const Stream *stream) {
    const size_t count = ((const WspdBody *)stream->body)->pairs.count;
    summarize_quadtree(out, stream);
    add_count(out, "pairs", count);
    buffer_format(out, "pairs_per_point %.6g\n",
                  (double)count / MAX(vertex_count(&stream->sites), 1));
}

typedef struct {
    Box *boxes; /* of each Ref */
    Scaled *distances;
} PairShapes;

static void describe_pair(const Part *part, size_t index, Item *item) {
    const WspdBody *wspd = part->stream->body;
    const PairShapes *shapes = part->items;
    const Box *boxes = shapes->boxes;
    const Pair pair = wspd->pairs.edges[index];
    const Node u = tree_span(&wspd->quadtree, pair.a), v = tree_span(&wspd->quadtree, pair.b);
    const Scaled figures[] = {plain(pair.a),
                              plain(pair.b),
                              plain(wspd->quadtree.order[u.lo]),
                              plain(wspd->quadtree.order[v.lo]),
                              plain(u.hi - u.lo),
                              plain(v.hi - v.lo),
                              shapes->distances[index]};
    set_corners(item, SHAPE_LINE, 2,
                (Point[]){box_centre(boxes[pair.a]), box_centre(boxes[pair.b])});
    memcpy(item->figures, figures, sizeof figures);
}

static void open_pairs(Part *part) {
    const WspdBody *wspd = part->stream->body;
    const Sites *sites = &part->stream->sites;
    const PairShapes shapes = {
        ref_boxes(sites, &wspd->quadtree),
        IN_SPACE(sites->space, pair_distances)(sites, &wspd->quadtree, &wspd->pairs)};
    list_items(part, COPY(PairShapes, shapes), wspd->pairs.count,
               "u,v,u_point,v_point,u_size,v_size,distance", describe_pair);
}

static void paint_bars(Canvas *canvas, const void *context) {
    const Dumbbells *drawing = context;
    const Graph *pairs = &drawing->wspd->pairs;
    for (size_t i = 0; i < pairs->count; i++)
        canvas_line(canvas, box_centre(drawing->boxes[pairs->edges[i].a]),
                    box_centre(drawing->boxes[pairs->edges[i].b]));
}

/* For each Ref, whether it has a bell. Among many pairs the leaves have none. */
static bool *find_bells(const WspdBody *wspd) {
    const Tree *tree = &wspd->quadtree;
    bool *has_bell = NEW_ZEROED(bool, tree->leaf_count + tree->node_count);
    for (size_t i = 0; i < wspd->pairs.count; i++)
        has_bell[wspd->pairs.edges[i].a] = has_bell[wspd->pairs.edges[i].b] = true;
    if (wspd->pairs.count > 1)
        memset(has_bell, false, tree->leaf_count);
    return has_bell;
}

static void paint_bells(Canvas *canvas, const void *context) {
    const Dumbbells *drawing = context;
    const Tree *tree = &drawing->wspd->quadtree;
    bool *has_bell = find_bells(drawing->wspd);
    for (Ref ref = 0; ref < tree->leaf_count + tree->node_count; ref++) {
        const Box box = drawing->boxes[ref];
        if (has_bell[ref])
            canvas_ring(canvas, box_centre(box),
                        canvas_length(canvas, box.low, box.high) / 2 +
                            MIN(drawing->spacing / 10, 6));
    }
    release(has_bell);
}

/* The points, and the bells around them. */
static Box bounds(const Stream *stream) {
    const WspdBody *wspd = stream->body;
    const Tree *tree = &wspd->quadtree;
    Box all = bounds_of_points(stream), *boxes = ref_boxes(&stream->sites, tree);
    bool *has_bell = find_bells(wspd);
    for (Ref ref = tree->leaf_count; ref < tree->leaf_count + tree->node_count; ref++) {
        const Box box = boxes[ref];
        const Point centre = box_centre(box);
        const double radius = hypot(box.high.x - centre.x, box.high.y - centre.y);
        const Box bell = {{centre.x - radius, centre.y - radius},
                          {centre.x + radius, centre.y + radius}};
        if (has_bell[ref] && isfinite(bell.high.x - bell.low.x) &&
            isfinite(bell.high.y - bell.low.y))
            all = box_union(all, bell);
    }
    RELEASE_ALL(boxes, has_bell);
    return all;
}

static Point *node_places(const Stream *stream, Index *count) {
    const WspdBody *wspd = stream->body;
    const Tree *tree = &wspd->quadtree;
    Box *boxes = ref_boxes(&stream->sites, tree);
    bool *has_bell = find_bells(wspd);
    Point *places = NEW(Point, tree->node_count);
    for (Index i = 0; i < tree->node_count; i++) {
        const Ref ref = tree->leaf_count + i;
        places[i] = has_bell[ref] ? box_centre(boxes[ref]) : (Point){NAN, NAN};
    }
    *count = tree->node_count;
    RELEASE_ALL(boxes, has_bell);
    return places;
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    const WspdBody *wspd = stream->body;
    const Dumbbells drawing = {wspd, ref_boxes(&stream->sites, &wspd->quadtree), spacing};
    const bool is_alone = wspd->pairs.count == 1;
    const double thin = is_alone ? 2 : thin_line(spacing);
    canvas_stroke(canvas, "sides", (Pen){"#8455c4", 0.8 * thin, 0.7, 0.08, NULL}, paint_bells,
                  &drawing);
    canvas_stroke(canvas, "pairs", (Pen){"#8455c4", 0.7 * thin, is_alone ? 0.9 : 0.3, 0, NULL},
                  paint_bars, &drawing);
    release(drawing.boxes);
}

static const PartRule parts[] = {
    {"pairs", HOLDS_NEW_SHAPES, open_pairs},
    {"cells", HOLDS_SQUARES, open_quadtree_cells},
    POINTS_PARTS,
    {0},
};

const Kind wspd_kind = {
    .schema = {"wspd",
               "a",
               "order nodes pairs",
               3,
               {{PARAM(epsilon), PARAM_REQUIRED, DBL_TRUE_MIN, 1, "above 0 and at most 1"}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds, .node_places = node_places},
};
