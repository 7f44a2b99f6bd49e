/* The Euclidean minimum spanning tree. The body is a Graph that spans the vertices. */
#include "base/union_find.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/kinds/graph.h"

void require_spanning_tree(const Reader *reader, const Sites *sites, const Graph *graph) {
    SetLink *sets = sets_new(sites->count);
    for (size_t i = 0; i < graph->count; i++) {
        PREFETCH(&sets[graph->edges[MIN(i + PREFETCH_DISTANCE, graph->count - 1)].b]);
        if (!sets_join(sets, graph->edges[i].a, graph->edges[i].b))
            REFUSE_ROW(reader, "edges", i, "edge %u %u closes a cycle, so the edges are not a tree",
                       graph->edges[i].a, graph->edges[i].b);
    }
    release(sets);
    if (graph->count + 1 < vertex_count(sites))
        REFUSE_ROW(reader, "edges", WHOLE_SECTION, "%zu edges cannot connect %u vertices",
                   graph->count, vertex_count(sites));
}

static void *read_body(Reader *reader, const Sites *sites) {
    Graph *tree = read_graph(reader, sites);
    require_spanning_tree(reader, sites, tree);
    return tree;
}

static bool certify(const Stream *stream, Fault *fault) {
    const Sites *sites = &stream->sites;
    return sites->space.further
               ? certify_graph(stream->body, fault) &&
                     IN_SPACE(sites->space, certify_by_cuts)(sites, stream->body, fault)
               : certify_emst(sites, stream->body, fault);
}

static void summarize(Buffer *out, const Stream *stream) {
    summarize_edges(out, stream, stream->body);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_graph(canvas, "edges", (Pen){"#d1334a", 2 * thin_line(spacing), 1, 0, NULL},
               &stream->sites, stream->body);
}

static const PartRule parts[] = {
    {"edges", HOLDS_EDGES, open_graph_edges},
    POINTS_PARTS,
    {0},
};

const Kind emst_kind = {
    .schema = {"emst", "an", "edges", MOST_DIMENSIONS, {{0}}},
    .own_facts = "",
    .read = read_body,
    .write = write_graph,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds_of_points},
};
