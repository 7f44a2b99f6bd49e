#include "io/kinds/graph.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "exact/morton_order.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/vertex_tables.h"

static const Table edges_table = {"edges", "A B", 2, 2, TABLE_NUMBERS};

/* Both directions of every edge are numbered with 32 bits. */
#define MAX_EDGES 4000000000U

void *read_graph(Reader *reader, const Sites *sites) {
    Graph graph = {.count = require_at_most(reader, &edges_table, MAX_EDGES)};
    (void)sites;
    graph.edges = read_vertex_table(reader, &edges_table, graph.count);
    for (size_t i = 0; i < graph.count; i++)
        if (graph.edges[i].a == graph.edges[i].b)
            REFUSE_ROW(reader, "edges", i, "an edge needs two different ends");
    return COPY(Graph, graph);
}

Graph read_any_graph(Reader *reader, const Sites *sites) {
    const bool is_dt = kind_of(reader->schema) == &dt_kind;
    void *body = kind_of(reader->schema)->read(reader, sites);
    const Graph graph = is_dt ? triangulation_edges(body) : *(Graph *)body;
    if (is_dt)
        triangulation_release(body);
    release(body);
    reader_finish(reader);
    return graph;
}

void write_graph(Output *output, const void *body) {
    const Graph *graph = body;
    write_table(output, &edges_table, graph->edges, graph->count);
}

Buffer mesh_as_stream(PointSet *mesh) {
    IN_SPACE(mesh->sites.space, find_duplicates)(&mesh->sites);
    join_vertices(&mesh->sites, &mesh->sides);
    Output text = {.descriptor = IN_MEMORY};
    write_rows(&text, &graph_kind.schema, (Params){0}, &mesh->rows);
    write_duplicates(&text, &mesh->sites);
    write_graph(&text, &mesh->sides);
    write_end(&text);
    rows_release(&mesh->rows);
    sites_release(&mesh->sites);
    release(mesh->sides.edges);
    return text.pending;
}

static bool certify(const Stream *stream, Fault *fault) {
    return certify_graph(stream->body, fault);
}

static void summarize(Buffer *out, const Stream *stream) {
    add_count(out, "components", summarize_edges(out, stream, stream->body));
}

/* A duplicate hangs on its first row, so that a tree of n rows has n - 1 edges. */
void open_graph_edges(Part *part) {
    const Sites *sites = &part->stream->sites;
    const Graph *graph = part->stream->body;
    Graph all = {NEW(Edge, graph->count + sites->duplicate_count), graph->count};
    memcpy(all.edges, graph->edges, graph->count * sizeof(Edge));
    for (Index i = 0; i < sites->duplicate_count; i++)
        all.edges[all.count++] = (Edge){sites->duplicates[i].first, sites->duplicates[i].row};
    list_edges(part, all);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_graph(canvas, "edges", (Pen){"#2a9d55", thin_line(spacing), 0.8, 0, NULL}, &stream->sites,
               stream->body);
}

static const PartRule parts[] = {
    {"edges", HOLDS_EDGES, open_graph_edges},
    POINTS_PARTS,
    {0},
};

const Kind graph_kind = {
    .schema = {"graph", "a", "edges", MOST_DIMENSIONS, {{0}}},
    .own_facts = "edges",
    .read = read_graph,
    .write = write_graph,
    .certify = certify,
    .has_only_form = always_only_form,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds_of_points},
};
