#include "io/kinds/ct.h"

#include "base/memory.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/vertex_tables.h"

typedef struct {
    Ancestry ancestry;
    Index *leaf_of; /* each row */
    Index *top_of;  /* each cluster: the largest around it below the root */
} Membership;

typedef struct {
    const Tree *tree;
    Box *boxes; /* of each Ref */
    double spacing;
} Frames;

CtBody read_ct_body(Reader *reader, const Sites *sites) {
    CtBody body = {.clusters = read_tree(reader, sites, &plain_nodes_table)};
    if (reader_has(reader, "triangles"))
        body.dt = read_triangulation(reader, sites);
    return body;
}

static void *read_body(Reader *reader, const Sites *sites) {
    return COPY(CtBody, read_ct_body(reader, sites));
}

static void write_body(Output *output, const void *body) {
    const CtBody *ct = body;
    write_tree(output, &ct->clusters, &plain_nodes_table);
    if (ct->dt.hull)
        write_triangulation(output, &ct->dt);
}

bool certify_cluster_tree(const Stream *stream, const Tree *clusters, Fault *fault) {
    const Params params = stream->params;
    return certify_clusters(&stream->sites, clusters, params.c, complete_from(params), fault);
}

static bool certify(const Stream *stream, Fault *fault) {
    const CtBody *ct = stream->body;
    return certify_cluster_tree(stream, &ct->clusters, fault) &&
           (!ct->dt.hull || certify_triangulation(&stream->sites, &ct->dt, fault));
}

static void summarize(Buffer *out, const Stream *stream) {
    summarize_tree(out, &((const CtBody *)stream->body)->clusters, "clusters");
}

static void describe_member(const Part *part, size_t index, Item *item) {
    const Membership *membership = part->items;
    const Index leaf = membership->leaf_of[index], parent = membership->ancestry.parent[leaf];
    set_rows(item, SHAPE_POINT, 1, &(Index){(Index)index});
    item->figures[1] = plain(parent == NO_INDEX ? 0 : parent);
    item->figures[2] = plain(parent == NO_INDEX ? 0 : membership->ancestry.depth[leaf] - 1);
    item->figures[3] = plain(parent == NO_INDEX ? 0 : membership->top_of[parent]);
}

void list_clusters(Part *part, const Tree *clusters) {
    const Sites *sites = &part->stream->sites;
    const Membership found = {tree_ancestry(clusters), leaf_places(sites, clusters),
                              new_identity(clusters->node_count)};
    const Index *parent = found.ancestry.parent + clusters->leaf_count;
    for (Index i = 1; i < clusters->node_count; i++)
        if (parent[i])
            found.top_of[i] = found.top_of[parent[i]];
    part->are_rows = true;
    list_items(part, COPY(Membership, found), sites->count, "point,cluster,depth,top_cluster",
               describe_member);
}

static void open_clusters(Part *part) {
    list_clusters(part, &((const CtBody *)part->stream->body)->clusters);
}

/* Frames shrink with depth, so that each shows inside its parent's. */
static void paint_clusters(Canvas *canvas, const void *context) {
    const Frames *frames = context;
    const Tree *tree = frames->tree;
    Ancestry ancestry = tree_ancestry(tree);
    for (Ref ref = tree->leaf_count; ref < tree->leaf_count + tree->node_count; ref++)
        canvas_frame(canvas, frames->boxes[ref],
                     MIN(frames->spacing / 40, 1) * (3 + 10.0 / (1 + ancestry.depth[ref])));
    ancestry_release(&ancestry);
}

void draw_clusters(Canvas *canvas, const Sites *sites, const Tree *clusters, double spacing,
                   double fill_opacity) {
    const Frames frames = {clusters, ref_boxes(sites, clusters), spacing};
    canvas_stroke(canvas, "clusters", (Pen){"#d9822b", thin_line(spacing), 0.9, fill_opacity, NULL},
                  paint_clusters, &frames);
    release(frames.boxes);
}

Point *cluster_corners(const Sites *sites, const Tree *clusters, Index *count) {
    Box *boxes = ref_boxes(sites, clusters);
    Point *corners = NEW(Point, clusters->node_count);
    for (Index i = 0; i < clusters->node_count; i++) {
        const Box box = boxes[clusters->leaf_count + i];
        corners[i] = (Point){box.low.x, box.high.y};
    }
    *count = clusters->node_count;
    release(boxes);
    return corners;
}

static Point *node_places(const Stream *stream, Index *count) {
    return cluster_corners(&stream->sites, &((const CtBody *)stream->body)->clusters, count);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_clusters(canvas, &stream->sites, &((const CtBody *)stream->body)->clusters, spacing, 0.1);
}

static const PartRule parts[] = {
    {"clusters", HOLDS_ROW_SHAPES, open_clusters},
    POINTS_PARTS,
    {0},
};

const Kind ct_kind = {
    .schema = {"ct", "a", "order nodes triangles hull", 2, {CLUSTER_PARAMS}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds_of_points, .node_places = node_places},
};
