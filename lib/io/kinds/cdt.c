#include "io/kinds/cdt.h"

#include "base/memory.h"
#include "check/check.h"
#include "delaunay/constrained/borders.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/divide.h"
#include "delaunay/quality.h"
#include "io/draw/marks.h"
#include "io/kinds/dt.h"
#include "io/stream/earth.h"
#include "io/stream/tile_sections.h"
#include "io/stream/vertex_tables.h"
#include "io/text/figures.h"

static const Table segments_table = {"segments", "A B", 2, 2, TABLE_NUMBERS};
static const Table owners_table = {"owners", "ROW", 1, 1, TABLE_NUMBERS};

static const Table fills_table = {"fills", "MATERIAL", 1, 1, TABLE_NUMBERS};

static Graph read_sorted_segments(Reader *reader, const Sites *sites) {
    Graph graph = {.count = require_at_most(reader, &segments_table, 3 * (uint64_t)sites->count)};
    graph.edges = read_vertex_table(reader, &segments_table, graph.count);
    const Edge *edges = graph.edges;
    for (size_t i = 0; i < graph.count; i++)
        if (edges[i].a >= edges[i].b ||
            (i && pair_key(edges[i - 1].a, edges[i - 1].b) >= pair_key(edges[i].a, edges[i].b)))
            REFUSE_ROW(reader, "segments", i, "segments must have A < B and be sorted, each once");
    return graph;
}

/* Takes an optional section that has a row for each row of another. */
static bool take_beside(Reader *reader, const char *name, const char *other, uint64_t count) {
    uint64_t given;
    if (!reader_take(reader, name, &given))
        return false;
    if (given != count)
        REFUSE_ROW(reader, name, WHOLE_SECTION, "%s must have as many rows as %s", name, other);
    return true;
}

static bool is_unsorted(const void *triangles, size_t i) {
    const Triangle *t = (const Triangle *)triangles + i;
    return i && pair_key(t[-1].a, t[-1].b) >= pair_key(t->a, t->b);
}

static void read_materials(Reader *reader, Cdt *cdt) {
    uint64_t count;
    if (!reader_take(reader, "materials", &count))
        return;
    if (!count || count > MAX_POINTS || cdt->owners)
        REFUSE_ROW(reader, "materials", WHOLE_SECTION,
                   "there must be some materials, and no owners");
    cdt->materials = (Material *)read_number_table(reader, "ATTRIBUTE AREA", 2);
    cdt->material_count = (Index)count;
    if (!take_beside(reader, "fills", "triangles", cdt->dt.triangle_count))
        reader_require(reader, "fills");
    cdt->fills = read_table(reader, &fills_table, cdt->material_count + 1);
}

static Cdt read_cdt(Reader *reader, const Sites *sites) {
    Cdt cdt = {.segments = read_sorted_segments(reader, sites)};
    if (take_beside(reader, "markers", "segments", cdt.segments.count))
        cdt.markers = read_number_table(reader, "MARKER", 1);
    cdt.dt = read_triangles(reader, sites);
    const size_t unsorted = parallel_find(cdt.dt.triangle_count, is_unsorted, cdt.dt.triangles);
    if (unsorted < cdt.dt.triangle_count)
        REFUSE_ROW(reader, "triangles", unsorted, "this triangle is out of order");
    if (take_beside(reader, "owners", "triangles", cdt.dt.triangle_count))
        cdt.owners = read_table(reader, &owners_table, sites->count);
    read_materials(reader, &cdt);
    cdt.tile = read_tile_mark(reader);
    return cdt;
}

Cdt read_any_triangles(Reader *reader, const Sites *sites) {
    const Cdt cdt = kind_of(reader->schema) == &cdt_kind
                        ? read_cdt(reader, sites)
                        : (Cdt){.dt = read_triangulation(reader, sites)};
    reader_finish(reader);
    return cdt;
}

SiteMesh checked_mesh(const Stream *stream, const Cdt *cdt) {
    SiteMesh mesh;
    Fault fault;
    const bool is_whole = cdt->dt.hull_count && cdt->dt.triangle_count;
    if (!(is_whole ? mesh_of_whole(&stream->sites, &cdt->dt, &mesh, &fault)
                   : mesh_of_cdt(&stream->sites, cdt, &mesh, &fault)))
        refuse_stream(stream, &fault);
    return mesh;
}

static void *read_body(Reader *reader, const Sites *sites) {
    return COPY(Cdt, read_cdt(reader, sites));
}

static void write_body(Output *output, const void *body) {
    const Cdt *cdt = body;
    write_table(output, &segments_table, cdt->segments.edges, cdt->segments.count);
    if (cdt->markers)
        write_number_table(output, "markers", 1, cdt->markers, cdt->segments.count);
    write_triangles(output, &cdt->dt);
    if (cdt->owners)
        write_table(output, &owners_table, cdt->owners, cdt->dt.triangle_count);
    if (cdt->fills) {
        write_number_table(output, "materials", 2, (const double *)cdt->materials,
                           cdt->material_count);
        write_table(output, &fills_table, cdt->fills, cdt->dt.triangle_count);
    }
    write_tile_mark(output, &cdt->tile);
}

static bool certify(const Stream *stream, Fault *fault) {
    return certify_constrained(&stream->sites, stream->body, fault);
}

static Borders borders_of(const Stream *stream) {
    Borders borders;
    Fault fault;
    if (!trace_borders(&stream->sites, stream->body, &borders, &fault))
        refuse_stream(stream, &fault);
    const Columns *columns = &stream->rows->columns;
    for (Parcel *parcel = borders.parcels;
         is_distorted(columns) && parcel < borders.parcels + borders.parcel_count; parcel++)
        parcel->area = area_on_sphere(columns, stream->sites.at, borders.rows,
                                      borders.starts + parcel->first_ring, parcel->ring_count);
    return borders;
}

static void summarize(Buffer *out, const Stream *stream) {
    const Cdt *cdt = stream->body;
    Borders borders = borders_of(stream);
    const bool is_flat = !is_distorted(&stream->rows->columns);
    size_t holes = 0;
    Scaled area = plain(0);
    for (size_t i = 0; i < borders.parcel_count; i++) {
        holes += borders.parcels[i].ring_count - 1;
        area = scaled_sum(area, borders.parcels[i].area);
    }
    add_count(out, "segments", cdt->segments.count);
    add_count(out, "triangles", cdt->dt.triangle_count);
    add_count(out, "polygons", borders.parcel_count);
    add_count(out, "holes", holes);
    add_figure(out, "area", is_flat ? triangles_area(stream->sites.at, &cdt->dt) : area);
    if (cdt->dt.triangle_count && is_flat)
        buffer_format(out, "least_angle %.6g\n", least_angle(stream->sites.at, &cdt->dt));
    borders_release(&borders);
}

static void describe_triangle(const Part *part, size_t index, Item *item) {
    const Cdt *cdt = part->stream->body;
    const Triangle t = cdt->dt.triangles[index];
    set_rows(item, SHAPE_POLYGON, 3, (Index[]){t.a, t.b, t.c});
    item->owner = cdt->owners ? cdt->owners[index] : 0;
}

static double *material_attributes(const Cdt *cdt) {
    double *attributes = NEW(double, cdt->dt.triangle_count);
    for (Index i = 0; i < cdt->dt.triangle_count; i++)
        attributes[i] = cdt->fills[i] ? cdt->materials[cdt->fills[i] - 1].attribute : 0;
    return attributes;
}

/* For each triangle, the place of its polygon among those that have any, from 1. NULL for one. */
static double *polygon_numbers(const Stream *stream) {
    const Cdt *cdt = stream->body;
    size_t *before = NEW_ZEROED(size_t, stream->sites.count);
    for (Index i = 0; i < cdt->dt.triangle_count; i++)
        before[cdt->owners[i]] = 1;
    double *numbers = counts_to_starts(before, stream->sites.count) > 1
                          ? NEW(double, cdt->dt.triangle_count)
                          : NULL;
    for (Index i = 0; numbers && i < cdt->dt.triangle_count; i++)
        numbers[i] = (double)before[cdt->owners[i]] + 1;
    release(before);
    return numbers;
}

static void open_triangles(Part *part) {
    const Cdt *cdt = part->stream->body;
    part->are_owned = part->skips_ordinates = cdt->owners != NULL;
    part->drops_loose_rows = true;
    part->attributes = cdt->fills    ? material_attributes(cdt)
                       : cdt->owners ? polygon_numbers(part->stream)
                                     : NULL;
    list_items(part, cdt->dt.triangles, cdt->dt.triangle_count, "a,b,c", describe_triangle);
}

static void open_edges(Part *part) {
    list_edges(part, cdt_edges(part->stream->body));
}

static void open_segments(Part *part) {
    const Cdt *cdt = part->stream->body;
    part->attributes = cdt->markers;
    list_edges(part, cdt->segments);
}

static void describe_parcel(const Part *part, size_t index, Item *item) {
    const Borders *borders = part->items;
    const Parcel parcel = borders->parcels[index];
    const size_t *starts = borders->starts + parcel.first_ring;
    *item = (Item){.shape = SHAPE_POLYGON,
                   .corner_count = starts[parcel.ring_count] - *starts,
                   .rows = borders->rows,
                   .ring_starts = starts,
                   .ring_count = parcel.ring_count,
                   .owner = parcel.owner,
                   .figures = {plain((double)parcel.ring_count - 1), parcel.area}};
}

static void open_outline(Part *part) {
    const Borders *borders = COPY(Borders, borders_of(part->stream));
    part->are_owned = part->skips_ordinates = ((const Cdt *)part->stream->body)->owners != NULL;
    list_items(part, borders, borders->parcel_count, "holes,area", describe_parcel);
}

static void open_hull(Part *part) {
    Sequence vertices =
        z_sort_sites(&(Sites){.at = part->stream->sites.at, .count = part->stream->sites.count});
    list_hull(part, COPY(Triangulation, delaunay_of_sorted(&vertices)));
}

static void open_domain(Part *part) {
    const Cdt *cdt = part->stream->body;
    SiteMesh mesh = checked_mesh(part->stream, cdt);
    fix_borders(&mesh.mesh);
    Domain domain = {.segments = fixed_edges(&mesh)};
    double *markers = cdt->markers ? NEW(double, domain.segments.count) : NULL;
    for (size_t i = 0; markers && i < domain.segments.count; i++)
        markers[i] = segment_marker(cdt, domain.segments.edges[i].a, domain.segments.edges[i].b);
    domain.markers = markers;
    Index count;
    PatchSeed *seeds = find_patch_seeds(&mesh, &count);
    for (const PatchSeed *seed = seeds; seed < seeds + count; seed++)
        if (seed->label == NOT_IN_REGION)
            PUSH(domain.holes, domain.hole_count, seed->at);
        else if (cdt->fills && seed->label > IN_REGION)
            PUSH(domain.regions, domain.region_count,
                 (DomainRegion){seed->at, cdt->materials[seed->label - IN_REGION - 1]});
    release(seeds);
    site_mesh_release(&mesh);
    list_items(part, COPY(Domain, domain), 1, "", NULL);
}

static Graph border_edges(const Borders *borders) {
    Graph edges = {0};
    const Parcel *last =
        borders->parcel_count ? &borders->parcels[borders->parcel_count - 1] : NULL;
    for (size_t ring = 0; last && ring < last->first_ring + last->ring_count; ring++)
        for (size_t i = borders->starts[ring], before = borders->starts[ring + 1] - 1;
             i < borders->starts[ring + 1]; before = i++)
            PUSH(edges.edges, edges.count, (Edge){borders->rows[before], borders->rows[i]});
    return edges;
}

typedef struct {
    const Point *at;
    Borders borders;
} Polygons;

static void paint_polygons(Canvas *canvas, const void *context) {
    const Polygons *all = context;
    for (size_t i = 0; i < all->borders.parcel_count; i++) {
        const Parcel parcel = all->borders.parcels[i];
        canvas_polygon(canvas, all->at, all->borders.rows, all->borders.starts + parcel.first_ring,
                       parcel.ring_count,
                       canvas->row_groups ? canvas->row_groups[parcel.owner] : 0);
    }
}

static void fill_polygons(Canvas *canvas, const Polygons *all) {
    static const char *const plain_fill[GROUP_COUNT] = {"#bcd4ee"};
    canvas_stroke(
        canvas, "fills",
        (Pen){"#a0a6ad", 0, 0, 0.55, canvas->row_groups ? canvas->group_colours : plain_fill},
        paint_polygons, all);
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    const Cdt *cdt = stream->body;
    const double thin = thin_line(spacing);
    Polygons all = {stream->sites.at, borders_of(stream)};
    const Graph edges = cdt_edges(cdt), outline = border_edges(&all.borders);
    if (canvas->row_groups && cdt->owners)
        fill_polygons(canvas, &all);
    draw_edges(canvas, "triangles", (Pen){"#6f9fd8", thin, 1, 0, NULL}, all.at, &edges);
    draw_edges(canvas, "outline", (Pen){"#1d4f91", 0.8 + thin, 1, 0, NULL}, all.at, &outline);
    draw_edges(canvas, "segments", (Pen){"#d1334a", 0.8 + thin, 1, 0, NULL}, all.at,
               &cdt->segments);
    RELEASE_ALL(edges.edges, outline.edges);
    borders_release(&all.borders);
}

static void draw_shapes(Canvas *canvas, const Stream *stream, double spacing) {
    Polygons all = {stream->sites.at, borders_of(stream)};
    fill_polygons(canvas, &all);
    draw_edges(canvas, "segments", (Pen){"#1d4f91", 0.4 + thin_line(spacing), 1, 0, NULL}, all.at,
               &((const Cdt *)stream->body)->segments);
    borders_release(&all.borders);
}

const Look look_of_shapes = {.draw = draw_shapes, .bounds = bounds_of_points, .hides_points = true};

static const PartRule parts[] = {
    {"triangles", HOLDS_TRIANGLES, open_triangles},
    {"edges", HOLDS_EDGES, open_edges},
    {"segments", HOLDS_EDGES, open_segments},
    {"outline", HOLDS_ROW_SHAPES, open_outline},
    {"hull", HOLDS_ROW_SHAPES, open_hull},
    {"domain", HOLDS_DOMAIN, open_domain},
    POINTS_PARTS,
    {0},
};

const Kind cdt_kind = {
    .schema =
        {"cdt", "a", "segments markers triangles owners materials fills tile numbers", 2, {{0}}},
    .own_facts = "segments and region",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds_of_points},
};
