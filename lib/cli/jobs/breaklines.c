#include "cli/jobs/breaklines.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/jobs/heights.h"
#include "delaunay/constrained/draping.h"
#include "io/stream/fit.h"
#include "io/stream/height_values.h"

/* A drawing that has no heights often has zeros. A shape of nothing else loses them if the ground
 * is far from 0: by 10 units, or by more than its own range. Other heights that are far off get a
 * warning. */
static void review_range(const Meshing *meshing, const PointSet *shapes, double *own) {
    const double *surface = meshing->heights.numbers;
    double low = INFINITY, high = -INFINITY;
    for (Index row = 0; row < meshing->rows->count; row++) {
        low = surface[row] < low ? surface[row] : low;
        high = surface[row] > high ? surface[row] : high;
    }
    for (size_t run = 0; run <= shapes->run_count && MAX(low, -high) > MIN(10, high - low); run++) {
        const Index start = run ? shapes->runs[run - 1].start : 0,
                    end = run < shapes->run_count ? shapes->runs[run].start : shapes->sites.count;
        Index zeros = 0;
        while (start + zeros < end && own[start + zeros] == 0)
            zeros++;
        for (Index i = start; zeros == end - start && i < end; i++)
            own[i] = NAN;
    }
    const double far = MAX(MAX(high - low, 10), MAX(fabs(low), fabs(high)) / 10);
    for (Index i = 0; i < shapes->sites.count && low <= high; i++)
        if (MAX(low - own[i], own[i] - high) > far) {
            warn("%s: it has the height %.10g, but the surface runs from %.10g to %.10g; to lay "
                 "its lines on the surface, use --drape",
                 shapes->rows.columns.source, own[i], low, high);
            return;
        }
}

static void add_heights(Meshing *meshing, PointSet *shapes, Column column, const char *name) {
    const Index first = meshing->sites.count, count = shapes->sites.count;
    if (!meshing->heights.numbers) {
        if (column != NO_INDEX)
            inform("%s: the stream has no heights, so its own are not used", name);
        return;
    }
    double *own = column == NO_INDEX ? NULL : height_numbers(&shapes->rows, column),
           *heights = RESERVE(meshing->heights.numbers, (size_t)first + count) + first;
    if (own)
        review_range(meshing, shapes, own);
    Index lacking = 0;
    for (Index i = 0; i < count; i++) {
        heights[i] = own ? own[i] : NAN;
        lacking += isnan(heights[i]) != 0;
    }

    if (lacking && !meshing->drapes)
        inform("%s: %u of its %u vertices have no height, so there it is draped on the surface",
               name, lacking, count);
    release(own);
}

bool add_breaklines(Meshing *meshing, const Reader *reader, const char *path, ShapeUse use) {
    Input input = input_open(path);
    PointSet shapes = cli_second_shapes(
        &input, reader, &(Sites){.at = meshing->sites.at, .count = reader->row_count});
    const Column group = group_column(&meshing->choice, &shapes);
    const Columns *own = &shapes.rows.columns;
    /* A polygon's property `height` is as likely a building's, whatever the surface's is called. */
    const Column heights = use == ALL_ARE_LINES || is_plain_table(&shapes)
                               ? own_height_column(own, &reader->rows.columns, group)
                               : height_of(own);
    if (meshing->heights.numbers && !meshing->drapes)
        require_fit_with_heights(&reader->rows.columns, own);
    const Index before = meshing->given.count;
    add_shape_file(meshing, &shapes, input.name, meshing->sites.count, use, heights);
    if (meshing->given.count == before)
        fail("%s: there are no %s in it", input.name, use == ALL_ARE_LINES ? "lines" : "polygons");
    add_heights(meshing, &shapes, meshing->drapes ? NO_INDEX : heights, input.name);
    const Index first_row = meshing->sites.count;
    append_sites(&meshing->sites, &shapes.sites);
    densify_segments(&shapes, first_row, before, &meshing->given, &meshing->sites,
                     &meshing->heights.numbers);
    return group != NO_INDEX;
}

/* Which segments have heights of their own; NULL unless some must be draped. */
static bool *find_raised(const Meshing *meshing) {
    const Constraints *given = &meshing->given;
    if (!meshing->heights.numbers)
        return NULL;
    bool *is_raised = NEW(bool, given->count);
    for (Index i = 0; i < given->count; i++)
        is_raised[i] = has_heights(given->segments[i], meshing->heights.numbers);
    if (memchr(is_raised, false, given->count))
        return is_raised;
    release(is_raised);
    return NULL;
}

/* Draping bends segments by rounding, so their true crossings are settled first, among themselves.
 */
static bool *node_shapes(Meshing *meshing, Index first, const bool *is_raised) {
    Sites *sites = &meshing->sites;
    SiteMesh *mesh = &meshing->mesh;
    Index start = first; /* with --snap, segments may run through the stream's points */
    for (Index i = 0; i < meshing->given.count; i++)
        start = MIN(start, MIN(meshing->given.segments[i].from, meshing->given.segments[i].to));
    *mesh = mesh_of_later_sites(sites, start);
    Placement placement = place_shapes(meshing);
    bool *is_flat = node_segments(&meshing->given, &placement, is_raised);
    append_sites(sites, &(Sites){.at = gather_points(mesh->mesh.at, mesh->vertex + sites->count,
                                                     placement.crossing_count),
                                 .count = placement.crossing_count});
    placement_release(&placement);
    site_mesh_release(mesh);
    return is_flat;
}

static void link_triangles(Meshing *meshing, const Reader *reader, const Triangulation *dt) {
    Fault fault;
    if (meshing->file_count)
        find_duplicates(&meshing->sites);
    if (!mesh_of_triangulation(&meshing->sites, dt, &meshing->mesh, &fault))
        reader_refuse(reader, &fault);
}

static Placement drape_shapes(Meshing *meshing, const Reader *reader, const Triangulation *dt,
                              const bool *is_raised) {
    bool *is_flat = node_shapes(meshing, reader->row_count, is_raised);
    phase("draping");
    link_triangles(meshing, reader, dt);
    meshing->outside = drape_segments(&meshing->mesh, reader->row_count, &meshing->given, is_flat,
                                      &meshing->heights.numbers);

    Placement placement;
    place_segments(&meshing->mesh, &meshing->given, MAX_POINTS, &placement);
    spread_heights(&meshing->mesh, &meshing->given, &placement, &meshing->heights.numbers);
    release(is_flat);
    return placement;
}

static void review_points_on_lines(const Meshing *meshing, const Placement *placement,
                                   Index surveyed) {
    const Clashes clashes = find_stray_heights(&meshing->mesh, &meshing->given, placement,
                                               meshing->heights.numbers, surveyed);
    if (clashes.count)
        warn("%u surveyed point%s on a line with another height, as at %s with %.10g and %.10g; "
             "the point's height is used",
             clashes.count, clashes.count == 1 ? " lies" : "s lie", place_text(clashes.place),
             clashes.low, clashes.high);
}

/* Collinear points have no triangles to start from, and no surface. */
void constrain_triangles(Meshing *meshing, const Reader *reader, const Triangulation *dt) {
    const bool *is_raised = dt->triangle_count ? find_raised(meshing) : NULL;
    phase("inserting");
    if (!dt->triangle_count) {
        meshing->mesh = mesh_of_sites(&meshing->sites);
    } else if (!is_raised) {
        link_triangles(meshing, reader, dt);
        insert_later_rows(&meshing->mesh, reader->row_count, meshing->heights.numbers);
    }
    Placement placement =
        is_raised ? drape_shapes(meshing, reader, dt, is_raised) : place_shapes(meshing);
    if (meshing->heights.numbers)
        review_points_on_lines(meshing, &placement, reader->row_count);
    enclose_region(meshing, &placement);
    if (meshing->outside &&
        drop_unsurveyed_faces(&meshing->mesh, meshing->heights.numbers, reader->row_count))
        inform("the shapes reach beyond the points' hull, where no height is known; the surface "
               "ends there");
}
