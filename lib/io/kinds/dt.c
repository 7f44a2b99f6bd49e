#include "io/kinds/dt.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "check/check.h"
#include "delaunay/quality.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"
#include "io/stream/earth.h"
#include "io/stream/vertex_tables.h"
#include "voronoi/spherical.h"

static const Table triangles_table = {"triangles", "A B C", 3, 3, TABLE_NUMBERS};
static const Table hull_table = {"hull", "POINT", 1, 1, TABLE_NUMBERS};

_Static_assert(sizeof(Triangle) == 3 * sizeof(Index), "tables and exports see arrays of rows");

static bool is_misnamed(const void *context, size_t i) {
    const Triangle t = ((const Triangle *)context)[i];
    return t.a >= t.b || t.a >= t.c || t.b == t.c;
}

Triangulation read_triangles(Reader *reader, const Sites *sites) {
    const Index vertices = vertex_count(sites);
    Triangulation dt = {.triangle_count =
                            require_at_most(reader, &triangles_table, 2 * (uint64_t)vertices)};
    dt.triangles = read_vertex_table(reader, &triangles_table, dt.triangle_count);
    const size_t misnamed = parallel_find(dt.triangle_count, is_misnamed, dt.triangles);
    if (misnamed < dt.triangle_count)
        REFUSE_ROW(reader, "triangles", misnamed,
                   "a triangle needs three different corners, the least first");
    return dt;
}

Triangulation read_triangulation(Reader *reader, const Sites *sites) {
    const Index vertices = vertex_count(sites);
    Triangulation dt = read_triangles(reader, sites);
    dt.hull_count = require_at_most(reader, &hull_table, vertices);
    dt.hull = read_vertex_list(reader, &hull_table, dt.hull_count);
    Fault fault;
    if (!reader->certifying && !triangulation_check_fit(&dt, vertices, &fault))
        reader_refuse(reader, &fault);
    return dt;
}

void write_triangles(Output *output, const Triangulation *dt) {
    write_table(output, &triangles_table, dt->triangles, dt->triangle_count);
}

void write_triangulation(Output *output, const Triangulation *dt) {
    write_triangles(output, dt);
    write_table(output, &hull_table, dt->hull, dt->hull_count);
}

static void *read_body(Reader *reader, const Sites *sites) {
    return COPY(Triangulation, read_triangulation(reader, sites));
}

static void write_body(Output *output, const void *body) {
    write_triangulation(output, body);
}

static bool certify(const Stream *stream, Fault *fault) {
    return certify_triangulation(&stream->sites, stream->body, fault);
}

static Graph sorted_edges(const Stream *stream) {
    Graph edges = triangulation_edges(stream->body);
    sort_graph(&edges);
    return edges;
}

/* On the sphere the hull may have fewer corners than the triangles' outline. */
static Triangulation with_true_hull(const Stream *stream, Triangulation dt) {
    if (stream->rows->columns.projection.kind == BY_STEREOGRAPHIC && dt.triangle_count)
        dt.hull = spherical_hull(stream->sites.at, dt.hull, &dt.hull_count);
    return dt;
}

static Scaled true_hull_area(const Stream *stream, const Triangulation *dt) {
    const Columns *columns = &stream->rows->columns;
    if (!is_distorted(columns) || !dt->triangle_count)
        return hull_area(stream->sites.at, dt);
    return area_on_sphere(columns, stream->sites.at, dt->hull, (size_t[]){0, dt->hull_count}, 1);
}

static void summarize(Buffer *out, const Stream *stream) {
    const Triangulation whole = with_true_hull(stream, *(const Triangulation *)stream->body),
                        *dt = &whole;
    add_count(out, "triangles", dt->triangle_count);
    add_count(out, "hull_points", dt->hull_count);
    add_figure(out, "hull_area", true_hull_area(stream, dt));
    if (dt->triangle_count && !is_distorted(&stream->rows->columns))
        buffer_format(out, "least_angle %.6g\n", least_angle(stream->sites.at, dt));
    const Graph edges = sorted_edges(stream);
    summarize_edges(out, stream, &edges);
    release(edges.edges);
}

static void describe_triangle(const Part *part, size_t index, Item *item) {
    const Triangle t = ((const Triangle *)part->items)[index];
    set_rows(item, SHAPE_POLYGON, 3, (Index[]){t.a, t.b, t.c});
}

static void open_triangles(Part *part) {
    const Triangulation *dt = part->stream->body;
    list_items(part, dt->triangles, dt->triangle_count, "a,b,c", describe_triangle);
}

static void open_edges(Part *part) {
    list_edges(part, sorted_edges(part->stream));
}

static void describe_hull_point(const Part *part, size_t index, Item *item) {
    set_rows(item, SHAPE_POINT, 1, (const Index *)part->items + index);
}

static void describe_hull(const Part *part, size_t index, Item *item) {
    const Triangulation *dt = part->items;
    (void)index;
    *item = (Item){.shape = dt->triangle_count   ? SHAPE_POLYGON
                            : dt->hull_count > 1 ? SHAPE_LINE
                                                 : SHAPE_POINT,
                   .corner_count = dt->hull_count,
                   .rows = dt->hull,
                   .figures = {plain(dt->hull_count), true_hull_area(part->stream, dt)}};
}

void list_hull(Part *part, const Triangulation *dt) {
    dt = COPY(Triangulation, with_true_hull(part->stream, *dt));
    part->are_rows = !part->as_shapes;
    if (part->as_shapes)
        list_items(part, dt, dt->hull_count != 0, "points,area", describe_hull);
    else
        list_items(part, dt->hull, dt->hull_count, "point", describe_hull_point);
}

static void open_hull(Part *part) {
    list_hull(part, part->stream->body);
}

static void paint_hull(Canvas *canvas, const void *context) {
    const Stream *stream = context;
    const Triangulation *dt = stream->body;
    for (Index i = 0; i + !dt->triangle_count < dt->hull_count; i++)
        canvas_line(canvas, stream->sites.at[dt->hull[i]],
                    stream->sites.at[dt->hull[(i + 1) % dt->hull_count]]);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    const double thin = thin_line(spacing);
    const Graph edges = triangulation_edges(stream->body);
    draw_edges(canvas, "triangles", (Pen){"#6f9fd8", thin, 1, 0, NULL}, stream->sites.at, &edges);
    canvas_stroke(canvas, "hull", (Pen){"#1d4f91", 0.8 + thin, 1, 0, NULL}, paint_hull, stream);
    release(edges.edges);
}

static const PartRule parts[] = {
    {"triangles", HOLDS_TRIANGLES, open_triangles},
    {"edges", HOLDS_EDGES, open_edges},
    {"hull", HOLDS_ROW_SHAPES, open_hull},
    POINTS_PARTS,
    {0},
};

const Kind dt_kind = {
    .schema = {"dt", "a", "triangles hull", 2, {{0}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds_of_points},
};
