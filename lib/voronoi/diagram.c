/* A cell has a side for each edge out of its point, between the centres of the faces on its right
 * and left. Each side is clipped by itself. Where one leaves the window, the cell follows the
 * window's own sides up to the next that enters. */
#include "voronoi/diagram.h"

#include "base/memory.h"
#include "base/threads.h"
#include "delaunay/local_mesh.h"
#include "delaunay/quality.h"
#include "exact/bisectors.h"
#include "exact/morton_order.h"
#include "voronoi/coverage_repair.h"
#include "voronoi/rounded_ring.h"

/* As many as fill a huge page. */
enum { BATCH_CELLS = SIZED(1 << 16, 7), USUAL_CORNERS = 7 };

/* The cells of vertices [lo, hi). A corner is a face's number or, from the count of faces on,
 * that count plus a place among `own`. */
typedef struct {
    Index lo, hi;
    Index *corners;
    size_t count;
    Point *own;
    Index own_count, first_own, thin;
    bool needs_repair;
} CellBatch;

typedef struct {
    const Point *at;
    const Window *window;
    Mesh mesh;
    Index *line_place; /* if there are no faces: each vertex's place in `line` */
    const Index *line;
    Index line_count;
    Point *centres;
    bool *inside;  /* whether a face's centre surely is */
    Index *number; /* of each corner in the result */
    CellBatch *batches;
    Index *row;   /* of each vertex of the mesh */
    Index *sizes; /* of their cells */
    bool *spoilt; /* by row: whether rounding has made its ring invalid */
    Diagram *result;
} Drafting;

/* An edge to `to`, with its faces and their apexes; those are OUTSIDE where there is no face. */
typedef struct {
    Index to, right_apex, left_apex;
    FaceNumber right, left;
} Spoke;

/* The window's sides at which a cell first entered and last left, or NO_INDEX. */
typedef struct {
    Index first_entry, last_exit;
} SidePassage;

/* The ghost faces come last, and have none. */
static void find_centres(void *context, Slice slice) {
    enum { BATCH = 64 };
    const Drafting *job = context;
    Point corners[3 * BATCH];
    for (size_t lo = slice.lo; lo < slice.hi; lo += BATCH) {
        const size_t count = MIN(slice.hi - lo, BATCH);
        for (size_t i = 0; i < count; i++) {
            const Index *c = job->mesh.faces[lo + i].corners;
            corners[3 * i] = job->at[c[0]], corners[3 * i + 1] = job->at[c[1]],
                        corners[3 * i + 2] = job->at[c[2]];
        }
        rounded_circumcentres(corners, count, job->centres + lo);
        for (size_t i = lo; i < lo + count; i++)
            job->inside[i] = window_surely_holds(job->window, job->centres[i]);
    }
}

static void add_own(const Drafting *job, CellBatch *batch, Point p) {
    PUSH(batch->corners, batch->count,
         job->mesh.face_count + PUSH(batch->own, batch->own_count, p));
}

static void follow_window(const Drafting *job, CellBatch *batch, Index from_side, Index to_side) {
    while (from_side != to_side) {
        from_side = (from_side + 1) % job->window->count;
        add_own(job, batch, job->window->corners[from_side]);
    }
}

static Point side_end(const Window *window, Index side) {
    return window->corners[side + 1 < window->count ? side + 1 : 0];
}

/* Whether the bisector meets a side of the window on the cell's side of an apex's bisector. */
static bool is_short_of(const Drafting *job, Index vertex, Spoke spoke, Index side, Index apex) {
    return apex == OUTSIDE ||
           crossing_is_nearer(job->at[vertex], job->at[spoke.to], job->window->corners[side],
                              side_end(job->window, side), job->at[apex]);
}

static void add_crossing(const Drafting *job, CellBatch *batch, Index vertex, Spoke spoke,
                         Index side) {
    add_own(job, batch,
            rounded_bisector_crossing(job->at[vertex], job->at[spoke.to],
                                      job->window->corners[side], side_end(job->window, side)));
}

static void add_side(const Drafting *job, CellBatch *batch, Index vertex, Spoke spoke,
                     SidePassage *passage) {
    const bool starts_inside = spoke.right_apex != OUTSIDE && job->inside[spoke.right],
               ends_inside = spoke.left_apex != OUTSIDE && job->inside[spoke.left];
    Index entry = 0, exit = 0;
    if (!(starts_inside && ends_inside) &&
        (!window_meets_bisector(job->window, job->at[vertex], job->at[spoke.to], &entry, &exit) ||
         (!starts_inside && !ends_inside &&
          (!is_short_of(job, vertex, spoke, entry, spoke.left_apex) ||
           !is_short_of(job, vertex, spoke, exit, spoke.right_apex)))))
        return;
    if (!starts_inside && is_short_of(job, vertex, spoke, entry, spoke.right_apex)) {
        if (passage->last_exit == NO_INDEX)
            passage->first_entry = entry;
        else
            follow_window(job, batch, passage->last_exit, entry);
        passage->last_exit = NO_INDEX;
        add_crossing(job, batch, vertex, spoke, entry);
    }
    if (!ends_inside && is_short_of(job, vertex, spoke, exit, spoke.left_apex)) {
        passage->last_exit = exit;
        add_crossing(job, batch, vertex, spoke, exit);
    } else {
        PUSH(batch->corners, batch->count, spoke.left);
    }
}

static size_t list_spokes(const Drafting *job, Index vertex, Spoke **spokes) {
    const Mesh *mesh = &job->mesh;
    size_t count = 0;
    for (int way = -1; job->line_place && way <= 1; way += 2) {
        const Index place = job->line_place[vertex] + (Index)way;
        if (place < job->line_count)
            PUSH(*spokes, count, (Spoke){job->line[place], OUTSIDE, OUTSIDE, 0, 0});
    }
    for (HalfEdge edge = mesh->leaving[vertex]; edge != NO_INDEX;) {
        const HalfEdge twin = twin_of(mesh, edge);
        if (target_of(mesh, edge) != OUTSIDE)
            PUSH(*spokes, count,
                 (Spoke){target_of(mesh, edge), apex_of(mesh, twin), apex_of(mesh, edge),
                         face_of(twin), face_of(edge)});
        edge = turn_left(mesh, edge) == mesh->leaving[vertex] ? NO_INDEX : turn_left(mesh, edge);
    }
    return count;
}

static void draft_cell(const Drafting *job, CellBatch *batch, Index vertex, const Spoke *spokes,
                       size_t count) {
    const size_t start = batch->count;
    SidePassage passage = {NO_INDEX, NO_INDEX};
    for (size_t i = 0; i < count; i++)
        add_side(job, batch, vertex, spokes[i], &passage);
    if (passage.last_exit != NO_INDEX && passage.first_entry != NO_INDEX)
        follow_window(job, batch, passage.last_exit, passage.first_entry);
    bool has_all = batch->count == start;
    for (size_t i = 0; i < count && has_all; i++)
        has_all = is_nearer(job->window->corners[0], job->at[vertex], job->at[spokes[i].to]);
    for (Index i = 0; has_all && i < job->window->count; i++)
        add_own(job, batch, job->window->corners[i]);
}

/* Most cells have all their corners inside. False, with nothing added, if this one has not. */
static HOT_INLINE bool draft_inner_cell(const Drafting *job, CellBatch *batch, Index vertex) {
    const HalfEdge first = job->mesh.leaving[vertex];
    size_t count = batch->count;
    for (HalfEdge edge = first; edge != NO_INDEX && job->inside[face_of(edge)];) {
        PUSH(batch->corners, count, face_of(edge));
        edge = turn_left(&job->mesh, edge);
        if (edge == first) {
            batch->count = count;
            return true;
        }
    }
    return false;
}

static void draft_cells(void *context, size_t index) {
    const Drafting *job = context;
    const Index lo = (Index)index * BATCH_CELLS, hi = MIN(lo + BATCH_CELLS, job->mesh.vertex_count);
    CellBatch batch = {lo, hi, .corners = NEW(Index, USUAL_CORNERS * (size_t)(hi - lo))};
    Spoke *spokes = NULL;
    for (Index vertex = lo; vertex < hi; vertex++) {
        const size_t start = batch.count;
        if ((job->line_place ? job->line_place : job->mesh.leaving)[vertex] != NO_INDEX &&
            !draft_inner_cell(job, &batch, vertex)) {
            const size_t count = list_spokes(job, vertex, &spokes);
            draft_cell(job, &batch, vertex, spokes, count);
        }
        job->sizes[vertex] = (Index)(batch.count - start);
    }
    release(spokes);
    job->batches[index] = batch;
}

/* Gives equal corners one number. Only those that are in the window get any. */
static void number_corners(Drafting *job, size_t batch_count) {
    Index total = job->mesh.face_count, count = 0;
    for (CellBatch *batch = job->batches; batch < job->batches + batch_count; batch++) {
        batch->first_own = total;
        if (batch->own_count)
            memcpy(RESERVE(job->centres, (size_t)total + batch->own_count) + total, batch->own,
                   batch->own_count * sizeof(Point));
        total += batch->own_count;
        release(batch->own);
        for (size_t i = 0; i < batch->count; i++)
            if (batch->corners[i] < job->mesh.face_count)
                job->inside[batch->corners[i]] = true;
    }
    job->number = NEW(Index, total);
    for (Index i = 0; i < total; i++)
        if (i >= job->mesh.face_count || job->inside[i])
            job->number[count++] = i;
    const Sequence sorted = z_sort(job->centres, job->number, count);
    Diagram *result = job->result;
    result->corners = sorted.at;
    for (Index i = 0; i < count; i++) {
        if (!i || !same_point(sorted.at[i], result->corners[result->corner_count - 1]))
            result->corners[result->corner_count++] = sorted.at[i];
        job->number[sorted.number[i]] = result->corner_count - 1;
    }
    release(sorted.number);
}

static void finish_cells(void *context, size_t index) {
    const Drafting *job = context;
    CellBatch *batch = &job->batches[index];
    const Index faces = job->mesh.face_count, *next = batch->corners, *end = next + batch->count;
    for (Index *corner = batch->corners; corner < end; corner++)
        *corner = job->number[*corner < faces ? *corner : *corner - faces + batch->first_own];
    Index *ring = NEW(Index, batch->count);
    batch->count = 0;
    for (size_t vertex = batch->lo; vertex < batch->hi; vertex++) {
        PREFETCH(&job->result->starts[job->row[MIN(vertex + 8, batch->hi - 1)]]);
        Index count = 0;
        for (Index i = 0, last = NO_INDEX; i < job->sizes[vertex]; i++, last = *next++) {
            ring[count] = *next;
            count += *next != last;
        }
        count -= count > 1 && *ring == ring[count - 1];
        count = count < 3 ? 0 : count;
        const bool is_spoilt = count && !is_valid_ring(job->result->corners, ring, count);
        if (is_spoilt)
            job->spoilt[job->row[vertex]] = true;
        batch->needs_repair |= is_spoilt;
        start_at_least(ring, count, batch->corners + batch->count);
        batch->thin += !count && job->sizes[vertex];
        job->sizes[vertex] = count;
        job->result->starts[job->row[vertex]] = count;
        batch->count += count;
    }
    release(ring);
}

static void file_cells(void *context, size_t index) {
    const Drafting *job = context;
    const Diagram *result = job->result;
    const CellBatch *batch = &job->batches[index];
    const Index *next = batch->corners;
    for (size_t vertex = batch->lo; vertex < batch->hi; next += job->sizes[vertex++]) {
        PREFETCH(&result->starts[job->row[MIN(vertex + 24, batch->hi - 1)]]);
        PREFETCH(&result->cells[result->starts[job->row[MIN(vertex + 12, batch->hi - 1)]]]);
        memcpy(result->cells + result->starts[job->row[vertex]], next,
               job->sizes[vertex] * sizeof *next);
    }
    release(batch->corners);
}

bool voronoi_diagram(const Sites *sites, const Triangulation *dt, Window window, Diagram *diagram,
                     RoundingHarm *harm, Fault *fault) {
    *diagram = (Diagram){.window = window,
                         .starts = NEW_ZEROED(size_t, sites->count + 1U),
                         .row_count = sites->count};
    Drafting job = {
        .window = &window, .line = dt->hull, .line_count = dt->hull_count, .result = diagram};
    if (!local_mesh(sites, dt, &job.mesh, &job.row, fault))
        return false;
    const Index vertices = job.mesh.vertex_count, faces = job.mesh.face_count;
    job.at = job.mesh.at;
    job.line_place = dt->triangle_count ? NULL : new_unset_indices(vertices);
    for (Index i = 0; job.line_place && i < dt->hull_count; i++)
        job.line_place[dt->hull[i]] = i;
    job.centres = NEW(Point, faces);
    job.inside = NEW_ZEROED(bool, faces);
    job.spoilt = NEW_ZEROED(bool, sites->count);
    job.sizes = NEW(Index, vertices);
    const size_t batch_count = (vertices + BATCH_CELLS - 1U) / BATCH_CELLS;
    job.batches = NEW(CellBatch, batch_count);
    parallel_slices(dt->triangle_count, find_centres, &job);
    parallel_for(batch_count, draft_cells, &job);
    mesh_release(&job.mesh);
    job.mesh.face_count = faces;
    number_corners(&job, batch_count);
    parallel_for(batch_count, finish_cells, &job);
    diagram->cells = NEW(Index, counts_to_starts(diagram->starts, sites->count + 1U));
    parallel_for(batch_count, file_cells, &job);
    bool needs_repair = false;
    *harm = (RoundingHarm){0};
    for (size_t i = 0; i < batch_count; i++) {
        harm->thin += job.batches[i].thin;
        needs_repair |= job.batches[i].needs_repair;
    }
    if (needs_repair)
        repair_coverage(diagram, job.spoilt, harm);
    RELEASE_ALL(job.line_place, job.centres, job.inside, job.number, job.batches, job.sizes,
                job.row, job.spoilt);
    return true;
}

const size_t *cell_rings(const Diagram *diagram, Index row, size_t *count) {
    *count = diagram->starts[row] < diagram->starts[row + 1];
    if (!diagram->first_parts)
        return diagram->starts + row;
    const size_t first = diagram->first_rings[diagram->first_parts[row]];
    *count = diagram->first_rings[diagram->first_parts[row + 1]] - first;
    return diagram->ring_starts + first;
}

Scaled cell_area(const Diagram *diagram, Index row) {
    const Index *cells = diagram->cells;
    const Point *at = diagram->corners;
    Scaled area = plain(0);
    size_t count;
    for (const size_t *ring = cell_rings(diagram, row, &count); count--; ring++)
        for (size_t i = *ring + 2; i < ring[1]; i++)
            area = scaled_sum(area, doubled_area(at[cells[*ring]], at[cells[i - 1]], at[cells[i]]));
    return (Scaled){area.mantissa, area.exponent - 1};
}

void diagram_release(Diagram *diagram) {
    release(diagram->window.corners);
    release(diagram->corners);
    release(diagram->cells);
    RELEASE_ALL(diagram->starts, diagram->first_parts, diagram->first_rings, diagram->ring_starts);
}
