#include "exercise.h"
#include "io/stream/column_sections.h"

#include "base/memory.h"
#include "check/check.h"
#include "cluster/cluster_tree.h"
#include "cluster/linkage.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/constrained/refine.h"
#include "delaunay/from_tree.h"
#include "delaunay/paper/deterministic.h"
#include "delaunay/paper/from_quadtree.h"
#include "delaunay/paper/hereditary.h"
#include "delaunay/split.h"
#include "emst/boruvka.h"
#include "emst/from_pairs.h"
#include "emst/paper/supergraph.h"
#include "io/draw/picture.h"
#include "io/export/export.h"
#include "io/export/summary.h"
#include "io/kinds/any_points.h"
#include "io/kinds/cq.h"
#include "io/kinds/graph.h"
#include "io/kinds/guide.h"
#include "io/kinds/sq.h"
#include "io/kinds/wspd.h"
#include "io/lattice/commands.h"
#include "io/lattice/pbm.h"
#include "io/points/binary.h"
#include "io/points/points.h"
#include "io/points/shapefile.h"
#include "io/points/shapes.h"
#include "io/stream/row_scan.h"
#include "io/stream/selection.h"
#include "proximity/nearest.h"
#include "proximity/stretch_factor.h"
#include "proximity/tour.h"
#include "quadtree/paper/explore.h"
#include "quadtree/paper/isolated.h"
#include "quadtree/paper/shift.h"
#include "region/dilation/locate.h"
#include "region/dilation/pixels.h"
#include "region/dilation/vicinity.h"
#include "wspd/coverage.h"

#include <fcntl.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf refusal;
static bool must_accept;
static Output sink = {.descriptor = -1, .name = "/dev/null"};

static void on_failure(const char *message) {
    if (must_accept || text_starts_with(text_of(message), "internal error")) {
        fprintf(stderr, "%s\n", message);
        abort();
    }
    longjmp(refusal, 1);
}

static Input input_of(Text bytes) {
    Buffer copy = {0};
    buffer_add(&copy, bytes);
    return input_of_buffer("fuzz", copy);
}

/* Whatever was read from LAS can be written as LAS, unless its coordinates are too large. */
static void exercise_las_writer(Text graph) {
    Input input = input_of(graph);
    Reader reader = reader_open_any(&input, &graph_kind.schema);
    Stream stream = stream_so_far(&reader, read_sites(&reader, true));
    must_accept = false;
    export_part(&sink, &stream, pts_kind.parts, format_of_path(".las"),
                (ExportColumns){.z = FIRST_ATTRIBUTE}, &(Buffer){0});
}

/* Whatever is accepted as points must make a points section that reads back as the same points. */
static void exercise_points(Text bytes) {
    static const PointOptions choices[] = {{0},
                                           {0},
                                           {0},
                                           {.skip_invalid = true},
                                           {.few_fields = true},
                                           {.keep_withheld = true},
                                           {.columns = {{"2", 1}, {"x", 1}}},
                                           {.delimiter = ' ', .decimal = ','},
                                           {.format = FORMAT_JSON},
                                           {.format = FORMAT_WKT},
                                           {.format = FORMAT_NODE},
                                           {.format = FORMAT_TSPLIB},
                                           {.format = FORMAT_QHULL},
                                           {.format = FORMAT_OBJ},
                                           {.format = FORMAT_PCD}};
    Input input = input_of(bytes);
    PointSet set = read_point_set(&input, choices[bytes.size % COUNT_OF(choices)]);
    Buffer text = {0};
    buffer_add_string(&text, "quadrel graph 1\n");
    add_column_sections(&text, &set.rows.columns);
    buffer_format(&text, "points %u\n", set.rows.count);
    for (size_t i = 0; i < set.rows.block_count; i++)
        buffer_add(&text, buffer_text(&set.rows.blocks[i].text));
    buffer_add_string(&text, "duplicates 0\nend\n");
    must_accept = true;
    Input again = input_of(buffer_text(&text));
    const PointSet copy = read_point_set(&again, (PointOptions){0});
    if (memcmp(copy.sites.at, set.sites.at, set.sites.count * sizeof(Point)) != 0 ||
        attribute_count(&copy.rows.columns) != attribute_count(&set.rows.columns))
        fail("the rows do not spell the points");
    if (set.rows.columns.las)
        exercise_las_writer(buffer_text(&text));
    if (set.sides.count) {
        again = input_of_buffer("fuzz", mesh_as_stream(&set));
        Reader reader = reader_open_any(&again, &graph_kind.schema);
        read_stream(&reader, false);
    }
}

/* Whatever is accepted as shapes must give a mesh that is constrained Delaunay. */
static void exercise_shapes(Text bytes) {
    Input input = input_of(bytes);
    PointSet set = read_point_file(&input, (PointOptions){.with_shapes = true});
    Constraints given = {0};
    add_constraints(&given, &set, 0, TABLES_ARE_RINGS);
    SiteMesh mesh = mesh_of_sites(&set.sites);
    Placement placement;
    if (!place_segments(&mesh, &given, given.count < 40 ? MAX_POINTS : 0, &placement))
        return;
    Fault fault;
    if (mesh.mesh.face_count && !mesh_check(&mesh.mesh, true, &fault))
        fail("internal error: %s", fault.cause);
    label_region(&mesh, &given, &placement);
    double *heights = NULL;
    refine_mesh(&mesh, &(Cdt){0}, &heights, (Quality){25, 0, 100});
    if (mesh.mesh.face_count && !mesh_check(&mesh.mesh, true, &fault))
        fail("internal error: %s", fault.cause);
}

static void drop_pairs(void *context, PairBlock block) {
    (void)context;
    (void)block;
}

static void run_dt_filters(const Stream *stream) {
    Fault fault;
    Graph tree;
    triangulation_tree(&stream->sites, stream->body, &tree, &fault);
    RoughGraph sides = short_sides(&stream->sites, stream->body);
    cluster_tree(&stream->sites, &sides, 8, &(Tree){0});
    ThreadedTree threaded;
    if (threaded_quadtree(&stream->sites, stream->body, &threaded, &fault))
        find_neighbors(&stream->sites, &threaded, 2);
    bool *keep = NEW(bool, stream->sites.count);
    for (Index row = 0; row < stream->sites.count; row++)
        keep[row] = row % 5 != 1;
    const Subset subset = subset_of(&stream->sites, keep);
    kept_rows(stream->rows, keep, formatted("source_row"));
    Tree quadtree;
    if (quadtree_of_triangulation(&stream->sites, stream->body, &quadtree, &fault))
        pruned_quadtree(&quadtree, &subset);
    delaunay_of_subset(stream->body, &subset, &(Triangulation){0}, &(Index){0}, &fault);
}

static void run_pair_filters(const Stream *stream, const Cells *cells) {
    const Graph *pairs = &((const WspdBody *)stream->body)->pairs;
    Fault fault;
    PairFile *file = pair_file_new(cells);
    pair_file_add(file, pairs->edges, pairs->count, 0);
    if (pair_file_check(file, &fault))
        tree_from_pairs(file, &(Graph){0}, &fault);
    if (check_coverage(cells, pairs, &fault))
        extract_tree(&(Metric){cells->leaves, cells->tree->order, cells->exact_below},
                     cells->tree->leaf_count,
                     build_supergraph(cells, pairs, ALL_CONES, &(SupergraphCounts){0}));
}

static void run_cell_filters(const Stream *stream, const Cells *cells) {
    decompose(cells, drop_pairs, NULL);
    find_nearest(&stream->sites, cells, 3);
    delaunay_from_quadtree(cells, stream->sites.count % 2);
    isolated_clusters(&stream->sites, cells, 2);
    const Grid grid = shifted_grid((Point){-1e3, -2e3}, 7e3);
    for (Index row = 0; row < stream->sites.count; row++)
        if (!grid_holds(&grid, stream->sites.at[row]))
            return;
    Tree shifted = shift_quadtree(cells, &grid);
    balance_quadtree(&stream->sites, &shifted, &grid);
}

static void run_quadtree_filters(const Stream *stream) {
    Fault fault;
    Cells cells;
    const bool has_pairs = kind_of(stream->schema) == &wspd_kind;
    if (!cells_of_quadtree(&stream->sites, stream->body, has_pairs ? stream->params.epsilon : 1,
                           &cells, &fault))
        return;
    cells_find_parents(&cells);
    (has_pairs ? run_pair_filters : run_cell_filters)(stream, &cells);
}

static void run_space_filters(const Stream *stream) {
    const Sites *sites = &stream->sites;
    Cells cells;
    if (!IN_SPACE(sites->space, cells_of_quadtree)(sites, stream->body, 1, &cells, &(Fault){0}))
        return;
    IN_SPACE(sites->space, cells_find_parents)(&cells);
    IN_SPACE(sites->space, quadtree_spanning_tree)(&cells);
    IN_SPACE(sites->space, thin_rows)(sites, &cells, 0.5);
    IN_SPACE(sites->space, agglomerate)(sites, &cells, (LinkRule)(sites->count % 2));
    IN_SPACE(sites->space, dbscan)(sites, &cells, 0.5, 2);
    IN_SPACE(sites->space, hdbscan)
    (sites, &cells, (Selection){.min_cluster_size = 2, .min_samples = 2});
}

static void run_graph_filters(const Stream *stream) {
    spanning_forest(&stream->sites, stream->body);
    measure_stretch_factor(&stream->sites, stream->body, 3);
    if (((const Graph *)stream->body)->count)
        closest_pair_in(&stream->sites, stream->body, 3);
    if (kind_of(stream->schema) != &emst_kind)
        return;
    tour_of_tree(&stream->sites, stream->body);
    const KeyedGraph tree = tree_of_rows(&stream->sites, stream->body);
    linkage_matrix(&stream->sites, &(Dendrogram){tree, NULL});
    deterministic_from_tree(&stream->sites, stream->body, &(Triangulation){0}, &(RedCounts){0},
                            &(Fault){0});
    delaunay_from_tree(&stream->sites, stream->body, stream->sites.count % 2, &(Triangulation){0},
                       &(Fault){0});
}

/* The pixels of a wide image, or of its dilation, may rightly be far more than its blocks. */
static bool is_small_image(const Region *region) {
    return region->width <= 1024 && region->height <= 1024;
}

static void run_image_filters(const Stream *stream) {
    const Region *region = stream->body;
    const SqBody *sq = stream->body;
    const CurvesBody *curves = stream->body;
    const double radius = stream->params.radius;
    Point corners[] = {{0, 0}, {3, 2}, {UINT32_MAX, 7}};
    const Sites queries = {.at = corners, .count = COUNT_OF(corners)};
    locate_in_region(region, &queries);
    if (kind_of(stream->schema) == &sq_kind)
        locate_in_segment_tree(&curves->boundary, &sq->tree, &queries);
    const Boundary boundary = dilate(region, radius, false);
    if (!is_small_image(region))
        return;
    enclosed_pixels(&boundary, region->width, region->height);
    locate_near_region(region, 1.5, &queries);
    if (kind_of(stream->schema) == &curves_kind && radius <= 1024)
        locate_in_boundary(region, &curves->boundary, &queries);
}

static void run_ct_filters(const Stream *stream) {
    CtBody *ct = stream->body;
    const double c2 = complete_from(stream->params);
    build_cluster_squares(&stream->sites, &ct->clusters, c2, NULL, &(ClusterSquares){0},
                          &(Fault){0});
    if (ct->dt.hull)
        explore_cluster_squares(&stream->sites, &ct->clusters, &ct->dt, c2, &(ClusterSquares){0},
                                &(Fault){0});
}

static void run_cq_filters(const Stream *stream) {
    const CqBody *cq = stream->body;
    join_cluster_squares(&stream->sites, &cq->tree, &cq->squares, &(Tree){0}, &(Fault){0});
}

static void run_guide_filters(const Stream *stream) {
    const GuideBody *guide = stream->body;
    sort_by_guide(&stream->sites, &guide->quadtree, &guide->discs, &stream->sites);
}

static const struct {
    const Kind *kind;
    void (*run)(const Stream *);
} filters[] = {{&dt_kind, run_dt_filters},         {&ct_kind, run_ct_filters},
               {&cq_kind, run_cq_filters},         {&qt_kind, run_quadtree_filters},
               {&wspd_kind, run_quadtree_filters}, {&emst_kind, run_graph_filters},
               {&graph_kind, run_graph_filters},   {&guide_kind, run_guide_filters},
               {&rq_kind, run_image_filters},      {&curves_kind, run_image_filters},
               {&sq_kind, run_image_filters}};

/* The size of the input picks the format and the part. */
static void exercise_export(Stream *stream, size_t size) {
    const PartRule *parts = kind_of(stream->schema)->parts;
    size_t format_count = 1, part_count = 0;
    while (export_formats[format_count].name)
        format_count++;
    while (parts[part_count].name)
        part_count++;
    const ExportFormat *format = &export_formats[size / 4 % format_count];
    Buffer messages = {0};
    const PartRule *part =
        choose_part(stream, parts, format, parts[size / 3 % (part_count + 1)].name, &messages);
    if (part && (part->content != HOLDS_PIXELS || is_small_image(stream->body)))
        export_part(&sink, stream, part, format,
                    (ExportColumns){.label = takes_labels(format, part) && size % 2 ? "3" : NULL,
                                    .fields = size % 5 ? "all" : NULL},
                    &messages);
}

static void exercise_stream(Text bytes) {
    Input input = input_of(bytes);
    const Kind *kind = peek_kind(&input);
    Reader reader = reader_open_any(&input, &kind->schema);
    reader.certifying = bytes.size % 4 == 0;
    Layer layer = {read_stream(&reader, true), &kind->look};
    certify_stream(&layer.stream, &(Fault){0});
    if (reader.certifying)
        return;
    for (size_t i = 0; i < COUNT_OF(filters); i++)
        if (filters[i].kind == kind && !reader.rows.columns.space.further)
            filters[i].run(&layer.stream);
    if (kind == &qt_kind)
        run_space_filters(&layer.stream);
    summarize_stream(&sink.pending, &layer.stream);
    exercise_export(&layer.stream, bytes.size);
    draw_picture(&sink.pending, &layer, 1,
                 (PictureOptions){bytes.size % 3 ? NULL : &(Box){{0, 0}, {1e-9, 3}}, 100, true,
                                  bytes.size % 2 ? NULL : "2"});
}

static void exercise_image(Text bytes) {
    Input input = input_of(bytes);
    const Region region = read_pbm(&input);
    const Boundary boundary = dilate(&region, (double)(bytes.size % 16) / 4, bytes.size % 3);
    Fault fault;
    if (!certify_region(&region, &fault) || !certify_boundary(&region, &boundary, &fault))
        abort();
}

static void exercise_commands(Text bytes) {
    Input input = input_of(bytes);
    Tracker tracker = {.set = lattice_set_new(bytes.size)};
    for (Command command; read_command(&input, &sink, 2, &command);) {
        tracker_obey(&tracker, &command, 0);
        tracker_closest(&tracker);
    }
}

/* The .shp, the .shx and the .dbf, one after the other. The first two say how long they are. */
static void exercise_shapefile(Text bytes) {
    Text files[2];
    for (int i = 0; i < 2; i++) {
        const size_t size = bytes.size < 28 ? 0 : 2 * unsigned_at(bytes.bytes + 24, 4, true);
        files[i] = (Text){bytes.bytes, MIN(size, bytes.size)};
        bytes = text_after(bytes, files[i].size);
    }
    Source source = {
        .name = "input", .options.with_shapes = true, .set.rows.columns = plain_columns("input")};
    read_shapefile_parts(&(ShapefileParts){files[0], bytes.size % 5 ? files[1] : text_of(""), bytes,
                                           "table", bytes.size % 2 ? NULL : "CP1252"},
                         &source);
    if (!scan_all_rows(&source.set.rows, &source.set.sites))
        abort();
}

static void exercise(Text bytes) {
    if (stream_kind_name(bytes).size)
        exercise_stream(bytes);
    else if (text_starts_with(bytes, "P1") || text_starts_with(bytes, "P4"))
        exercise_image(bytes);
    else if (bytes.size > 4 && unsigned_at(bytes.bytes, 4, true) == 9994)
        exercise_shapefile(bytes);
    else if (text_starts_with(bytes, "add "))
        exercise_commands(bytes);
    else if (bytes.size % 3)
        exercise_points(bytes);
    else
        exercise_shapes(bytes);
}

/* Called through this pointer, exercise cannot share a frame with the setjmp below. */
static void (*const volatile exercise_apart)(Text) = exercise;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const Text text = {size ? (const char *)bytes : "", size};
    if (sink.descriptor < 0)
        sink.descriptor = open(sink.name, O_WRONLY);
    fail_with(on_failure);
    limit_pages(((size_t)32 << 20) + 20000 * size);
    must_accept = false;
    if (!setjmp(refusal))
        exercise_apart(text);
    release_all_pages();
    sink.pending = (Buffer){0};
    return 0;
}
